package main

import (
	"bufio"
	"bytes"
	"cmp"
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
		info, err = s.converter.decompress(out, in, s.decoding)
	} else {
		info, err = s.converter.compress(out, in, s.encoding)
	}
	if err == nil && s.verbose {
		in.clear()
		fmt.Fprintf(os.Stderr, "%s: %d bytes, %d compressed, ratio %.3f\n",
			in.name, info.Size, info.CompressedSize, ratio(info))
	}
	return err
}

// isPlain reports whether an input is in some other format, or in none. It puts back what it reads.
func isPlain(in *input) (bool, error) {
	const magicSize = 4
	prefix, err := io.ReadAll(io.LimitReader(in, magicSize))
	in.Reader = io.MultiReader(bytes.NewReader(prefix), in.Reader)
	_, formatErr := gompresso.Blocks(prefix)
	return len(prefix) == 0 || errors.Is(formatErr, gompresso.ErrFormat), err
}

// A converter reuses its Writer, Reader and buffers from file to file, because making them costs more than
// converting a small file. Each is made on first use, so the options must be the same in every call.
type converter struct {
	writer *gompresso.Writer
	reader *gompresso.Reader
	piece  []byte
	output bufio.Writer // joins the header, the block and the end of a small stream into one write
	input  bufio.Reader
}

func (c *converter) compress(out io.Writer, in input, o gompresso.Options) (info gompresso.Info, err error) {
	if c.writer == nil {
		c.writer, err = gompresso.NewWriter(nil, o)
		if err != nil {
			return info, err
		}
		c.piece = make([]byte, 256<<10)
	}
	c.output.Reset(out)
	counted := &countingWriter{Writer: out}
	if in.info.Mode().IsRegular() { // any other input may pause, and then its blocks must not be held back
		counted.Writer = &c.output
	}
	c.writer.Reset(counted)
	// After a failed read the Writer is not closed. The stream then lacks its end, and decoders report it as
	// truncated.
	info.Size, err = io.CopyBuffer(c.writer, in, c.piece)
	if err == nil {
		err = c.writer.Close()
	}
	info.CompressedSize = counted.n
	return info, cmp.Or(err, c.output.Flush())
}

func (c *converter) decompress(out io.Writer, in input, o gompresso.DecoderOptions) (info gompresso.Info, err error) {
	if c.reader == nil {
		c.reader, err = gompresso.NewReader(nil, o)
		if err != nil {
			return info, err
		}
	}
	c.reader.Reset(in.Reader)
	_, err = c.reader.WriteTo(out)
	return c.reader.Info(), err
}

// buffered returns a reader of the input for -l. A small file is read at once; in a large one, -l seeks.
func (s *settings) buffered(in input) io.Reader {
	const small = 16 << 10
	if in.info.Mode().IsRegular() && in.info.Size() > small {
		return in.file
	}
	s.converter.input.Reset(in.file)
	return &s.converter.input
}

func ratio(info gompresso.Info) float64 { return float64(info.Size) / float64(info.CompressedSize) }
