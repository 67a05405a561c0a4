package payload

import (
	"math/bits"

	"github.com/gompbench/gompbench/gompresso/internal/huffman"
)

const (
	branchTag = 255
	rawTag    = 8
	maxWidth  = 6
)

// A planeTree is a Huffman tree whose leaves are complete subtrees: sets of 1<<width
// symbols with codewords of one length. A decoder spends one pass on a leaf however
// wide it is, so the fewer branches there are, the faster it runs. The layout is that of
// PivCo-Huffman (Żukowski, arXiv 2606.05765).
type planeTree struct {
	nodes   [2 * 256]planeNode
	used    int
	symbols [256]byte  // leaf by leaf
	rank    [256]uint8 // by symbol: its place among the leaves' symbols, from left to right
}

type planeNode struct {
	width       int // or branchTag
	first       int // a leaf's place in symbols
	rank        int // that of its first symbol
	zero, one   int // a branch's children
	depth, size int // size is the number of bytes that pass through
}

func (t *planeTree) add(n planeNode) {
	t.nodes[t.used] = n
	t.used++
}

// build makes the tree, whose root is its last node, and returns the bytes that it codes to.
func (t *planeTree) build(plane []byte, limit int) int {
	counts := histogram(plane)
	if int(counts[plane[0]]) == len(plane) {
		t.symbols[0] = plane[0]
		t.add(planeNode{size: len(plane)})
		return t.order(0, new(int))
	}
	var lengths [256]uint8
	huffman.Lengths(lengths[:], counts[:], limit)

	// Cut the symbols of each length into powers of two.
	placed := 0
	for length := 1; length <= limit; length++ {
		first := placed
		for symbol, n := range lengths {
			if int(n) == length {
				t.symbols[placed] = byte(symbol)
				placed++
			}
		}
		for width := maxWidth; width >= 0; width-- {
			for ; placed-first >= 1<<width; first += 1 << width {
				leaf := planeNode{width: width, first: first, depth: length - width}
				for _, symbol := range t.symbols[first : first+1<<width] {
					leaf.size += int(counts[symbol])
				}
				t.add(leaf)
			}
		}
	}

	// The code is complete, so the nodes of each depth pair up.
	for depth := limit; depth > 0; depth-- {
		single := -1
		for i, n := range t.nodes[:t.used] {
			switch {
			case n.depth != depth:
			case single < 0:
				single = i
			default:
				t.add(planeNode{width: branchTag, zero: single, one: i, depth: depth - 1, size: n.size + t.nodes[single].size})
				single = -1
			}
		}
	}
	return t.order(t.used-1, new(int))
}

// histogram keeps four tables, so that a run of one byte is no chain of dependent stores.
func histogram(plane []byte) (counts [256]uint32) {
	var more [3][256]uint32
	for ; len(plane) >= 4; plane = plane[4:] {
		counts[plane[0]]++
		more[0][plane[1]]++
		more[1][plane[2]]++
		more[2][plane[3]]++
	}
	for _, b := range plane {
		counts[b]++
	}
	for i := range counts {
		counts[i] += more[0][i] + more[1][i] + more[2][i]
	}
	return counts
}

// order ranks the symbols below a node from next on, and returns the bytes that it codes to.
func (t *planeTree) order(node int, next *int) int {
	n := &t.nodes[node]
	if n.rank = *next; n.width == branchTag {
		count := (bits.Len(uint(t.nodes[n.one].size)) + 6) / 7
		return 1 + count + (n.size+7)/8 + t.order(n.zero, next) + t.order(n.one, next)
	}
	for _, symbol := range t.symbols[n.first:][:1<<n.width] {
		t.rank[symbol] = uint8(*next)
		*next++
	}
	return 1 + 1<<n.width + (n.size*n.width+7)/8
}

// appendNode writes a node for the ranks that pass through it, then its children.
// It overwrites both ranks and spare, which are of one length.
func (t *planeTree) appendNode(dst []byte, node int, ranks, spare []byte) []byte {
	n := &t.nodes[node]
	dst = append(dst, byte(n.width))
	if n.width != branchTag {
		return appendFields(append(dst, t.symbols[n.first:][:1<<n.width]...), ranks, n.rank, n.width)
	}
	zeros, pivot := t.nodes[n.zero].size, t.nodes[n.one].rank
	dst = appendTurns(appendCounts(dst, len(ranks)-zeros), ranks, pivot)
	// A leaf of one symbol needs none of its bytes.
	if t.nodes[n.zero].width != 0 || t.nodes[n.one].width != 0 {
		partition(spare, ranks, dst[len(dst)-(len(ranks)+7)/8:])
		copy(spare[zeros:], ranks)
	}
	dst = t.appendNode(dst, n.zero, spare[:zeros], ranks[:zeros])
	return t.appendNode(dst, n.one, spare[zeros:], ranks[zeros:])
}
