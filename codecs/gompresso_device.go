package codecs

import (
	"fmt"
	"os"
	"time"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// A Device is one that backend=opencl can use.
type Device = opencl.Device

// Devices returns the OpenCL devices, or says why there are none.
func Devices() ([]Device, error) { return opencl.Devices() }

// FindDevice returns a device by its index or a part of its name, or for "" the first GPU,
// or else the first of any kind.
func FindDevice(which string) (Device, error) { return opencl.Find(which) }

// A deviceCodec is Gompresso with backend=opencl. It compresses on the CPU.
type deviceCodec struct {
	*gompressoCodec
	spec    Spec
	backend *opencl.Backend // opened when first needed, as most contexts only compress
}

func (c *deviceCodec) open() error {
	if c.backend != nil {
		return nil
	}
	device, err := opencl.Find(c.spec.Value("device"))
	if err != nil {
		return err
	}
	c.backend, err = opencl.Open(device, opencl.Options{
		MemoryLimit: int64(c.spec.Int("memory")),
		Warn:        func(err error) { fmt.Fprintln(os.Stderr, "warning:", err) },
	})
	return err
}

func (c *deviceCodec) Close() error {
	if c.backend == nil {
		return nil
	}
	return c.backend.Close()
}

func (c *deviceCodec) Link() (in, out float64, kernel string, err error) {
	if err := c.open(); err != nil {
		return 0, 0, "", err
	}
	in, out, err = c.backend.Link()
	return in, out, c.backend.Name(), err
}

func (c *deviceCodec) Decompress(dst, src []byte) (int, error) {
	_, err := c.DecompressAll([][]byte{dst}, [][]byte{src}, 1)
	return len(dst), err
}

func (c *deviceCodec) DecompressAll(dst, src [][]byte, passes int) (time.Duration, error) {
	if err := c.open(); err != nil {
		return 0, err
	}
	var jobs []opencl.Job
	for i, stream := range src {
		blocks, err := gompresso.Blocks(stream)
		if err != nil {
			return 0, err
		}
		rest := dst[i]
		for _, b := range blocks {
			if b.Size > len(rest) {
				return 0, errMoved
			}
			jobs, rest = append(jobs, opencl.Job{Block: b.Block, Out: rest[:b.Size]}), rest[b.Size:]
		}
	}
	transfers := map[string]opencl.Transfers{"none": opencl.NoTransfer, "in": opencl.In, "inout": opencl.InOut}[c.spec.traits.Params["transfer"]]
	elapsed, err := c.backend.DecodeAll(jobs, opencl.Run{Strategy: c.strategy, Transfers: transfers, Passes: passes})
	for i := 0; i < len(jobs) && err == nil; i++ {
		err = jobs[i].Err
	}
	return elapsed, err
}
