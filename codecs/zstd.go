//go:build cgo

package codecs

import "github.com/DataDog/zstd"

func init() {
	Register(Adapter{
		Name: "zstd", Summary: zstdSummary, Version: ModuleVersion("github.com/DataDog/zstd"), Params: []Param{zstdLevel},
		New: func(s Spec) (Codec, error) { return &zstdCodec{ctx: zstd.NewCtx(), level: s.Int("level")}, nil },
	})
}

type zstdCodec struct {
	ctx   zstd.Ctx
	level int
	empty [1]byte
}

func (*zstdCodec) Bound(size int) int { return zstd.CompressBound(size) }

func (c *zstdCodec) Compress(dst, src []byte) (int, error) {
	out, err := c.ctx.CompressLevel(dst, src, c.level)
	return InPlace(dst, out, err)
}

func (c *zstdCodec) Decompress(dst, src []byte) (int, error) {
	// DecompressInto panics on an empty slice.
	if len(src) == 0 {
		return 0, zstd.ErrEmptySlice
	}
	if len(dst) == 0 {
		dst = c.empty[:]
	}
	return c.ctx.DecompressInto(dst, src)
}
