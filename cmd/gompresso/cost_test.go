package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/synth"
)

func TestEachSmallFileAllocatesLittle(t *testing.T) {
	const files = 200
	data := synth.Wiki(2000, 1)
	// cost returns the bytes that one run over a folder allocates.
	cost := func(s settings, dir string) int64 {
		var before, after runtime.MemStats
		s.suffix, s.recursive, s.quiet, s.force = defaultSuffix, true, true, true
		runtime.ReadMemStats(&before)
		if err := s.run([]string{dir}); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return int64(after.TotalAlloc - before.TotalAlloc)
	}
	dir := t.TempDir()
	for i := range files {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i)), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for i, s := range []settings{{}, {decompress: true}, {test: true}} {
		// The least of a few runs leaves out the tables, which the first one makes.
		if each := min(cost(s, dir), cost(s, dir), cost(s, dir)) / files; each > 8<<10 && !poolsLoseValues() {
			t.Errorf("run %d allocates %d bytes for each file", i, each)
		}
	}
}

// poolsLoseValues reports whether a sync.Pool drops values at random, as it does under the race detector.
func poolsLoseValues() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
