package harness

import (
	"fmt"
	"os"

	"github.com/gompbench/gompbench/internal/base/checksum"
)

// A record names its input and its codec's files by their contents. Workers read them by their paths,
// where a user may put something else at any time.

func changedError(what string) error {
	return fmt.Errorf("not measured: %s changed during the run", what)
}

// A source is a file, or its start, as a record describes it.
type source struct {
	path, sha256 string
	size         int64 // 0 for the whole file
}

func sourcesOf(c Case) []source {
	sources := []source{{c.Input.Path, c.Input.Dataset.SHA256, c.Input.Dataset.Size}}
	if a := c.Spec.Adapter(); a.Plugin() != "" {
		sources = append(sources, source{a.Plugin(), a.Code(), 0})
	}
	for path, sum := range c.Spec.Files() {
		sources = append(sources, source{path, sum, 0})
	}
	return sources
}

func (s source) intact() bool {
	if s.size == 0 {
		sum, _ := checksum.File(s.path)
		return sum == s.sha256
	}
	sum, err := checksum.Prefix(s.path, s.size)
	return err == nil && (sum == s.sha256 || s.sha256 == "")
}

// watched is the state of some cases' files before they were measured.
type watched struct {
	before map[source]os.FileInfo
	intact map[source]bool // afterwards, once known
}

func watchFiles(cases []Case) watched {
	w := watched{map[source]os.FileInfo{}, map[source]bool{}}
	for _, c := range cases {
		for _, s := range sourcesOf(c) {
			w.before[s], _ = os.Stat(s.path) // a file that is gone is not intact
		}
	}
	return w
}

// changed fails if a trial's files are not what its record says. A file that was only touched
// may have been changed and changed back, which is enough to excuse a failure.
func (w watched) changed(t *trial) error {
	for _, s := range sourcesOf(t.Case) {
		if _, known := w.intact[s]; !known {
			w.intact[s] = s.intact()
		}
		now, _ := os.Stat(s.path)
		touched := !os.SameFile(now, w.before[s]) || !now.ModTime().Equal(w.before[s].ModTime())
		if !w.intact[s] || touched && t.err != nil {
			return changedError(s.path)
		}
	}
	return nil
}
