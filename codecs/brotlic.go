package codecs

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/gompbench/gompbench/internal/base/dynlib"
)

var brotliLibraries struct{ bound, compress, decompress dynlib.Func }

func init() {
	offer(Adapter{
		Name: "brotli", Summary: "Brotli from the system's libbrotli", Describe: allocating,
		Params: []Param{
			{Name: "level", Help: "effort; the library's own default, 11, is very slow", Default: "5", Min: 0, Max: 11},
			{Name: "window", Help: "bits of the window", Default: "22", Min: 10, Max: 24},
		},
		Load: func(a *Adapter) error {
			decoder, err := cLibrary{"libbrotlidec", 1, "libbrotli1", "brotli"}.open()
			if err != nil {
				return err
			}
			brotliLibraries.decompress = decoder.Func("BrotliDecoderDecompress")
			return errors.Join(decoder.Err(), cLibrary{"libbrotlienc", 1, "libbrotli1", "brotli"}.load(bindBrotliEncoder)(a))
		},
		New: func(s Spec) (Codec, error) { return &systemBrotli{level: s.Int("level"), window: s.Int("window")}, nil },
	})
}

func bindBrotliEncoder(l *dynlib.Library) func() string {
	var version func() uint32
	brotliLibraries.bound, brotliLibraries.compress = l.Func("BrotliEncoderMaxCompressedSize"), l.Func("BrotliEncoderCompress")
	l.Bind(&version, "BrotliEncoderVersion")
	return func() string { v := version(); return fmt.Sprintf("%d.%d.%d", v>>24, v>>12&0xfff, v&0xfff) }
}

// The library cannot reset a state, so it makes one for each block.
type systemBrotli struct {
	dynlib.Caller
	level, window, size int
}

func (c *systemBrotli) Bound(size int) int { return c.Int(size).Call(brotliLibraries.bound) }

func (c *systemBrotli) Compress(dst, src []byte) (int, error) {
	const generic = 0
	c.Int(c.level).Int(c.window).Int(generic)
	return c.run(brotliLibraries.compress, dst, src)
}

func (c *systemBrotli) Decompress(dst, src []byte) (int, error) {
	return c.run(brotliLibraries.decompress, dst, src)
}

func (c *systemBrotli) run(f dynlib.Func, dst, src []byte) (int, error) {
	const success = 1
	c.size = len(dst)
	if int32(c.Int(len(src)).Bytes(src).Pointer(unsafe.Pointer(&c.size)).Bytes(dst).Call(f)) != success {
		return 0, errors.New("libbrotli refused the block")
	}
	return c.size, nil
}
