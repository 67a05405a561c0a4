package payload

import (
	"math/bits"

	"github.com/gompbench/gompbench/gompresso/internal/huffman"
)

const (
	branchTag = 255
	rawTag    = 8
	maxWidth  = 6
	maxNodes  = 127 // the format's limit; 256 symbols of 12 lengths make at most 52 leaves
)

// A planeTree is a Huffman tree whose leaves are complete subtrees: sets of 1<<width
// symbols with codewords of one length. A decoder spends one pass on a leaf however
// wide it is, so the fewer branches there are, the faster it runs. The layout is that of
// PivCo-Huffman (Żukowski, arXiv 2606.05765).
type planeTree struct {
	nodes   [maxNodes]planeNode
	used    int
	symbols [256]byte  // leaf by leaf
	rank    [256]uint8 // by symbol: its place among the leaves' symbols, from left to right
}

type planeNode struct {
	width       int // or branchTag
	first       int // a leaf's place in symbols
	rank        int // that of its first symbol
	zero, one   int // a branch's children
	depth, size int // depth is set for leaves; size is the number of bytes that pass through
}

func (t *planeTree) add(n planeNode) {
	t.nodes[t.used] = n
	t.used++
}

// plan builds the tree for a plane, with the root as its last node, and returns the plane's coded size. It reports
// whether that size is below budget, and gives up as soon as it is clear that it cannot be.
func (t *planeTree) plan(plane []byte, limit, budget int) (size int, pays bool) {
	const smallestLeaf = 2
	if budget <= smallestLeaf || looksLikeNoise(plane) {
		return 0, false
	}
	var counts histogram
	counts.add(plane)

	// From here on, only the symbols that occur cost time.
	var symbols, lengths [256]uint8
	n := counts.compact(&symbols, plane)
	t.used = 0
	switch {
	case n == 1:
		t.symbols[0] = plane[0]
		t.add(planeNode{size: len(plane)})
	case leastSize(counts[:n], len(plane)) >= budget:
		return 0, false
	default:
		huffman.Lengths(lengths[:n], counts[:n], limit)
		t.addBranches(t.addLeaves(symbols[:n], lengths[:n], counts[:n]))
	}
	size = t.order(t.used-1, new(int))
	return size, size < budget
}

// addLeaves cuts the symbols of each length into powers of two, and returns the greatest depth.
func (t *planeTree) addLeaves(symbols, lengths []uint8, counts []uint32) (deepest int) {
	var next [huffman.MaxLimit + 2]int // by length: the place of its next symbol
	for _, length := range lengths {
		next[length+1]++
	}
	for length := 1; length < len(next); length++ {
		next[length] += next[length-1]
	}
	var placed [256]uint32 // the counts in the order of t.symbols
	for i, length := range lengths {
		t.symbols[next[length]], placed[next[length]] = symbols[i], counts[i]
		next[length]++
	}
	for length, first := 1, 0; first < len(symbols); length++ {
		for first < next[length] {
			width := min(bits.Len(uint(next[length]-first))-1, maxWidth)
			leaf := planeNode{width: width, first: first, depth: length - width}
			for _, count := range placed[first:][:1<<width] {
				leaf.size += int(count)
			}
			t.add(leaf)
			first, deepest = first+1<<width, max(deepest, leaf.depth)
		}
	}
	return deepest
}

// addBranches pairs up the nodes of each depth, leaves first. The code is complete, so none is left.
func (t *planeTree) addBranches(deepest int) {
	leaves, waiting := t.used, t.used // the branches from waiting on have no parent yet
	var row [257]uint16
	for depth := deepest; depth > 0; depth-- {
		n := 0
		for i := range leaves {
			row[n] = uint16(i)
			n += oneIf(t.nodes[i].depth == depth)
		}
		for ; waiting < t.used; waiting++ {
			row[n] = uint16(waiting)
			n++
		}
		for i := 0; i < n; i += 2 {
			zero, one := int(row[i]), int(row[i+1])
			t.add(planeNode{width: branchTag, zero: zero, one: one, size: t.nodes[zero].size + t.nodes[one].size})
		}
	}
}

// order gives the symbols below a node their ranks, starting at *next, and returns the node's coded size in bytes.
func (t *planeTree) order(node int, next *int) int {
	n := &t.nodes[node]
	n.rank = *next
	if n.width == branchTag {
		count := (bits.Len(uint(t.nodes[n.one].size)) + 6) / 7
		return 1 + count + (n.size+7)/8 + t.order(n.zero, next) + t.order(n.one, next)
	}
	for _, symbol := range t.symbols[n.first:][:1<<n.width] {
		t.rank[symbol] = uint8(*next)
		*next++
	}
	return 1 + 1<<n.width + (n.size*n.width+7)/8
}

// appendNode writes a node for the ranks that pass through it, then its children. dst must have
// room for them and one step more. It overwrites ranks, as many bytes of spare, and a step after each.
//
// A branch leaves its first child's ranks in place and puts its second child's at the start of
// spare. So in both buffers, whatever is still needed lies before the part that is in use.
func (t *planeTree) appendNode(dst []byte, node int, ranks, spare []byte) []byte {
	n := &t.nodes[node]
	dst = append(dst, byte(n.width))
	if n.width != branchTag {
		dst = append(dst, t.symbols[n.first:][:1<<n.width]...)
		size := (len(ranks)*n.width + 7) / 8
		if size > 0 {
			putFields(dst[len(dst):][:size+step], pad(ranks, n.rank), n.rank, n.width)
		}
		return dst[:len(dst)+size]
	}
	zero, one := &t.nodes[n.zero], &t.nodes[n.one]
	dst = appendCounts(dst, one.size)
	size, padded := (len(ranks)+7)/8, pad(ranks, 0)
	turns := dst[len(dst):][:size+step]
	if zero.width == 0 && one.width == 0 { // a leaf of one symbol needs none of its ranks
		putTurns(turns, padded, one.rank)
	} else {
		split(turns, padded, spare[:len(padded)], one.rank)
	}
	dst = t.appendNode(dst[:len(dst)+size], n.zero, ranks[:zero.size], spare[one.size:len(ranks)])
	return t.appendNode(dst, n.one, spare[:one.size], ranks[:one.size])
}
