package opencl

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gompbench/gompbench/kernels"
	"github.com/gompbench/gompbench/kernels/internal/known"
	"github.com/gompbench/gompbench/kernels/warp"
)

// leastProof is the size of the paper's blocks. Some drivers go wrong only when a loop gets long.
const leastProof = 256 << 10

// prove is the self-test of a program, for blocks of up to size bytes. Only a pass is recorded in the program.
func (b *Backend) prove(p *program, size int) (err error) {
	r := rand.New(rand.NewPCG(1, 1))
	if p.variant == searchVariant {
		size = maxBlock // a launch does as little for a large block as for a small one
		err = b.proveSearch(p, r)
	} else {
		size = max(1<<bits.Len(uint(max(size, 1)-1)), b.leastProof)
		err = b.proveDecoding(p, size, r)
	}
	if err == nil {
		p.proven = size
	}
	return err
}

func (b *Backend) proveDecoding(p *program, largest int, r *rand.Rand) error {
	const overshoot = 512 // of a known block

	// The small blocks fill a work-group, and the last of them is a byte shorter than it should be.
	var jobs []*Job
	var contents [][]byte
	for _, size := range append([]int{min(largest, maxBlock-overshoot)}, slices.Repeat([]int{b.leastProof / 64}, manyWarps+1)...) {
		block, content := known.Block(p.coding, size, p.strategy == kernels.DE, r)
		jobs, contents = append(jobs, &Job{Block: block, Out: make([]byte, len(content))}), append(contents, content)
	}
	damaged := jobs[len(jobs)-1]
	if p.coding != kernels.Stored {
		damaged.Out = append(damaged.Out, 0)
	} else {
		damaged = nil
	}
	all := &batch{program: p}
	for _, j := range jobs {
		size, _ := newPlacer(p.variant).measure(j) // its headers are sound
		all.add(j, size)
	}
	w := b.stage([]*batch{all}, InOut)
	defer w.release()
	if w.run(1); w.fetch() != nil {
		return w.err
	}
	all.deliver()
	for i, j := range jobs {
		switch {
		case j == damaged && !errors.Is(j.Err, kernels.ErrSize):
			return errors.New("in its self-test it missed the damage in a block")
		case j != damaged && (j.Err != nil || !bytes.Equal(j.Out, contents[i])):
			return fmt.Errorf("in its self-test it decoded a known block of %d bytes wrongly", len(j.Out))
		}
	}
	return nil
}

func (b *Backend) proveSearch(p *program, r *rand.Rand) error {
	for _, s := range []kernels.Search{{Window: 8 << 10, Lookahead: 64, DE: true}, {Window: 1000, Lookahead: 255, Oldest: true}} {
		var blocks [][]byte
		for _, size := range append([]int{b.leastProof / 16}, slices.Repeat([]int{b.leastProof / 256}, manyWarps)...) {
			_, content := known.Block(kernels.Stored, size, false, r)
			blocks = append(blocks, content)
		}
		found, err := b.search(p, blocks, s)
		for i := 0; err == nil && i < len(blocks); i++ {
			if !slices.Equal(found[i], warp.Search(blocks[i], s)) {
				err = errors.New("in its self-test it found the wrong matches")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
