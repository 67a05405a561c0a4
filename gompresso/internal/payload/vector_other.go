//go:build !amd64 || noasm

package payload

import "github.com/gompbench/gompbench/gompresso/internal/lz77"

// Without vector code no steps are taken, and Go does all the work.

func (*Encoder) tokenizeSteps([]lz77.Sequence) (done, nLiterals, nMatches int) { return 0, 0, 0 }

func (*Encoder) splitOffsetSteps([]lz77.Sequence) (done, nNear int) { return 0, 0 }

func (*Encoder) classifyOffsetSteps([]lz77.Sequence) (done, nNear, nFar, nMiddle int) {
	return 0, 0, 0, 0
}

func putOffsetSteps([]byte, []lz77.Sequence) (done int) { return 0 }

func lookUpSteps(_, _ []byte, _ *[256]uint8) (done int) { return 0 }

func putTurns(turns, ranks []byte, pivot int) { putTurnsInGo(turns, ranks, pivot) }

func split(turns, ranks, ones []byte, pivot int) { splitInGo(turns, ranks, ones, pivot) }

func putFields(fields, ranks []byte, first, width int) { putFieldsInGo(fields, ranks, first, width) }
