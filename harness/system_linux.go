package harness

import (
	"fmt"
	"math"
	"os"
	"path"
	"strings"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// newSlab maps at least size bytes. Large slabs ask for huge pages, which for every codec
// alike are many times quicker to touch, and leave less to the luck of page placement.
func newSlab(size int) []byte {
	if size >= hugePage {
		size = (size + hugePage - 1) &^ (hugePage - 1)
	}
	slab, err := unix.Mmap(-1, 0, max(size, 1), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		panic(fmt.Sprintf("no memory for %d bytes: %v", size, err)) // as make would
	}
	_ = unix.Madvise(slab, unix.MADV_HUGEPAGE) // without them it is only slower
	return slab
}

func freeSlab(slab []byte) { _ = unix.Munmap(slab) }

// residentPeak returns the most memory that the process has had, in bytes. That of
// getrusage would start from the parent's.
func residentPeak() (bytes int64) {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(rest, &bytes) // 0 says that it is unknown
	return bytes << 10
}

// containerLimit returns the lowest memory limit of the process's control groups, as
// Docker and Slurm set them.
func containerLimit() float64 {
	limit := math.Inf(1)
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		for dir := path.Clean("/" + fields[2]); ; dir = path.Dir(dir) {
			for _, name := range []string{"memory.max", "memory.limit_in_bytes"} {
				var bytes float64
				text, _ := os.ReadFile(path.Join("/sys/fs/cgroup", fields[1], dir, name))
				if _, err := fmt.Sscan(string(text), &bytes); err == nil {
					limit = min(limit, bytes)
				}
			}
			if dir == "/" {
				break
			}
		}
	}
	return limit
}
