package program

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/gompbench/gompbench/internal/base/version"
)

const (
	roleVariable = "GOMPBENCH_HELPER"
	cleanerRole  = "cleaner"
	gaugeRole    = "gauge"

	// EmulatorVariable names a program that runs this one, which is built for another processor.
	EmulatorVariable = "GOMPBENCH_EMULATOR"
)

// If this process was started as a helper, it does that job and exits. Doing so in init, before most
// other packages are set up, keeps the process small.
func init() {
	switch role := os.Getenv(roleVariable); {
	case role == cleanerRole && len(os.Args) == 2:
		serveAsCleaner(os.Args[1])
		os.Exit(0)
	case role == gaugeRole && len(os.Args) > 3:
		os.Exit(serveAsGauge(os.Args[1], os.Args[2], os.Args[3:]))
	}
}

// helper returns a command that starts this executable in a role.
func helper(role string, args ...string) (*exec.Cmd, error) {
	self, err := version.Executable()
	if err != nil {
		return nil, err
	}
	if emulator := os.Getenv(EmulatorVariable); emulator != "" {
		self, args = emulator, append([]string{self}, args...)
	}
	cmd := exec.Command(self, args...) //nolint:noctx // its runner ends it
	cmd.Env = append(os.Environ(), roleVariable+"="+role)
	return cmd, nil
}

// A cleaner is a process that owns a runner's folder, and is told which process group is running.
// When its input ends, as it also does if the runner's process is killed, it kills that group and
// removes the folder. It has a group of its own, so a signal to the runner's group spares it.
type cleaner struct {
	cmd    *exec.Cmd
	groups io.WriteCloser // its input: one process group ID per line
}

func startCleaner(parent string) (w *cleaner, folder string, err error) {
	cmd, err := helper(cleanerRole, parent)
	if err != nil {
		return nil, "", err
	}
	cmd.SysProcAttr = ownGroup(false)
	groups, err := cmd.StdinPipe()
	if err != nil {
		return nil, "", err
	}
	answer, err := cmd.StdoutPipe()
	if err != nil {
		return nil, "", err
	}
	if err := cmd.Start(); err != nil {
		return nil, "", err
	}
	w = &cleaner{cmd, groups}
	var path []byte // a path need not be UTF-8
	if err := json.NewDecoder(answer).Decode(&path); err != nil {
		w.stop()
		return nil, "", fmt.Errorf("no temporary folder could be made in %s; set TMPDIR to a writable folder",
			parent)
	}
	return w, string(path), nil
}

// watch names the process group that is running, or 0 for none.
func (w *cleaner) watch(group int) { _, _ = fmt.Fprintln(w.groups, group) }

func (w *cleaner) stop() {
	_ = w.groups.Close()
	_ = w.cmd.Wait() // it has nothing to report
}

func serveAsCleaner(parent string) {
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	folder, err := os.MkdirTemp(parent, "gompbench-command")
	if err != nil {
		return
	}
	_ = json.NewEncoder(os.Stdout).Encode([]byte(folder)) // if the runner is gone, the input ends
	group := 0
	for groups := bufio.NewScanner(os.Stdin); groups.Scan(); {
		group, _ = strconv.Atoi(groups.Text())
	}
	if group > 0 {
		killGroup(group)
	}
	// A process that is dying may still add a file.
	for end := time.Now().Add(grace); os.RemoveAll(folder) != nil && time.Now().Before(end); {
		time.Sleep(10 * time.Millisecond)
	}
}

// serveAsGauge runs a program, writes its peak memory to a file, and returns its exit code. Linux
// starts the peak of a child at that of its parent, so the parent has to be this small process and
// not one that holds the input.
func serveAsGauge(peakFile, path string, args []string) int {
	_ = os.Unsetenv(roleVariable)
	cmd := &exec.Cmd{Path: path, Args: args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	peak, err := runForPeak(cmd)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	_ = os.WriteFile(peakFile, strconv.AppendInt(nil, peak, 10), 0o600) // without it the peak is unknown
	return 0
}
