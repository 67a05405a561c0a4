package harness

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/gompbench/gompbench/internal/base/version"
)

// A process is a worker, as its parent sees it.
type process struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  chan reply // closed when the worker's output ends
	timeout  time.Duration
	warn     func(string)
	evict    func() // has the other workers yield their devices
	printed  transcript
}

func (h *Harness) start() (*process, error) {
	self, err := version.Executable()
	if err != nil {
		return nil, fmt.Errorf("not measured: %w", err)
	}
	p := &process{cmd: exec.Command(self), replies: make(chan reply), timeout: cmp.Or(h.Timeout, time.Minute), warn: h.Warn} //nolint:noctx // stop ends it
	if emulator := os.Getenv(emulatorVariable); emulator != "" {
		p.cmd = exec.Command(emulator, self) //nolint:noctx // likewise
	}
	p.cmd.Env = append(os.Environ(), workerVariable+"=1")
	if p.requests, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.cmd.Stderr = p.cmd.Stdout
	if err := p.cmd.Start(); err != nil {
		return nil, fmt.Errorf("starting a worker: %w", err)
	}
	go p.listen(output)
	h.workers = append(slices.DeleteFunc(h.workers, (*process).ended), p)
	p.evict = func() {
		for _, other := range h.workers {
			if other != p && !other.ended() {
				_, _ = other.exchange(request{Op: opYield}) // a failure shows in its next call
			}
		}
	}
	return p, nil
}

func (p *process) listen(output io.Reader) {
	defer close(p.replies)
	lines := bufio.NewReaderSize(output, 64<<10)
	for {
		line, _, err := lines.ReadLine()
		if err != nil {
			return
		}
		var r reply
		if text, marked := bytes.CutPrefix(line, []byte(replyMark)); marked && json.Unmarshal(text, &r) == nil {
			p.replies <- r
		} else if text, marked := bytes.CutPrefix(line, []byte("warning: ")); marked {
			p.replies <- reply{Working: true, Err: string(text)}
			p.printed.add(string(line))
		} else {
			p.printed.add(string(line))
		}
	}
}

func (p *process) ended() bool { return p.cmd.ProcessState != nil }

// call has the worker serve a request, if need be with a device that another one holds.
func (p *process) call(req request) (reply, error) {
	r, err := p.exchange(req)
	if r.Busy {
		p.evict()
		r, err = p.exchange(req)
	}
	if text := p.printed.String(); err != nil && text != "" {
		err = fmt.Errorf("%w; it printed: %s", err, text)
	}
	return r, err
}

// exchange sends a request, and waits for as long as the worker gets blocks done.
func (p *process) exchange(req request) (reply, error) {
	_ = json.NewEncoder(p.requests).Encode(req) // if the worker has died, the replies end
	// Silence is counted in ticks, so that time spent suspended, as by Ctrl-Z, is not taken for it.
	const patience = 4
	ticker := time.NewTicker(p.timeout / patience)
	defer ticker.Stop()
	for silence := 0; ; {
		select {
		case r, alive := <-p.replies:
			switch silence = -1; { // a part of this tick has passed
			case !alive:
				p.stop()
				return r, p.causeOfDeath()
			case !r.Working && r.Err != "":
				return r, errors.New(r.Err)
			case !r.Working:
				return r, nil
			case r.Err != "" && p.warn != nil:
				p.warn(r.Err)
			}
		case <-ticker.C:
			if silence++; silence == patience {
				p.stop()
				return reply{}, fmt.Errorf("hung: no block finished in %v (see --timeout)", p.timeout)
			}
		}
	}
}

var errKilled = errors.New("signal: killed, as the system does when memory runs out")

func (p *process) causeOfDeath() error {
	cause := cmp.Or(p.printed.crash(), p.cmd.ProcessState.String())
	if cause == "signal: killed" {
		return fmt.Errorf("crashed: %w", errKilled)
	}
	return fmt.Errorf("crashed: %s", cause)
}

// stop lets the worker close its codecs, and kills it if it does not.
func (p *process) stop() {
	if p.ended() {
		return
	}
	_ = p.requests.Close()
	defer time.AfterFunc(2*exitGrace, func() { _ = p.cmd.Process.Kill() }).Stop()
	for range p.replies { // they are of no use now
	}
	_ = p.cmd.Wait() // ProcessState has the outcome
}

func oneLine(err error) string { return strings.Join(strings.Fields(err.Error()), " ") }
