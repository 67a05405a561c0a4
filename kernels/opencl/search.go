package opencl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/gompbench/gompbench/kernels"
)

// A parse has the layout of Parse in search.cl.
type parse struct{ At, Size, FirstSequence, Sequences, Pos, Anchor, WarpHWM uint32 }

type matchRequest struct {
	block     []byte
	search    kernels.Search
	sequences []kernels.Sequence
	err       error
}

// Match implements [kernels.Matcher]. Concurrent calls go to the device together.
func (b *Backend) Match(block []byte, s kernels.Search) ([]kernels.Sequence, error) {
	own := &matchRequest{block: block, search: s}
	b.matching.join(own, func(requests []*matchRequest) {
		for search, alike := range groups(requests, func(r *matchRequest) kernels.Search { return r.search }) {
			blocks := make([][]byte, len(alike))
			for i, r := range alike {
				blocks[i] = r.block
			}
			found, err := b.MatchAll(blocks, search)
			for i, r := range alike {
				if r.err = err; err == nil {
					r.sequences = found[i]
				}
			}
		}
	})
	return own.sequences, own.err
}

// MatchAll returns the sequences of each block, which have been checked to give its bytes.
func (b *Backend) MatchAll(blocks [][]byte, s kernels.Search) (found [][]kernels.Sequence, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case b.context == 0:
		return nil, errClosed
	case s.Window < 1 || s.Window > 1<<16-1 || s.Lookahead < 4 || s.Lookahead > 255:
		return nil, fmt.Errorf("the device cannot search a window of %d with a look-ahead of %d", s.Window, s.Lookahead)
	}
	p, err := b.ready(searchVariant, 1)
	// The sequences take as much room as the input, at most.
	for rest, room := blocks, b.room(2); err == nil && len(rest) > 0; {
		n, size := 0, 0
		for ; n < len(rest) && len(rest[n]) <= maxBlock && size+len(rest[n])+64 <= room; n++ {
			size += len(rest[n]) + 64
		}
		if n == 0 {
			return nil, tooLarge(len(rest[0]))
		}
		var more [][]kernels.Sequence
		more, err = b.search(p, rest[:n], s)
		if err != nil && !errors.Is(err, ErrMemory) {
			p.proven = 0 // it is tested again before its next use
			err = b.blame(err)
		}
		found, rest = append(found, more...), rest[n:]
	}
	return found, err
}

var errBadParse = errors.New("it found matches that do not give the input")

// mostSequences is for a block whose sequences all have 4 bytes, which none but the last has less than.
func mostSequences(size int) int { return size/4 + 1 }

func (b *Backend) search(p *program, blocks [][]byte, search kernels.Search) ([][]kernels.Sequence, error) {
	parses, size, sequences, largest := make([]parse, len(blocks)), 0, 0, 0
	for i, block := range blocks {
		parses[i] = parse{At: uint32(size), Size: uint32(len(block)), FirstSequence: uint32(sequences)}
		size, sequences, largest = size+len(block), sequences+mostSequences(len(block)), max(largest, len(block))
	}
	s, q := b.newSession(), b.queues[0]
	defer s.release()
	in, state, out := s.pinned(size), s.pinned(binary.Size(parses)), s.pinned(4*sequences)
	deviceIn, deviceState, deviceOut := s.buffer(len(in)), s.buffer(len(state)), s.buffer(len(out))
	if s.err != nil {
		return nil, s.err
	}
	for i, block := range blocks {
		copy(in[parses[i].At:], block)
	}
	_, _ = binary.Encode(state, binary.LittleEndian, parses) // the sizes agree
	s.write(q, deviceIn, in)
	s.write(q, deviceState, state)

	// A step passes a byte, or else closes a sequence. So many keep a launch to milliseconds.
	steps, flag := max(1<<20/max(search.Window, 256), 16), map[bool]uint32{true: 1}
	for launches, done := 0, false; !done; launches++ {
		s.launch(q, p.kernels["search"], len(blocks), deviceIn, deviceState, deviceOut, uint32(len(blocks)),
			uint32(search.Window), uint32(search.Lookahead), flag[search.DE], flag[search.Oldest], uint32(steps))
		s.read(q, deviceState, state)
		if s.wait(q); s.err != nil {
			return nil, s.err
		} else if launches > 2*largest/steps+1 {
			return nil, errBadParse
		}
		_, _ = binary.Decode(state, binary.LittleEndian, parses) // likewise
		done = true
		for _, p := range parses {
			done = done && p.Anchor >= p.Size
		}
	}
	s.read(q, deviceOut, out)
	s.wait(q)
	found := make([][]kernels.Sequence, len(blocks))
	for i := 0; i < len(blocks) && s.err == nil; i++ {
		room := mostSequences(len(blocks[i]))
		found[i], s.err = checked(out[:4*min(parses[i].Sequences, uint32(room))], blocks[i], search)
		out = out[4*room:]
	}
	return found, s.err
}

// checked unpacks the sequences of a block, if they are valid and give its bytes.
func checked(packed, block []byte, search kernels.Search) ([]kernels.Sequence, error) {
	sequences, pos, mark := make([]kernels.Sequence, len(packed)/4), 0, len(block)
	for i := range sequences {
		if search.DE && i%kernels.WarpSize == 0 {
			mark = pos
		}
		s := kernels.Sequence{LiteralLength: packed[4*i], MatchLength: packed[4*i+1], Offset: uint32(binary.LittleEndian.Uint16(packed[4*i+2:]))}
		pos += int(s.LiteralLength)
		from, n := pos-int(s.Offset), int(s.MatchLength)
		if from < max(pos-search.Window, 0) || from == pos || pos+n > len(block) || n > 0 && from+n > mark || !bytes.Equal(block[from:from+n], block[pos:pos+n]) {
			return nil, errBadParse
		}
		sequences[i], pos = s, pos+n
	}
	if pos != len(block) {
		return nil, errBadParse
	}
	return sequences, nil
}
