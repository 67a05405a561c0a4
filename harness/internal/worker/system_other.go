//go:build !linux

package worker

func newSlab(size int) []byte { return make([]byte, size) }

func freeSlab([]byte) {}

// Only on Linux is the peak of memory reported.
func residentPeak() int64 { return 0 }

func resident() int64 { return 0 }

func residentWithFiles() int64 { return residentPeak() }
