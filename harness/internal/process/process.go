// Package process is the parent's side of the workers. pool.go starts them, process.go sends one its
// requests and notices when it crashes or hangs, and transcript.go keeps what it prints.
package process

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gompbench/gompbench/harness/internal/protocol"
)

// A Process is a worker, as its parent sees it.
type Process struct {
	pool     *Pool
	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  chan protocol.Reply // closed when the worker's output ends
	printed  transcript
	turn     sync.Mutex // held during a request, and while stopping
	ended    atomic.Bool
}

// listen reads the worker's output. It passes replies and warnings on, and keeps other lines for error messages.
func (p *Process) listen(output io.Reader) {
	defer close(p.replies)
	lines := bufio.NewReaderSize(output, 64<<10)
	for {
		line, _, err := lines.ReadLine()
		if err != nil {
			return
		}
		var r protocol.Reply
		text, isReply := bytes.CutPrefix(line, []byte(protocol.ReplyMark))
		if isReply && json.Unmarshal(text, &r) == nil {
			p.replies <- r
			continue
		}
		if text, isWarning := bytes.CutPrefix(line, []byte("warning: ")); isWarning {
			p.replies <- protocol.Reply{Working: true, Err: string(text)}
		}
		p.printed.add(string(line))
	}
}

// Call has the worker serve a request, and waits for the reply. If another worker holds the device
// that it needs, Call has the others release their devices and tries once more.
func (p *Process) Call(req protocol.Request) (protocol.Reply, error) {
	r, err := p.exchange(req)
	if r.Busy {
		p.pool.evictAllBut(p)
		r, err = p.exchange(req)
	}
	if text := p.printed.String(); err != nil && text != "" {
		err = fmt.Errorf("%w; it printed: %s", err, text)
	}
	return r, err
}

// exchange sends a request, and waits for the reply for as long as the worker sends heartbeats.
func (p *Process) exchange(req protocol.Request) (protocol.Reply, error) {
	p.turn.Lock()
	defer p.turn.Unlock()
	_ = json.NewEncoder(p.requests).Encode(req) // if the worker has died, the replies end
	// Silence is counted in ticks, so that time spent suspended, as by Ctrl-Z, does not count as a hang.
	const ticksPerTimeout = 4
	ticker := time.NewTicker(p.pool.timeout / ticksPerTimeout)
	defer ticker.Stop()
	for silence := 0; ; {
		select {
		case r, alive := <-p.replies:
			silence = -1 // a part of this tick has passed
			switch {
			case !alive:
				p.stop()
				return r, p.causeOfDeath()
			case !r.Working && r.Err != "":
				return r, errors.New(r.Err)
			case !r.Working:
				return r, nil
			case r.Err != "":
				p.pool.warnOnce(r.Err)
			}
		case <-ticker.C:
			silence++
			if silence == ticksPerTimeout {
				p.stop()
				return protocol.Reply{}, fmt.Errorf("%w in %v (see --timeout)", ErrHung, p.pool.timeout)
			}
		}
	}
}

// ErrHung is the cause of a failure if the worker got nothing done for too long.
var ErrHung = errors.New("hung: no block finished")

// ErrKilled is the cause of a failure if the worker was killed from outside.
var ErrKilled = errors.New("signal: killed, as the system does when memory runs out")

func (p *Process) causeOfDeath() error {
	cause := cmp.Or(p.printed.crash(), p.cmd.ProcessState.String())
	if cause == "signal: killed" {
		return fmt.Errorf("crashed: %w", ErrKilled)
	}
	return fmt.Errorf("crashed: %s", cause)
}

// Stop lets the worker close its codecs, and kills it if it does not.
func (p *Process) Stop() {
	p.turn.Lock()
	defer p.turn.Unlock()
	p.stop()
}

func (p *Process) stop() {
	if p.ended.Swap(true) {
		return
	}
	_ = p.requests.Close()
	defer time.AfterFunc(2*protocol.ExitGrace, func() { _ = p.cmd.Process.Kill() }).Stop()
	for range p.replies { //nolint:revive // it only drains replies that are of no use now
	}
	_ = p.cmd.Wait() // ProcessState has the outcome
}
