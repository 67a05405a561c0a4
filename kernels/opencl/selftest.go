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

// minSelfTestSize is the smallest block size that a program is tested for. It is the size of the paper's blocks. Small
// blocks are not enough, because some drivers go wrong only when a loop runs for long.
const minSelfTestSize = 256 << 10

// selfTest tests a program for blocks of up to size bytes, and records a pass in p.testedSize. It rounds the size up to
// a power of two, so that a series of growing blocks causes few tests.
func (b *Backend) selfTest(p *program, size int) (err error) {
	r := rand.New(rand.NewPCG(1, 1))
	if p.programKey == searchKey {
		size = maxBlock // the work of one launch does not depend on the block's size
		err = b.selfTestSearch(p, r)
	} else {
		size = max(1<<bits.Len(uint(max(size, 1)-1)), b.minSelfTestSize)
		err = b.selfTestDecoding(p, size, r)
	}
	if err == nil {
		p.testedSize = size
	}
	return err
}

// selfTestDecoding decodes blocks whose contents are known: one large one, and enough small ones to fill a work-group.
// The last block is given an output that is one byte too long, and the program must report that.
func (b *Backend) selfTestDecoding(p *program, largest int, r *rand.Rand) error {
	const overshoot = 512 // known.Block may exceed the size that it is asked for by this much

	blockSizes := []int{min(largest, maxBlock-overshoot)}
	blockSizes = append(blockSizes, slices.Repeat([]int{b.minSelfTestSize / 64}, maxWarps+1)...)
	var jobs []*Job
	var contents [][]byte
	for _, size := range blockSizes {
		block, content := known.Block(p.coding, size, p.strategy == kernels.DE, r)
		jobs = append(jobs, &Job{Block: block, Out: make([]byte, len(content))})
		contents = append(contents, content)
	}
	damaged := jobs[len(jobs)-1]
	if p.coding != kernels.Stored {
		damaged.Out = append(damaged.Out, 0)
	} else {
		damaged = nil
	}
	all := &batch{program: p}
	for _, j := range jobs {
		size, _ := newPlacer(p.programKey).measure(j) // its headers are valid
		all.add(j, size)
	}
	w := b.stage([]*batch{all}, InOut)
	defer w.release()
	w.run(1)
	if err := w.fetch(); err != nil {
		return err
	}
	all.deliver()
	for i, j := range jobs {
		switch {
		case j == damaged && !errors.Is(j.Err, kernels.ErrSize):
			return errors.New("the self-test failed: a damaged block was accepted")
		case j != damaged && (j.Err != nil || !bytes.Equal(j.Out, contents[i])):
			return fmt.Errorf("the self-test failed: a known block of %d bytes was decoded wrongly", len(j.Out))
		}
	}
	return nil
}

// selfTestSearch compares the device's sequences with those of warp.Search.
func (b *Backend) selfTestSearch(p *program, r *rand.Rand) error {
	searches := []kernels.Search{
		{Window: 8 << 10, Lookahead: 64, DE: true},
		{Window: 1000, Lookahead: 255, Oldest: true},
	}
	blockSizes := append([]int{b.minSelfTestSize / 16}, slices.Repeat([]int{b.minSelfTestSize / 256}, maxWarps)...)
	for _, s := range searches {
		var blocks [][]byte
		for _, size := range blockSizes {
			_, content := known.Block(kernels.Stored, size, false, r)
			blocks = append(blocks, content)
		}
		found, err := b.search(p, blocks, s)
		for i := 0; err == nil && i < len(blocks); i++ {
			if !slices.Equal(found[i], warp.Search(blocks[i], s)) {
				err = errors.New("the self-test failed: the search's matches differ from the CPU's")
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
