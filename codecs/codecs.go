// Package codecs puts compressors behind one interface, so that the harness can measure
// any of them. An adapter is one file that calls [Register]; docs/adding-a-codec.md
// shows how.
package codecs

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/gompbench/gompbench/internal/base/version"
)

// A Codec is one worker's context. The harness makes one a thread, and no two threads
// share one. It starts no threads of its own and, once warm, allocates nothing.
// If it is an [io.Closer], it is closed when its work is done.
type Codec interface {
	// Bound returns the room that Compress needs for size bytes.
	Bound(size int) int
	// Compress writes the compressed form of src to the start of dst, which is at least
	// Bound long, and returns its length.
	Compress(dst, src []byte) (int, error)
	// Decompress restores a block into dst, which is exactly as long as the block was,
	// and returns the length that it found.
	Decompress(dst, src []byte) (int, error)
}

// An Adapter describes a compressor and makes its contexts.
type Adapter struct {
	Name    string // lower-case letters, digits, and any of - _ + .
	Summary string
	Version string // of the library; see [ModuleVersion]
	Params  []Param

	// MaxBlock is the largest block that it takes. 0 means 1 GiB.
	MaxBlock int
	// Slack is how many bytes beyond dst and src Decompress may touch. Both slices have
	// the capacity for them.
	Slack int

	// New makes a context.
	New func(Spec) (Codec, error)
	// Load, if set, runs once before the adapter is first used or listed. It may fill in
	// Version. Its error says why the codec is not available here.
	Load func(*Adapter) error
	// Describe, if set, amends the traits of a SPEC, or refuses its parameters.
	Describe func(Spec, *Traits) error

	loaded  bool
	missing error

	offered            bool // see offer
	plugin, pluginCode string
	command            *command
}

// Traits are what a record says of how a codec was set up.
type Traits struct {
	// Params holds the value of each parameter, defaults included.
	Params map[string]string
	// Block is the size of the blocks that the input is cut into.
	Block int
	// Stream is equal for SPECs that compress to the same bytes, which then share them.
	Stream string
	// Kernel names the decoder, where the codec has several.
	Kernel string
	// Checksum says that decompression includes one, because it cannot be turned off.
	Checksum bool
	// Allocates says that the codec cannot avoid allocating for each block. Its times include that.
	Allocates bool
	// Device and DeviceType name the device of a [Batcher].
	Device, DeviceType string
	// DeviceIntegrated says that it shares the host's memory.
	DeviceIntegrated bool
	// CompressesOnDevice says that the harness is to use the codec as a [BatchCompressor].
	CompressesOnDevice bool
}

// A Batcher is a Codec that decompresses on a device, all blocks at once.
type Batcher interface {
	// DecompressAll restores each block of src into that of dst, and repeats the work
	// passes times. It returns the time that counts.
	DecompressAll(dst, src [][]byte, passes int) (time.Duration, error)
	// Link measures the peak rate of transfers to and from the device, in MB/s, and
	// names the form of the kernels in use.
	Link() (in, out float64, kernel string, err error)
}

// A Stager is a Batcher that can prepare its work beforehand, so that a meter sees none of that.
type Stager interface {
	// Stage is DecompressAll in steps. The output is complete once run and then finish have been called.
	Stage(dst, src [][]byte) (run func(passes int) time.Duration, finish func() error, err error)
}

// A BatchCompressor is a Codec that compresses on a device, all blocks at once.
type BatchCompressor interface {
	// CompressAll is Compress for each block of src, and sets their lengths.
	CompressAll(dst, src [][]byte, lengths []int) error
}

// A Yielder is a Codec whose device may serve only one process at a time. When a call of
// another fails with [ErrBusy], the harness has it yield, and repeats that call.
type Yielder interface {
	// Yield lets go of the device until it is next needed.
	Yield() error
}

var (
	registry  = map[string]*Adapter{}
	validName = regexp.MustCompile(`^[a-z0-9][a-z0-9_+.-]*$`)
)

// Register adds an adapter. It is meant for init functions, and panics if the adapter
// is malformed or its name is taken.
func Register(a Adapter) {
	if err := add(a); err != nil {
		panic("codecs: " + err.Error())
	}
}

func add(a Adapter) error {
	earlier := registry[a.Name]
	switch {
	case earlier != nil && a.offered:
		return nil
	case !validName.MatchString(a.Name):
		return fmt.Errorf("the codec name %q is not of lower-case letters, digits and - _ + . alone", a.Name)
	case earlier != nil && !earlier.offered || groups[a.Name] != nil:
		return fmt.Errorf("the codec name %q is taken", a.Name)
	case a.New == nil && a.Load == nil || a.MaxBlock < 0 || a.Slack < 0:
		return fmt.Errorf("%s needs New, and no negative size", a.Name)
	}
	if a.MaxBlock == 0 {
		a.MaxBlock = 1 << 30
	}
	a.Params = append(slices.Clone(a.Params), Param{Name: blockParam, Help: "bytes in a block", Size: true, Min: 1, Max: a.MaxBlock})
	for i, p := range a.Params {
		if err := p.validate(a.Params[:i]); err != nil {
			return fmt.Errorf("%s: %w", a.Name, err)
		}
	}
	registry[a.Name] = &a
	return nil
}

// All returns the adapters by name, those that are missing here too.
func All() []*Adapter {
	all := make([]*Adapter, 0, len(registry))
	for _, name := range slices.Sorted(maps.Keys(registry)) {
		all = append(all, registry[name])
	}
	return all
}

// Missing says why the codec cannot run on this machine, or returns nil if it can.
func (a *Adapter) Missing() error {
	loading.Lock()
	defer loading.Unlock()
	if !a.loaded && a.Load != nil {
		a.missing = a.Load(a)
	}
	a.loaded = true
	return a.missing
}

var loading sync.Mutex

// ModuleVersion returns the path and version of a Go module in this build.
func ModuleVersion(path string) string { return path + " " + version.Of(path) }
