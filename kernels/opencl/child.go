package opencl

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/gompbench/gompbench/kernels"
)

// This file is the child's side of a trial. isolate.go is the parent's.

const (
	// childVariable is set in the environment of a child.
	childVariable = "GOMPBENCH_OPENCL_TRIAL"

	// These begin the child's two lines on standard output, to which a driver may also write.
	openedMark = "\ngompbench trial: opened"
	resultMark = "\ngompbench trial: result "
)

// A trial asks a child to build one program and to run its self-test.
type trial struct {
	Device     int
	DeviceName string

	Source, BuildOptions string
	Warps                int

	Coding   kernels.Coding
	Strategy kernels.Strategy
	Copy     Copy
	File     string

	BlockSize, LeastBlockSize int
}

// A trialResult is the answer of a child that has survived.
type trialResult struct {
	Log     string // of the build
	Failure string // empty after a pass
	Kind    int    // the index in failureKinds of the error that Failure wraps, or -1
}

// failureKinds are the errors that the parent tells apart.
var failureKinds = []error{ErrBusy, ErrMemory, errWidth, errLockstep}

// A childFailure is an error that was returned in a child.
type childFailure struct{ trialResult }

func (f childFailure) Error() string { return f.Failure }

func (f childFailure) Is(kind error) bool {
	return f.Kind >= 0 && f.Kind == slices.Index(failureKinds, kind)
}

// serveIfChild returns at once, unless this process was started for a trial. It then runs the trial and exits.
func serveIfChild() {
	if os.Getenv(childVariable) == "" {
		return
	}
	// A Ctrl-C reaches the whole process group. If it ended the child, that would pass for a crash of the driver.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	var t trial
	if json.NewDecoder(os.Stdin).Decode(&t) != nil {
		os.Exit(1)
	}
	// The input ends when the parent does, even if the parent is killed.
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error also means that the parent is gone
		os.Exit(1)
	}()

	var log strings.Builder
	err := t.run(&log)
	r := trialResult{Log: log.String()}
	if err != nil {
		r.Failure = err.Error()
		r.Kind = slices.IndexFunc(failureKinds, func(kind error) bool { return errors.Is(err, kind) })
	}
	fmt.Print(resultMark)
	_ = json.NewEncoder(os.Stdout).Encode(r) // only the parent could be told of a failure
	os.Exit(0)                               // which frees the device
}

func (t trial) run(log io.Writer) error {
	all, err := Devices()
	if err != nil {
		return err
	}
	if t.Device >= len(all) || all[t.Device].Name != t.DeviceName {
		return errors.New("the child process sees different devices")
	}
	b, err := newBackend(all[t.Device], Options{})
	if err != nil {
		return err
	}
	b.isolated, b.log, b.minSelfTestSize = false, log, t.LeastBlockSize
	b.variants = []kernelVariant{{options: t.BuildOptions, warps: t.Warps}}
	b.edit = func(string) string { return t.Source }
	if err := b.connect(); err != nil {
		return err
	}
	fmt.Println(openedMark)
	key := programKey{coding: t.Coding, strategy: t.Strategy, copy: t.Copy, file: t.File}
	return b.buildAndSelfTest(key, t.BlockSize)
}
