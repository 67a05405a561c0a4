package datasets

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
)

// Join copies inputs, one after another, into one file in dir. The result's Files has the size of
// each, so that they can be compressed separately. If limit is not 0 it takes only that many bytes.
func Join(inputs []*Data, name string, limit int64, dir string) (*Data, error) {
	f, err := os.CreateTemp(dir, "joined")
	if err != nil {
		return nil, err
	}
	joined, out := &Data{Name: name, Path: f.Name(), identified: true}, bufio.NewWriterSize(f, 1<<20)
	var whole int64
	for _, d := range inputs {
		whole += max(d.Size, d.Whole)
		size := d.Size
		if limit > 0 {
			size = min(size, limit-joined.Size)
		}
		if size == 0 || err != nil {
			continue
		}
		err = d.copyTo(out, size)
		joined.Size, joined.Files = joined.Size+size, append(joined.Files, size)
		joined.holdsGenerated = joined.holdsGenerated || d.Generated()
	}
	err = errors.Join(err, out.Flush(), f.Close())
	if err != nil {
		return nil, fmt.Errorf("joining %s: %w", name, err)
	}
	if whole > joined.Size {
		joined.Whole = whole
	}
	return joined, nil
}

func (d *Data) copyTo(w io.Writer, size int64) error {
	if d.Path == "" {
		content, err := d.generate()
		if err == nil {
			_, err = w.Write(content[:size])
		}
		return err
	}
	f, err := os.Open(d.Path)
	if err != nil {
		return err
	}
	defer f.Close()
	// Hiding the writer's ReadFrom keeps small files in its buffer.
	n, err := io.CopyBuffer(struct{ io.Writer }{w}, io.LimitReader(f, size), make([]byte, min(size, 1<<20)))
	if err == nil && n < size {
		return fmt.Errorf("%s has changed: it has %d bytes, not %d", d.Name, n, size)
	}
	return err
}
