//go:build !noasm

package finder

import (
	"slices"
	"testing"
)

func TestAssemblyFindsWhatGoFinds(t *testing.T) {
	if !useAssembly {
		t.Skip("the processor lacks AVX2 or BMI2")
	}
	defer func() { useAssembly = true }()
	find := func(assembly bool, src []byte, window, repeats int) []placedMatch {
		useAssembly = assembly
		return slices.Concat(parse(src, testRules(window, repeats)), candidates(src, window))
	}
	for i, src := range blocks() {
		for repeats, window := range []int{16, 1 << 20, 1000, 4096, 1 << 16} {
			if !slices.Equal(find(true, src, window, repeats), find(false, src, window, repeats)) {
				t.Errorf("block %d, window %d, %d repeats: the matches differ", i, window, repeats)
			}
		}
	}
}
