package datasets

import (
	"os/exec"
	"runtime"
	"time"

	ps "github.com/shirou/gopsutil/v4/process"
)

// runChild runs a command, and kills it and all that it has started when its context ends.
// It stays in our process group, so that an interrupt from the terminal reaches it.
func runChild(cmd *exec.Cmd) error {
	cmd.Cancel = func() error {
		started := descendants(&ps.Process{Pid: int32(cmd.Process.Pid)})
		err := cmd.Process.Kill()
		for _, p := range started {
			_ = p.Kill() // it may have ended
		}
		return err
	}
	cmd.WaitDelay, cmd.SysProcAttr = time.Second, dieWithParent()
	runtime.LockOSThread() // Linux sends the parent-death signal when the starting thread exits
	defer runtime.UnlockOSThread()
	return cmd.Run()
}

func descendants(p *ps.Process) (all []*ps.Process) {
	children, _ := p.Children() // having no children may be reported as an error
	for _, child := range children {
		all = append(append(all, child), descendants(child)...)
	}
	return all
}
