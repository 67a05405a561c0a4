package host

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
)

// Docker, Kubernetes and Slurm set their limits in control groups. The files are those of the
// kernel's Documentation/admin-guide: cgroup-v2.rst, and cgroup-v1/ for the older names.

// MemoryLeft returns the bytes that the process's control groups still allow, or +Inf.
func MemoryLeft() float64 { return root.memoryLeft() }

// CPUQuota returns how many processors' worth of time they allow, or 0 if there is no limit.
func CPUQuota() float64 { return root.cpuQuota() }

// groups returns the folder of each group whose limits apply: the process's own, and all above it.
// A container may see its own group as the top one.
func (t tree) groups(controller string) (dirs []string) {
	for line := range strings.Lines(t.text("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		mount := "sys/fs/cgroup"
		if slices.Contains(strings.Split(fields[1], ","), controller) {
			mount += "/" + controller
		} else if fields[1] != "" {
			continue
		}
		for dir := path.Clean("/" + fields[2]); dir != "/"; dir = path.Dir(dir) {
			dirs = append(dirs, mount+dir)
		}
		dirs = append(dirs, mount)
	}
	return dirs
}

func (t tree) memoryLeft() float64 {
	left := math.Inf(1)
	for _, dir := range t.groups("memory") {
		stat := map[string]int64{}
		for line := range strings.Lines(t.text(dir, "memory.stat")) {
			var key string
			var value int64
			_, _ = fmt.Sscan(line, &key, &value) // a missing value is 0
			stat[key] = value
		}
		// Cached files count as used, but the kernel frees them when memory is needed.
		cached := max(stat["active_file"]+stat["inactive_file"], stat["total_active_file"]+stat["total_inactive_file"])
		used := max(t.number(dir, "memory.current")+t.number(dir, "memory.usage_in_bytes")-cached, 0)
		limits := []int64{
			t.number(dir, "memory.max"),
			t.number(dir, "memory.high"), // above this a group is slowed down, though not killed
			t.number(dir, "memory.limit_in_bytes"),
			stat["hierarchical_memory_limit"],
		}
		for _, limit := range limits {
			if limit > 0 {
				left = min(left, float64(max(limit-used, 0)))
			}
		}
	}
	return left
}

func (t tree) cpuQuota() (least float64) {
	for _, dir := range t.groups("cpu") {
		quota, period := t.number(dir, "cpu.cfs_quota_us"), t.number(dir, "cpu.cfs_period_us")
		_, _ = fmt.Sscan(t.text(dir, "cpu.max"), &quota, &period) // "max" sets nothing
		if share := float64(quota) / float64(period); quota > 0 && period > 0 && (least == 0 || share < least) {
			least = share
		}
	}
	return least
}
