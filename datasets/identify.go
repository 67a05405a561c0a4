package datasets

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"strconv"
	"strings"
)

// identify finds out whether d is a published dataset or a prefix of one, whatever its name.
// It returns an error if d is a damaged file in the cache.
func (d *Data) identify() error {
	for _, s := range catalog {
		if len(s.members) == 1 && sameFile(d.Path, s.Path()) {
			err := s.check()
			if err == nil {
				d.markAsPrefixOf(s, fileSize(d.Path))
			}
			return err
		}
	}
	for _, s := range bySize() {
		if len(s.members) > 1 {
			continue
		}
		if size := s.sizeIfPrefix(d); size > 0 {
			d.markAsPrefixOf(s, size)
			break
		}
	}
	return nil
}

// markAsPrefixOf records that the data is the start, or all, of a dataset of the given size.
func (d *Data) markAsPrefixOf(s Source, size int64) {
	d.Credit, d.identified = s.Credit, true
	if whole, err := Lookup(s.prefixOf); err == nil {
		s, size = whole, whole.unpacked
	}
	if !s.inPaper {
		return
	}
	d.Of, d.Paper, d.Whole = s.Name, d.Size == size, size
	if d.Paper {
		d.Whole = 0
	}
}

// sizeIfPrefix returns the dataset's size if d is the set or a prefix of it, and otherwise 0.
// A prefix cannot be checksummed on its own, so it is confirmed by an intact copy of the whole,
// in d's own file or in the cache.
func (s Source) sizeIfPrefix(d *Data) int64 {
	switch size := fileSize(d.Path); {
	case d.Size > s.unpacked:
		return 0
	case d.SHA256 == s.knownSum():
		return d.Size
	case s.memberSum != "" && d.Size < s.unpacked && size >= s.unpacked && s.isStartOf(d.Path):
		return s.unpacked
	case samePrefix(d.Path, s.Path(), d.Size) && s.intact():
		return fileSize(s.Path())
	case s.sizeLine != "" && s.hasShape(d.Path):
		// The number of entries is weaker evidence than a checksum, so a known checksum must match too.
		if want := s.knownSum(); want == "" || verify(d.Path, size, want) == nil {
			return size
		}
	}
	return 0
}

// isStartOf reports whether a file begins with the whole dataset. It checks the dataset's known
// prefixes first, so that an unrelated file is rejected after little reading.
func (s Source) isStartOf(file string) bool {
	for _, prefix := range bySize() {
		related := prefix.prefixOf != "" && (prefix.prefixOf == s.Name || prefix.prefixOf == s.prefixOf)
		if related && prefix.unpacked < s.unpacked && verify(file, prefix.unpacked, prefix.memberSum) != nil {
			return false
		}
	}
	return verify(file, s.unpacked, s.memberSum) == nil
}

// hasShape reports whether a file has the matrix's size line, and after it as many lines
// as that announces.
func (s Source) hasShape(file string) bool {
	f, err := os.Open(file)
	if err != nil {
		return false
	}
	defer f.Close()
	r := bufio.NewReaderSize(f, 64<<10)
	line := []byte("%")
	for err == nil && bytes.HasPrefix(line, []byte("%")) {
		line, err = r.ReadSlice('\n')
	}
	if string(bytes.TrimSpace(line)) != s.sizeLine {
		return false
	}
	var lines lineCounter
	_, err = io.Copy(&lines, r)
	return err == nil && strings.HasSuffix(s.sizeLine, " "+strconv.Itoa(int(lines)))
}

type lineCounter int

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte{'\n'}))
	return len(p), nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// samePrefix reports whether two files have size bytes at least, and agree in them.
func samePrefix(a, b string, size int64) bool {
	var files [2]*os.File
	for i, name := range []string{a, b} {
		f, err := os.Open(name)
		if err != nil {
			return false
		}
		defer f.Close()
		files[i] = f
	}
	var chunks [2][64 << 10]byte
	for size > 0 {
		n := min(size, int64(len(chunks[0])))
		for i, f := range files {
			if _, err := io.ReadFull(f, chunks[i][:n]); err != nil {
				return false
			}
		}
		size -= n
		if !bytes.Equal(chunks[0][:n], chunks[1][:n]) {
			return false
		}
	}
	return true
}
