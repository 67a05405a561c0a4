package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gompbench/gompbench/gompresso"
	"github.com/gompbench/gompbench/internal/base/bytesize"
	"github.com/gompbench/gompbench/internal/base/version"
	"github.com/gompbench/gompbench/kernels/opencl"
)

// settings are the flags of one call.
type settings struct {
	decompress, test, list, json bool
	stdout, keep, remove, force  bool
	quiet, verbose, recursive    bool
	noSparse, synchronous        bool
	suffix                       string
	output, backend, device      string
	compressBackend, copy        string
	blockSize, window, maxSize   bytesize.Flag

	encoding gompresso.Options
	decoding gompresso.DecoderOptions

	converter converter
}

func newCommand() *cobra.Command {
	var s settings
	cmd := &cobra.Command{
		Use: "gompresso [flags] [FILE...]",
		Long: `Gompresso compresses each FILE to FILE.gpz, or with -d restores it. With no FILE,
or for -, it reads standard input and writes standard output. It keeps its input
unless told --rm. The flags -1 (--fast) to -9 (--best) set the effort of compression.`,
		Example: `  gompresso big.xml                   # writes big.xml.gpz
  gompresso --coding byte big.xml     # for the fastest decompression
  gompresso -dc big.xml.gpz | head
  tar -I gompresso -cf docs.tar.gpz docs`,
		Version: version.String(), Args: cobra.ArbitraryArgs, SilenceUsage: true, SilenceErrors: true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkLevels(cmd.Flags(), os.Args[1:]); err != nil {
				return err
			}
			if err := s.resolve(files); err != nil {
				return err
			}
			return s.run(files)
		},
	}
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return fmt.Errorf("%w; see gompresso --help", err) })

	f := cmd.Flags()
	f.SortFlags = false
	f.BoolVarP(&s.decompress, "decompress", "d", false, "decompress")
	f.BoolVarP(&s.test, "test", "t", false, "check compressed files")
	f.BoolVarP(&s.list, "list", "l", false, "describe compressed files")
	f.BoolVar(&s.json, "json", false, "with -l: print an object a file, with the MRR rounds counted")
	f.BoolVarP(&s.stdout, "stdout", "c", false, "write to standard output")
	f.StringVarP(&s.output, "output", "o", "", "write to `FILE`")
	f.BoolVarP(&s.force, "force", "f", false, "overwrite files, use a terminal for compressed data, and with -dc copy other input")
	f.BoolVarP(&s.keep, "keep", "k", false, "keep the input (the default; overrides --rm)")
	f.BoolVar(&s.remove, "rm", false, "remove the input once its output file is complete")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	f.BoolVarP(&s.verbose, "verbose", "v", false, "report on each file")
	f.BoolVarP(&s.recursive, "recursive", "r", false, "treat each file under a folder")
	f.StringVarP(&s.suffix, "suffix", "S", defaultSuffix, "the `SUFFIX` of compressed files")
	f.BoolVar(&s.noSparse, "no-sparse", false, "write runs of zeros out, and leave no holes")
	f.BoolP("version", "V", false, "print the version")
	f.IntVarP(&s.encoding.Threads, "threads", "T", 0, "threads (default: one a processor)")

	f.StringVar((*string)(&s.encoding.Coding), "coding", "bit", "bit (smaller) or byte (faster)")
	f.StringVar((*string)(&s.encoding.Preset), "preset", "fast", "fast or paper; it sets the flags that follow")
	f.IntVar(&s.encoding.Level, "level", 0, "effort, from 1 to 9")
	s.addHabits(f)
	f.StringVar((*string)(&s.encoding.Strategy), "strategy", "", "sc, mrr or de; when compressing, de eliminates dependencies")
	f.StringVar((*string)(&s.encoding.Search), "search", "", "chains (the default), as deep as the level says, or exhaustive: the paper's greedy search")
	f.StringVar((*string)(&s.encoding.Ties), "ties", "nearest", "which of equally long matches is taken: nearest or oldest")
	f.Var(&s.blockSize, "block-size", "bytes in a block, up to 16MiB")
	f.Var(&s.window, "window", "farthest match, up to 64KiB, or 4MiB for Bit in planes")
	f.IntVar(&s.encoding.Lookahead, "lookahead", 0, "longest match, from 4 to 255")
	f.IntVar(&s.encoding.SubBlock, "sub-block", 0, "sequences in a sub-block of bit")
	f.IntVar(&s.encoding.CodewordLimit, "cwl", 0, "longest codeword of bit, from 9 to 12")
	f.BoolVar(&s.encoding.NoChecksum, "no-checksum", false, "write no block checksums")

	f.StringVar(&s.compressBackend, "compress-backend", "cpu", "where matches are found: cpu, or opencl with the exhaustive search")
	f.StringVar(&s.backend, "backend", "auto", "decoder: auto, avx512, avx2, neon, go, warp or opencl")
	f.StringVar(&s.copy, "copy", "warp", "how an OpenCL device copies: warp, or lane as in the paper")
	f.StringVar(&s.device, "device", "", "OpenCL device, by index or name (default: the best GPU)")
	f.Var(&s.maxSize, "max-size", "refuse to decompress an input to more than this")
	return cmd
}

// resolve checks the flags against each other, before any file is touched.
func (s *settings) resolve(files []string) error {
	switch {
	case s.list && s.test:
		return errors.New("choose one of -l and -t")
	case s.json && !s.list:
		return errors.New("--json goes with -l")
	case s.output != "" && (s.stdout || s.list || s.test):
		return errors.New("-o does not go with -c, -l or -t")
	case s.output != "" && (len(files) > 1 || s.recursive):
		return errors.New("-o takes one input; use -c to join several")
	case s.suffix == "" || strings.ContainsAny(s.suffix, "/"+string(os.PathSeparator)):
		return fmt.Errorf("the suffix %q is empty, or has a separator", s.suffix)
	}
	if s.output == "-" {
		s.output, s.stdout = "", true
	}
	s.encoding.BlockSize, s.encoding.Window = s.blockSize.Int(), s.window.Int()
	s.decoding = gompresso.DecoderOptions{Strategy: s.encoding.Strategy, Threads: s.encoding.Threads, MaxSize: int64(s.maxSize)}
	if s.compressBackend == "opencl" {
		s.encoding.Search = cmp.Or(s.encoding.Search, gompresso.Exhaustive)
	}
	if _, err := s.encoding.Resolve(); err != nil {
		return err
	}
	return s.openBackends()
}

// openBackends checks both, and opens the device if the work at hand is to run on it.
func (s *settings) openBackends() (err error) {
	if s.compressBackend != "cpu" && s.compressBackend != "opencl" {
		return fmt.Errorf("--compress-backend %q is not one of cpu, opencl", s.compressBackend)
	}
	if s.backend != "opencl" {
		if s.decoding.Backend, err = gompresso.BackendByName(s.backend); err != nil {
			return fmt.Errorf("%w, and maybe opencl", err)
		}
	}
	searches := s.compressBackend == "opencl" && !s.readsCompressed()
	if s.backend != "opencl" && !searches {
		return nil
	}
	device, err := opencl.Find(s.device)
	if err != nil {
		return err
	}
	backend, err := opencl.Open(device, opencl.Options{Warn: warn, Copy: opencl.Copy(s.copy)})
	if err != nil {
		return err
	}
	if searches {
		s.encoding.Matcher = backend
		_, err = s.encoding.Resolve()
	} else {
		s.decoding.Backend = backend
	}
	return err
}
