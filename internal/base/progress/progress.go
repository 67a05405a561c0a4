// Package progress shows how far long work has come: a bar with the time left on a
// terminal, and plain lines anywhere else.
package progress

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether a stream is a terminal.
func IsTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// A Meter follows one piece of work. It is not safe for concurrent use.
type Meter struct {
	out         io.Writer
	bar         *progressbar.ProgressBar // nil until it is shown
	terminal    bool
	bytes       bool
	label       string
	done, total int64
	start, next time.Time
	resumed     int64
}

const (
	quietStart   = 700 * time.Millisecond // short work shows nothing
	lineInterval = 10 * time.Second
)

// New returns a Meter for work of the given total, in any unit.
func New(out io.Writer, label string, total int64) *Meter {
	now := time.Now()
	return &Meter{
		out: out, terminal: IsTerminal(out), label: label, total: total,
		start: now, next: now.Add(lineInterval),
	}
}

// NewBytes returns a Meter that also shows the rate. total is -1 if unknown, and done
// is what an earlier attempt has finished.
func NewBytes(out io.Writer, label string, done, total int64) *Meter {
	m := New(out, label, total)
	m.bytes, m.done, m.resumed = true, done, done
	return m
}

// Describe names the step that begins.
func (m *Meter) Describe(label string) {
	m.label = label
	if !m.terminal {
		m.line()
	} else if m.bar != nil {
		m.bar.Describe(label)
	}
}

// Add counts finished work.
func (m *Meter) Add(n int64) {
	m.done += n
	switch {
	case !m.terminal:
		if time.Now().After(m.next) {
			m.line()
		}
		return
	case time.Since(m.start) < quietStart:
		return
	case m.bar == nil:
		m.bar = progressbar.NewOptions64(m.total,
			progressbar.OptionSetWriter(m.out),
			progressbar.OptionSetDescription(m.label),
			progressbar.OptionShowBytes(m.bytes),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetWidth(20),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	m.bar.Describe(m.label + m.timeLeft())
	if m.total > 0 {
		_ = m.bar.Set64(min(m.done, m.total-1)) // a display that fails must not stop the work
	} else {
		_ = m.bar.Set64(m.done)
	}
}

// Write counts bytes, for use with [io.TeeReader] or [io.MultiWriter].
func (m *Meter) Write(p []byte) (int, error) {
	m.Add(int64(len(p)))
	return len(p), nil
}

// Printf prints a line above the bar.
func (m *Meter) Printf(format string, args ...any) {
	m.Clear()
	fmt.Fprintf(m.out, format+"\n", args...)
}

// Clear removes the bar until more work is counted.
func (m *Meter) Clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

func (m *Meter) line() {
	m.next = time.Now().Add(lineInterval)
	if m.total > 0 {
		fmt.Fprintf(m.out, "%3d%% %s%s\n", 100*min(m.done, m.total)/m.total, m.label, m.timeLeft())
	} else {
		fmt.Fprintf(m.out, "%s: %d MB\n", m.label, m.done/1e6)
	}
}

func (m *Meter) timeLeft() string {
	if m.total <= m.done || m.done == m.resumed {
		return ""
	}
	left := float64(time.Since(m.start)) * float64(m.total-m.done) / float64(m.done-m.resumed)
	return fmt.Sprintf(" (%v left)", time.Duration(left).Round(time.Second))
}
