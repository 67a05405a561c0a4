package worker

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// newSlab maps at least size bytes. Large slabs ask for huge pages, for every codec alike. They are much quicker to
// touch, and they make a speed depend less on where the system puts the pages.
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
func residentPeak() int64 { return statusBytes("VmHWM:") }

// residentWithFiles returns the present value of what [residentPeak] is the peak of.
func residentWithFiles() int64 { return statusBytes("VmRSS:") }

// resident returns the memory that the process holds now, less the files that it shares.
func resident() int64 { return statusBytes("RssAnon:") }

func statusBytes(key string) (bytes int64) {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), key)
	_, _ = fmt.Sscan(rest, &bytes) // 0 says that it is unknown
	return bytes << 10
}
