package codecs

import (
	"compress/flate"
	"runtime"
)

func init() {
	offer(Adapter{
		Name: "flate", Summary: "DEFLATE from Go's standard library", Version: runtime.Version(), Params: []Param{zlibLevel},
		Describe: allocating, // the tables of long codewords
		New: func(s Spec) (Codec, error) {
			return &zlibCodec{newWriter: func() (deflater, error) { return flate.NewWriter(nil, s.Int("level")) }, reader: flate.NewReader(nil)}, nil
		},
	})
}
