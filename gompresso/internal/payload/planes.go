package payload

import (
	"encoding/binary"
	"slices"

	"github.com/gompbench/gompbench/gompresso/internal/huffman"
	"github.com/gompbench/gompbench/gompresso/internal/lz77"
)

const (
	branchTag = 255
	rawTag    = 8
	maxWidth  = 6
)

// AppendPlanes appends a Planes payload to dst, with codewords of at most limit bits.
func (e *Encoder) AppendPlanes(dst []byte, sequences []lz77.Sequence, literals []byte, limit int) []byte {
	e.tokenize(sequences)
	e.high, e.near, e.far = e.high[:0], e.near[:0], e.far[:0]
	for _, s := range sequences {
		e.high = append(e.high, byte(s.Offset>>8))
		if s.Offset < 256 {
			e.near = append(e.near, byte(s.Offset))
		} else {
			e.far = append(e.far, byte(s.Offset))
		}
	}
	dst = appendCounts(dst, len(sequences), len(literals), len(e.longLiterals), len(e.longMatches), len(e.near))
	for _, plane := range [...][]byte{e.longLiterals, e.longMatches, literals, e.tokens, e.high, e.near, e.far} {
		dst = e.appendPlane(dst, plane, limit)
	}
	return dst
}

// appendPlane codes a plane, or leaves it raw if that costs under 2% more.
func (e *Encoder) appendPlane(dst, plane []byte, limit int) []byte {
	start := len(dst)
	if len(plane) > 0 {
		for i := range e.scratch {
			e.scratch[i] = slices.Grow(e.scratch[i][:0], len(plane))[:len(plane)]
		}
		copy(e.scratch[0], plane)
		var t planeTree
		root := t.build(plane, limit)
		dst = t.appendNode(dst, root, 0, e.scratch[0], e.scratch[1])
		if len(dst)-start < len(plane)-len(plane)/50 {
			return dst
		}
	}
	return append(append(dst[:start], rawTag), plane...)
}

// A planeTree is a Huffman tree whose leaves are complete subtrees: sets of 1<<width
// symbols with codewords of one length. A decoder spends one pass on a leaf however
// wide it is, so the fewer branches there are, the faster it runs.
type planeTree struct {
	nodes   [2 * 256]planeNode
	used    int
	symbols [256]byte   // leaf by leaf
	path    [256]uint16 // by symbol: the turn at each depth, from bit 0
	index   [256]uint8  // by symbol: its place in its leaf
}

type planeNode struct {
	width       int // or branchTag
	first       int // a leaf's place in symbols
	zero, one   int // a branch's children
	depth, size int // size is the number of bytes that pass through
}

func (t *planeTree) add(n planeNode) int {
	t.nodes[t.used] = n
	t.used++
	return t.used - 1
}

// build makes the tree and returns its root.
func (t *planeTree) build(plane []byte, limit int) int {
	var counts [256]uint32
	for _, b := range plane {
		counts[b]++
	}
	if int(counts[plane[0]]) == len(plane) {
		t.symbols[0] = plane[0]
		return t.add(planeNode{size: len(plane)})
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
				for i, symbol := range t.symbols[first : first+1<<width] {
					t.index[symbol] = uint8(i)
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
	t.setPaths(t.used-1, 0)
	return t.used - 1
}

func (t *planeTree) setPaths(node int, path uint16) {
	n := &t.nodes[node]
	if n.width == branchTag {
		t.setPaths(n.zero, path)
		t.setPaths(n.one, path|1<<n.depth)
		return
	}
	for _, symbol := range t.symbols[n.first:][:1<<n.width] {
		t.path[symbol] = path
	}
}

// appendNode writes a node for the bytes that pass through it, then its children.
// It overwrites both bytes and spare, which are of one length.
func (t *planeTree) appendNode(dst []byte, node int, depth uint, bytes, spare []byte) []byte {
	n := &t.nodes[node]
	dst = append(dst, byte(n.width))
	if n.width != branchTag {
		dst = append(dst, t.symbols[n.first:][:1<<n.width]...)
		for eight := range slices.Chunk(bytes, 8) {
			var fields uint64
			for i, b := range eight {
				fields |= uint64(t.index[b]) << (uint(i*n.width) & 63)
			}
			dst = binary.LittleEndian.AppendUint64(dst, fields)[:len(dst)+(len(eight)*n.width+7)/8]
		}
		return dst
	}
	zeros := t.nodes[n.zero].size
	dst = appendCounts(dst, len(bytes)-zeros)
	zeroAt, oneAt := 0, zeros
	for eight := range slices.Chunk(bytes, 8) {
		turns := 0
		for i, b := range eight {
			turn := int(t.path[b]>>(depth&15)) & 1
			turns |= turn << (i & 7)
			spare[zeroAt+(oneAt-zeroAt)&-turn] = b
			zeroAt, oneAt = zeroAt+1-turn, oneAt+turn
		}
		dst = append(dst, byte(turns))
	}
	dst = t.appendNode(dst, n.zero, depth+1, spare[:zeros], bytes[:zeros])
	return t.appendNode(dst, n.one, depth+1, spare[zeros:], bytes[zeros:])
}
