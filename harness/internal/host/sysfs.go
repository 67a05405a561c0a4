package host

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A tree holds Linux's /proc and /sys.
type tree struct{ fs.FS }

var root = tree{os.DirFS("/")}

// text returns a file's contents, or "" if there is no such file.
func (t tree) text(elements ...string) string {
	content, _ := fs.ReadFile(t, path.Join(elements...))
	return strings.TrimSpace(string(content))
}

// number returns a file's number, or 0.
func (t tree) number(elements ...string) int64 {
	n, _ := strconv.ParseInt(t.text(elements...), 10, 64)
	return n
}

func (t tree) eachCPU(pattern string) []string {
	names, _ := fs.Glob(t, "sys/devices/system/cpu/cpu[0-9]*/"+pattern) // the pattern is valid
	return names
}

// cache returns the size of the largest last-level cache, from the files that the kernel's
// Documentation/ABI/testing/sysfs-devices-system-cpu describes. An index is not a level, and the first CPU may have
// a smaller cache than another.
func (t tree) cache() (size int64) {
	var last int64
	for _, dir := range t.eachCPU("cache/index*") {
		level := t.number(dir, "level")
		if level < last || t.text(dir, "type") == "Instruction" {
			continue
		}
		if level > last {
			last, size = level, 0
		}
		kib, _ := strconv.ParseInt(strings.TrimSuffix(t.text(dir, "size"), "K"), 10, 64) // firmware may not give it
		size = max(size, kib<<10)
	}
	return size
}

// coreKinds lists the kinds of core. Intel's two kinds have a device each; others differ in their scheduler capacity.
func (t tree) coreKinds() (kinds []string) {
	fast, slow := t.text("sys/devices/cpu_core/cpus"), t.text("sys/devices/cpu_atom/cpus")
	if fast != "" && slow != "" {
		return []string{"performance CPUs " + fast, "efficiency CPUs " + slow}
	}
	count := map[int64]int{}
	for _, file := range t.eachCPU("cpu_capacity") {
		count[t.number(file)]++
	}
	for _, capacity := range slices.Backward(slices.Sorted(maps.Keys(count))) {
		kinds = append(kinds, fmt.Sprint(count[capacity], " of capacity ", capacity))
	}
	return kinds
}
