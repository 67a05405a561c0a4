package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels"
)

// Far from both ends of a block no group can reach outside it. There the back end "go" sees the
// output and the literals as arrays, and masks its positions, so that the compiler needs no checks.
const (
	history   = 1 << 16 // more than an offset of two bytes
	groupSpan = 1 << 14 // more than a group writes
)

type (
	outputWindow  [history + groupSpan + 2*reach]byte
	literalWindow [groupSpan/2 + reach]byte
)

func isInterior(dst []byte, pos int, literals []byte) bool {
	return pos >= history && len(dst)-pos >= len(outputWindow{})-history && len(literals) >= len(literalWindow{})
}

// copyInterior copies one group, whose output starts history bytes into dst. It gives up at an offset of 0.
func copyInterior(dst, literals, literalLengths, matchLengths, offsets []byte) (written, used int, ok bool) {
	out, in := (*outputWindow)(dst), (*literalWindow)(literals)
	runs, lengths, backs := (*[kernels.WarpSize]byte)(literalLengths), (*[kernels.WarpSize]byte)(matchLengths), (*[2 * kernels.WarpSize]byte)(offsets)
	for i := uint(0); i < kernels.WarpSize; i++ {
		// The inner loop calls nothing, which keeps its variables in registers.
		for ; i < kernels.WarpSize; i++ {
			run, length, offset := int(runs[i]), int(lengths[i]), int(binary.LittleEndian.Uint16(backs[2*i:2*i+2]))
			if (fixed-run)|(fixed-length)|(offset-length)|(offset-1) < 0 {
				break
			}
			to, from := history+written&(groupSpan-1), used&(groupSpan/2-1)
			moveAtLeast(out[to:], in[from:], run)
			to += run
			moveAtLeast(out[to:], out[to-offset:], length)
			written, used = written+run+length, used+run
		}
		if i < kernels.WarpSize {
			run, length, offset := int(runs[i]), int(lengths[i]), int(binary.LittleEndian.Uint16(backs[2*i:]))
			if offset == 0 {
				return 0, 0, false
			}
			to := history + written + copy(out[history+written:][:run], in[used:])
			move(out[to:], out[to-offset:])
			finishMatch(out[to-offset:], offset, length)
			written, used = written+run+length, used+run
		}
	}
	return written, used, true
}
