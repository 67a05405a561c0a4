package cpu

import (
	"encoding/binary"

	"github.com/gompbench/gompbench/kernels"
)

// The interior of a block is the part so far from both ends that no group can reach outside the block. There
// the back end "go" treats the output and the literals as fixed-size arrays and masks its positions, which
// lets the compiler drop the bounds checks.
const (
	history   = 1 << 16 // greater than any two-byte offset
	groupSpan = 1 << 14 // greater than the output of any group
)

type (
	outputWindow  [history + groupSpan + 2*reach]byte
	literalWindow [groupSpan/2 + reach]byte
)

func isInterior(dst []byte, pos int, literals []byte) bool {
	return pos >= history && len(dst)-pos >= len(outputWindow{})-history && len(literals) >= len(literalWindow{})
}

// copyInterior copies one group, whose output starts history bytes into dst. It returns false at an offset of
// 0.
func copyInterior(dst, literals, literalLengths, matchLengths, offsets []byte) (written, used int, ok bool) {
	out, in := (*outputWindow)(dst), (*literalWindow)(literals)
	runs := (*[kernels.WarpSize]byte)(literalLengths)
	lengths := (*[kernels.WarpSize]byte)(matchLengths)
	backs := (*[2 * kernels.WarpSize]byte)(offsets)
	for i := uint(0); i < kernels.WarpSize; i++ {
		// The inner loop takes the short sequences. It makes no calls, so its variables stay in registers.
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
