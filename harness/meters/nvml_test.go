package meters

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func TestWhereNVMLIsLookedFor(t *testing.T) {
	want := []string{"nvml.dll", `D:\Programs\NVIDIA Corporation\NVSMI\nvml.dll`}
	if got := nvmlNames("windows", `D:\Programs`); !slices.Equal(got, want) {
		t.Errorf("on Windows: %q", got)
	}
	if got := nvmlNames("windows", ""); !slices.Equal(got, want[:1]) {
		t.Errorf("without Program Files: %q", got)
	}
	mock := samples.SharedLibrary(t, mockNVML, "-DINIT=0", "-DPOWER=0", "-DENERGY=0")
	if _, err := openNVML(filepath.Join(t.TempDir(), "missing"), mock); err != nil {
		t.Errorf("the second name is not tried: %v", err)
	}
}
