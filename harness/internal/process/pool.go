package process

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/gompbench/gompbench/harness/internal/protocol"
	"github.com/gompbench/gompbench/internal/base/program"
	"github.com/gompbench/gompbench/internal/base/version"
)

// EmulatorVariable names a program that runs this one, which is built for another processor.
const EmulatorVariable = program.EmulatorVariable

// A Pool starts workers and tracks them, so that they can take turns at a device. It is safe for concurrent use.
type Pool struct {
	timeout time.Duration
	warn    func(string)

	mu      sync.Mutex
	workers []*Process
	warned  map[string]bool
}

// NewPool returns a pool whose workers may take timeout over one block. warn may be nil. It is called with
// each of their warnings once, and is never called concurrently.
func NewPool(timeout time.Duration, warn func(string)) *Pool {
	return &Pool{timeout: timeout, warn: warn, warned: map[string]bool{}}
}

// Start starts a worker, which is this same program.
func (pool *Pool) Start() (*Process, error) {
	self, err := version.Executable()
	if err != nil {
		return nil, fmt.Errorf("not measured: %w", err)
	}
	command := []string{self}
	if emulator := os.Getenv(EmulatorVariable); emulator != "" {
		command = []string{emulator, self}
	}
	p := &Process{pool: pool, replies: make(chan protocol.Reply)}
	p.cmd = exec.Command(command[0], command[1:]...) //nolint:noctx // Stop ends it
	p.cmd.Env = append(os.Environ(), protocol.WorkerVariable+"=1")
	p.requests, err = p.cmd.StdinPipe()
	if err != nil {
		return nil, startError(err)
	}
	output, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, startError(err)
	}
	p.cmd.Stderr = p.cmd.Stdout
	if err := p.cmd.Start(); err != nil {
		return nil, startError(err)
	}
	go p.listen(output)
	pool.mu.Lock()
	defer pool.mu.Unlock()
	pool.workers = append(pool.workers, p)
	return p, nil
}

// ErrNoRoom is wrapped by the error for a worker that the machine's limits keep from starting.
var ErrNoRoom = errors.New("not measured: the machine's limits allow no further process")

func startError(err error) error {
	for _, limit := range []error{syscall.EMFILE, syscall.ENFILE, syscall.EAGAIN, syscall.ENOMEM} {
		if errors.Is(err, limit) {
			return fmt.Errorf("%w (%w); see ulimit -a", ErrNoRoom, err)
		}
	}
	return fmt.Errorf("starting a worker: %w", err)
}

// Running returns the workers that have not ended.
func (pool *Pool) Running() []*Process {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	pool.workers = slices.DeleteFunc(pool.workers, func(p *Process) bool { return p.ended.Load() })
	return slices.Clone(pool.workers)
}

// evictAllBut has the other workers yield their devices.
func (pool *Pool) evictAllBut(p *Process) {
	for _, other := range pool.Running() {
		if other != p {
			_, _ = other.exchange(protocol.Request{Op: protocol.Yield}) // a failure shows in its next call
		}
	}
}

func (pool *Pool) warnOnce(text string) {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	if pool.warn != nil && !pool.warned[text] {
		pool.warned[text] = true
		pool.warn(text)
	}
}
