package main

import (
	"bytes"
	"errors"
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
	if s.decompress && s.force && s.toStdout(in.path) {
		if plain, err := isPlain(&in); err != nil {
			return err
		} else if plain {
			_, err := io.Copy(out, in)
			return err
		}
	}
	if s.readsCompressed() {
		info, err = decompress(out, in, s.decoding)
	} else {
		info, err = compress(out, in, s.encoding)
	}
	if err == nil && s.verbose {
		in.clear()
		fmt.Fprintf(os.Stderr, "%s: %d bytes, %d compressed, ratio %.3f\n", in.name, info.Size, info.CompressedSize, ratio(info))
	}
	return err
}

// isPlain reports whether an input is in some other format, or in none. It puts back what it reads.
func isPlain(in *input) (bool, error) {
	const magicSize = 4
	head, err := io.ReadAll(io.LimitReader(in, magicSize))
	in.Reader = io.MultiReader(bytes.NewReader(head), in.Reader)
	_, verdict := gompresso.Blocks(head)
	return len(head) == 0 || errors.Is(verdict, gompresso.ErrFormat), err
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
