package opencl

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/gompbench/gompbench/kernels/opencl/internal/cl"
)

func TestACachedBuildLoadsUnlessItIsDamaged(t *testing.T) {
	b := backend(t, Options{})
	p, err := b.build(probeKey)
	if err != nil {
		t.Fatal(err)
	}
	defer p.release()
	path := filepath.Join(t.TempDir(), "new folder", "build")
	saveBuild(cachedBuild(path), p.id)
	id := b.loadBuild(cachedBuild(path), p.variant.options)
	if id == 0 {
		t.Fatal("the saved build does not load")
	}
	cl.ReleaseProgram(id)

	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	content[len(content)-1]++
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	if b.loadBuild(cachedBuild(path), p.variant.options) != 0 {
		t.Error("a damaged build was loaded")
	}
}
