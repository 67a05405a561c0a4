package payload

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/gompresso/internal/lz77"
	"github.com/gompbench/gompbench/synth"
)

// randomSequences favours repeated offsets, ones that differ in one byte, and the edges of the classes.
func randomSequences(r *rand.Rand, n int, window uint32) []lz77.Sequence {
	edges := []uint32{1, 255, 256, 32767, 32768, 65535, 65536, 98303, 98304, 1 << 22}
	sequences := make([]lz77.Sequence, n)
	for i := range sequences {
		offset := r.Uint32N(2 << r.IntN(22))
		switch earlier := sequences[max(i-1-r.IntN(10), 0)].Offset; r.IntN(6) {
		case 0:
			offset = edges[r.IntN(len(edges))]
		case 1:
			offset = earlier
		case 2:
			offset = earlier ^ 1<<r.IntN(22)
		}
		sequences[i] = lz77.Sequence{
			LiteralLength: uint8(r.IntN(2 << r.IntN(8))),
			MatchLength:   uint8(r.IntN(2 << r.IntN(8))),
			Offset:        min(max(offset, 1), window),
		}
	}
	return sequences
}

func randomBytes(r *rand.Rand, n int, next func() int) []byte {
	plane, symbols := make([]byte, n), r.Perm(256)
	for i := range plane {
		plane[i] = byte(symbols[next()])
	}
	return plane
}

func TestOffsetsHaveTheClassesThatTheParserExpects(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var e Encoder
	for n := range 300 {
		sequences := randomSequences(r, n, 1<<22)
		var recent lz77.Recent
		var want [4][]byte
		for _, s := range sequences {
			class := recent.Class(s.Offset)
			want[0] = append(want[0], class)
			switch {
			case class == 0:
				want[1] = append(want[1], byte(s.Offset))
			case class < lz77.FirstLong:
				want[2] = append(want[2], byte(s.Offset))
			case class < lz77.FirstRepeat:
				want[2], want[3] = append(want[2], byte(s.Offset)), append(want[3], byte(s.Offset>>8))
			}
		}
		e.classifyOffsets(sequences)
		for i, got := range [][]byte{e.high, e.near, e.far, e.middle} {
			if !bytes.Equal(got, want[i]) {
				t.Fatalf("plane %d of %d sequences is %v, want %v", i, n, got, want[i])
			}
		}
	}
}

func TestCompactListsTheSymbolsThatOccur(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for n := range 600 {
		spread := 1 + r.IntN(256)
		plane := randomBytes(r, n*(1+n%8), func() int { return r.IntN(spread) })
		want := slices.Compact(slices.Sorted(slices.Values(plane)))
		var counts histogram
		var symbols [256]uint8
		counts.add(plane)
		if got := symbols[:counts.compact(&symbols, plane)]; !bytes.Equal(got, want) {
			t.Fatalf("%d bytes have the symbols %v, want %v", len(plane), got, want)
		}
		for i, symbol := range want {
			if count := bytes.Count(plane, []byte{symbol}); int(counts[i]) != count {
				t.Fatalf("symbol %d of %d bytes has the count %d, want %d", symbol, len(plane), counts[i], count)
			}
		}
	}
}

func TestShortCutsPassOverNoPlaneThatPays(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var tree planeTree
	for range 300 {
		n, common, share := 1+r.IntN(1<<r.IntN(17)), 1+r.IntN(256), r.Float64()
		plane := randomBytes(r, n, func() int {
			if r.Float64() < share {
				return r.IntN(common)
			}
			return r.IntN(256)
		})
		var counts histogram
		counts.add(plane)
		if looksLikeNoise(plane) {
			if least := leastSize(counts[:], n) - len(counts); least < n-n/50 {
				t.Fatalf("%d bytes look like noise, but might code to %d", n, least)
			}
			continue
		}
		size, _ := tree.plan(plane, 11, 1<<30)
		if _, pays := tree.plan(plane, 11, size+1); !pays {
			t.Fatalf("%d bytes code to %d, but were given up", n, size)
		}
	}
	if !looksLikeNoise(randomBytes(r, 1<<16, func() int { return r.IntN(256) })) {
		t.Error("noise does not look like noise")
	}
}

type appender func(e *Encoder, dst []byte, sequences []lz77.Sequence, literals []byte) []byte

var codings = []struct {
	name   string
	window uint32
	append appender
}{
	{"Byte", lz77.MaxOffset, (*Encoder).AppendByte},
	{"Planes", lz77.MaxOffset, func(e *Encoder, dst []byte, sequences []lz77.Sequence, literals []byte) []byte {
		return e.AppendPlanes(dst, sequences, literals, 11)
	}},
	{"Wide", 1 << 22, func(e *Encoder, dst []byte, sequences []lz77.Sequence, literals []byte) []byte {
		return e.AppendWide(dst, sequences, literals, 11)
	}},
}

// parse finds matches with one probe, so that the benchmarks do not move when the levels do.
func parse(src []byte, window uint32) (sequences []lz77.Sequence, literals []byte) {
	const key = 5
	latest := map[[key]byte]int{}
	for pos, start := 0, 0; pos < len(src); {
		s := lz77.Sequence{Offset: 1}
		for ; pos < len(src) && pos-start < lz77.MaxLength && s.MatchLength == 0; pos++ {
			if pos+key > len(src) {
				continue
			}
			from, seen := latest[[key]byte(src[pos:])]
			latest[[key]byte(src[pos:])] = pos
			if !seen || pos-from > int(window) {
				continue
			}
			s.Offset = uint32(pos - from)
			for n := 0; n < lz77.MaxLength && pos+n < len(src) && src[from+n] == src[pos+n]; n++ {
				s.MatchLength++
			}
			break
		}
		s.LiteralLength = uint8(pos - start)
		sequences, literals = append(sequences, s), append(literals, src[start:pos]...)
		pos += int(s.MatchLength)
		start = pos
	}
	return sequences, literals
}

func TestAWarmEncoderDoesNotAllocate(t *testing.T) {
	for _, coding := range codings {
		var e Encoder
		sequences, literals := parse(synth.Wiki(1<<16, 1), coding.window)
		dst := coding.append(&e, nil, sequences, literals)
		if n := testing.AllocsPerRun(5, func() { dst = coding.append(&e, dst[:0], sequences, literals) }); n > 0 {
			t.Errorf("%s allocates %v times", coding.name, n)
		}
	}
}

// BenchmarkAppend gives speeds in bytes of content. Small blocks take turns, so that the processor
// cannot learn the branches of one.
func BenchmarkAppend(b *testing.B) {
	const total = 1 << 20
	sources := []struct {
		name    string
		content []byte
	}{{"wiki", synth.Wiki(total, 1)}, {"hollywood", synth.Hollywood(total, 1)}}
	for _, coding := range codings {
		for _, source := range sources {
			for _, size := range []int{2 << 10, total} {
				b.Run(fmt.Sprintf("%s/%s/%d", coding.name, source.name, size), func(b *testing.B) {
					sequences, literals := make([][]lz77.Sequence, total/size), make([][]byte, total/size)
					for i := range sequences {
						sequences[i], literals[i] = parse(source.content[i*size:][:size], coding.window)
					}
					var e Encoder
					var dst []byte
					b.SetBytes(int64(size))
					for i := 0; b.Loop(); i = (i + 1) % len(sequences) {
						dst = coding.append(&e, dst[:0], sequences[i], literals[i])
					}
				})
			}
		}
	}
}
