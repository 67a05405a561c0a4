//go:build cgo

// Package libzstd sets the parameters of Zstandard's C library that github.com/DataDog/zstd,
// which links that library in, does not offer.
package libzstd

/*
#include <stddef.h>

typedef struct ZSTD_CCtx_s ZSTD_CCtx;
typedef struct ZSTD_DCtx_s ZSTD_DCtx;

ZSTD_CCtx *ZSTD_createCCtx(void);
ZSTD_DCtx *ZSTD_createDCtx(void);
size_t ZSTD_freeCCtx(ZSTD_CCtx *);
size_t ZSTD_freeDCtx(ZSTD_DCtx *);
size_t ZSTD_CCtx_setParameter(ZSTD_CCtx *, int, int);
size_t ZSTD_DCtx_setParameter(ZSTD_DCtx *, int, int);
size_t ZSTD_CCtx_loadDictionary(ZSTD_CCtx *, const void *, size_t);
size_t ZSTD_DCtx_loadDictionary(ZSTD_DCtx *, const void *, size_t);
size_t ZSTD_compress2(ZSTD_CCtx *, void *, size_t, const void *, size_t);
size_t ZSTD_decompressDCtx(ZSTD_DCtx *, void *, size_t, const void *, size_t);
unsigned ZSTD_isError(size_t);
const char *ZSTD_getErrorName(size_t);
*/
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"unsafe"

	"github.com/DataDog/zstd"
)

// These numbers are part of the library's stable interface.
const (
	compressionLevel     = 100
	windowLog            = 101
	longDistanceMatching = 160
	decoderWindowLogMax  = 100

	enable, disable = 1, 2
)

// Options set up a [Context].
type Options struct {
	Level      int
	WindowLog  int // 0 leaves it to the level
	Long       bool
	Dictionary []byte // trained, or raw content
}

// A Context compresses and decompresses. It digests its dictionary once, and keeps it for all blocks.
type Context struct {
	encoder *C.ZSTD_CCtx
	decoder *C.ZSTD_DCtx
}

// New returns a context, which must be closed.
func New(o Options) (*Context, error) {
	c := &Context{C.ZSTD_createCCtx(), C.ZSTD_createDCtx()}
	if c.encoder == nil || c.decoder == nil {
		return nil, errors.Join(errors.New("libzstd has no memory for a context"), c.Close())
	}
	long := C.int(disable)
	if o.Long {
		long = enable
	}
	err := cmp.Or(
		check(C.ZSTD_CCtx_setParameter(c.encoder, compressionLevel, C.int(o.Level))),
		check(C.ZSTD_CCtx_setParameter(c.encoder, windowLog, C.int(o.WindowLog))),
		check(C.ZSTD_CCtx_setParameter(c.encoder, longDistanceMatching, long)),
		check(C.ZSTD_DCtx_setParameter(c.decoder, decoderWindowLogMax, C.int(o.WindowLog))),
	)
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	dictionary, size := unsafe.Pointer(unsafe.SliceData(o.Dictionary)), C.size_t(len(o.Dictionary))
	err = cmp.Or(
		check(C.ZSTD_CCtx_loadDictionary(c.encoder, dictionary, size)),
		check(C.ZSTD_DCtx_loadDictionary(c.decoder, dictionary, size)),
	)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the dictionary is damaged or too large: %w", err), c.Close())
	}
	return c, nil
}

func check(code C.size_t) error {
	if C.ZSTD_isError(code) == 0 {
		return nil
	}
	return errors.New("libzstd: " + C.GoString(C.ZSTD_getErrorName(code)))
}

func length(code C.size_t) (int, error) {
	if err := check(code); err != nil {
		return 0, err
	}
	return int(code), nil
}

func start(b []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(b)) }

// Bound returns the largest compressed size of a block of size bytes.
func (*Context) Bound(size int) int { return zstd.CompressBound(size) }

// Compress writes one frame to dst, and returns its length.
func (c *Context) Compress(dst, src []byte) (int, error) {
	return length(C.ZSTD_compress2(c.encoder, start(dst), C.size_t(len(dst)), start(src), C.size_t(len(src))))
}

// Decompress restores a frame into dst, and returns its length.
func (c *Context) Decompress(dst, src []byte) (int, error) {
	return length(C.ZSTD_decompressDCtx(c.decoder, start(dst), C.size_t(len(dst)), start(src), C.size_t(len(src))))
}

// Close frees the context.
func (c *Context) Close() error {
	C.ZSTD_freeCCtx(c.encoder)
	C.ZSTD_freeDCtx(c.decoder)
	*c = Context{}
	return nil
}
