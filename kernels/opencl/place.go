package opencl

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/layout"
)

// These have the layouts of the types in block.cl and planes.cl.
type (
	part struct{ At, Count uint32 }

	descriptor struct {
		Promise uint32
		Out     part
		Parts   [layout.PlaneCount]part
		Spill   uint32

		Trees, TableBits, ShortestLiteral, SubBlock, SmallestSize, SizeBits uint32
		Sizes, Stream                                                       part

		Nodes part
	}

	node struct {
		Width, Bits, Table uint32
		Bytes, Zeros, Ones part
	}

	result struct{ Status, Rounds, SpillFirst, SpillEnd uint32 }
)

const (
	tokenSize, spanSize = 8, 12
	// literalSlack is LITERAL_SLACK of huffman.cl: spare bytes after each lane's literals.
	literalSlack = 16
	// maxBlock keeps a block's scratch memory within 32 bits. The format allows no more.
	maxBlock = 16 << 20
)

var descriptorSize, resultSize = binary.Size(descriptor{}), binary.Size(result{})

// statuses are the errors that block.cl numbers.
var statuses = []error{
	nil, layout.ErrSubBlock, layout.ErrLiterals, layout.ErrSizes, layout.ErrBranch, layout.ErrEscapes, layout.ErrNear,
	kernels.ErrSize, kernels.ErrOffset, kernels.ErrPromise,
}

// sizes are the bytes that a batch needs of each buffer. The input is the descriptors,
// then for each block its payload and what the host has parsed of it.
type sizes struct{ in, scratch, out, results int }

func (s sizes) plus(o sizes) sizes {
	return sizes{s.in + o.in, s.scratch + o.scratch, s.out + o.out, s.results + o.results}
}

func (s sizes) orMore(o sizes) sizes {
	return sizes{max(s.in, o.in), max(s.scratch, o.scratch), max(s.out, o.out), max(s.results, o.results)}
}

// A placer lays out one block, in buffers of which next is used so far.
type placer struct {
	next    sizes
	in      []byte // nil if the block is only being measured
	payload []byte
	start   int // of the payload in the input
	spill   bool
	bit     layout.Bit
	planes  layout.Planes
	parsing time.Duration // spent on headers
}

func newPlacer(v variant) *placer { return &placer{spill: v.strategy == SpillMRR} }

// measure returns the room that a job needs.
func (p *placer) measure(j *Job) (sizes, error) {
	p.next = sizes{in: aligned(descriptorSize), results: resultSize}
	_, err := p.place(j)
	return p.next, err
}

// timed adds the time of a parse to the placer's.
func (p *placer) timed(parse func() error) error {
	defer func(start time.Time) { p.parsing += time.Since(start) }(time.Now())
	return parse()
}

// outputRoom keeps the output of each block to memory segments of its own.
func outputRoom(size int) int { return (size + 31) &^ 31 }

func aligned(n int) int { return (n + 7) &^ 7 }

// put adds data of a fixed size to the input.
func (p *placer) put(data any) uint32 {
	at := p.next.in
	if p.next.in += aligned(binary.Size(data)); p.in != nil {
		_, _ = binary.Encode(p.in[at:], binary.LittleEndian, data) // it has been measured
	}
	return uint32(at)
}

func (p *placer) reserve(bytes int) uint32 {
	at := p.next.scratch
	p.next.scratch += aligned(bytes)
	return uint32(at)
}

// within locates a field of the payload. Its capacity runs to the payload's end.
func (p *placer) within(field []byte) part {
	return part{uint32(p.start + len(p.payload) - cap(field)), uint32(len(field))}
}

// place parses the headers of a job's block, and gives it room in each buffer.
func (p *placer) place(j *Job) (d descriptor, err error) {
	size := len(j.Out)
	if size > maxBlock || len(j.Block.Payload) > maxBlock {
		return d, fmt.Errorf("%w: a block of over %d bytes", kernels.ErrLayout, maxBlock)
	}
	d = descriptor{Out: part{uint32(p.next.out), uint32(size)}}
	if j.Block.DE {
		d.Promise = 1
	}
	p.payload = slices.Clip(j.Block.Payload)
	p.start = int(p.put(p.payload))
	switch j.Block.Coding {
	case kernels.Stored:
		d.Parts[layout.LiteralPlane], err = p.within(p.payload), layout.CheckStored(p.payload, size)
	case kernels.Byte:
		var b layout.Byte
		err = p.timed(func() (err error) { b, err = layout.ParseByte(p.payload, size); return err })
		for i, field := range [][]byte{b.LongLiterals, b.LongMatches, b.Literals, b.Tokens, b.Offsets} {
			d.Parts[i] = p.within(field)
		}
	case kernels.Bit:
		if err = p.timed(func() error { return p.bit.ParseHeader(p.payload, size) }); err == nil {
			p.placeBit(&d)
		}
	case kernels.Planes, kernels.Wide:
		if err = p.timed(func() error { return p.planes.Parse(kernels.Block{Coding: j.Block.Coding, Payload: p.payload}, size) }); err == nil {
			p.placePlanes(&d)
		}
	default:
		err = layout.UnknownCoding(j.Block.Coding)
	}
	if p.spill {
		d.Spill = p.reserve(spanSize * int(d.Parts[layout.TokenPlane].Count))
	}
	p.next.out += outputRoom(size)
	return d, err
}

func (p *placer) placeBit(d *descriptor) {
	b := &p.bit
	shortest := layout.MaxCodeword
	for _, n := range b.LiteralLengthTree[:layout.Literals] {
		if n > 0 {
			shortest = min(shortest, int(n))
		}
	}
	d.TableBits, d.ShortestLiteral, d.SubBlock = uint32(b.Longest), uint32(shortest), uint32(b.SubBlock)
	d.SmallestSize, d.SizeBits = uint32(b.Smallest), uint32(b.Width)
	d.Trees, d.Sizes, d.Stream = p.put(slices.Concat(b.LiteralLengthTree[:], b.OffsetTree[:])), p.within(b.Sizes), p.within(b.Stream)
	d.Parts[layout.TokenPlane] = part{p.reserve(tokenSize * b.Sequences), uint32(b.Sequences)}
	d.Parts[layout.LiteralPlane] = part{p.reserve(8*len(b.Stream)/shortest + groupLanes*literalSlack), uint32(b.Literals)}
}

// placePlanes gives each plane two areas. The children of a branch lie side by side in
// the one that it does not.
func (p *placer) placePlanes(d *descriptor) {
	var nodes []node
	var add func(index int, here, other uint32) part
	add = func(index int, here, other uint32) part {
		parsed := p.planes.Nodes[index]
		n := node{Width: uint32(parsed.Width), Bits: p.within(parsed.Bits).At, Table: p.within(parsed.Table).At, Bytes: part{here, uint32(parsed.Count)}}
		if parsed.Width == layout.Branch {
			n.Zeros = add(index+1, other, here)
			n.Ones = add(parsed.One, other+n.Zeros.Count, here+n.Zeros.Count)
		}
		nodes = append(nodes, n)
		return n.Bytes
	}
	for i, root := range p.planes.Roots {
		d.Parts[i] = add(root, p.reserve(p.planes.Count(i)), p.reserve(p.planes.Count(i)))
	}
	d.Nodes = part{p.put(nodes), uint32(len(nodes))}
}
