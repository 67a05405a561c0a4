package harness

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	ps "github.com/shirou/gopsutil/v4/process"
)

// NewWorkDir makes a folder for inputs and compressed streams under the system's temporary
// one. They can be gigabytes, so it also removes those that killed runs left behind.
func NewWorkDir() (string, error) {
	prefix := "gompbench-" + strings.NewReplacer("/", "", `\`, "").Replace(ThisMachine().Host) + "-"
	entries, _ := os.ReadDir(os.TempDir()) // if it is unusable, MkdirTemp says so
	for _, e := range entries {
		var pid, unique int64
		if rest, ours := strings.CutPrefix(e.Name(), prefix); ours && e.IsDir() {
			if _, err := fmt.Sscanf(rest, "%d-%d.work", &pid, &unique); err != nil {
				continue
			}
			if alive, err := ps.PidExists(int32(pid)); !alive && err == nil {
				_ = os.RemoveAll(filepath.Join(os.TempDir(), e.Name())) // it may be another user's
			}
		}
	}
	return os.MkdirTemp("", fmt.Sprintf("%s%d-*.work", prefix, os.Getpid()))
}
