package main

import (
	"fmt"
	"io"
	"os"

	"github.com/gompbench/gompbench/gompresso"
)

// A countingWriter counts what passes through it.
type countingWriter struct {
	io.Writer
	n int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.n += int64(n)
	return n, err
}

// convert compresses or decompresses the input to out.
func (s *settings) convert(out io.Writer, in input) error {
	var info gompresso.Info
	var err error
	if s.readsCompressed() {
		info, err = decompress(out, in, s.decoding)
	} else {
		info, err = compress(out, in, s.encoding)
	}
	if err == nil && s.verbose {
		fmt.Fprintf(os.Stderr, "%s: %d bytes, %d compressed, ratio %.3f\n", in.name, info.Size, info.CompressedSize, ratio(info))
	}
	return err
}

func compress(out io.Writer, in io.Reader, o gompresso.Options) (info gompresso.Info, err error) {
	counted := &countingWriter{Writer: out}
	w, err := gompresso.NewWriter(counted, o)
	if err != nil {
		return info, err
	}
	// After a failed read the stream stays without its end, so that it cannot pass for whole.
	if info.Size, err = io.CopyBuffer(w, in, make([]byte, 256<<10)); err == nil {
		err = w.Close()
	}
	info.CompressedSize = counted.n
	return info, err
}

func decompress(out io.Writer, in io.Reader, o gompresso.DecoderOptions) (gompresso.Info, error) {
	r, err := gompresso.NewReader(in, o)
	if err != nil {
		return gompresso.Info{}, err
	}
	_, err = r.WriteTo(out)
	return r.Info(), err
}

func ratio(info gompresso.Info) float64 { return float64(info.Size) / float64(info.CompressedSize) }
