package gompbench_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gompbench/gompbench"

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(out), module+"/", "./")), "\n")
}

// The table is that of docs/architecture.md.
func TestImportsRunOneWay(t *testing.T) {
	allowed := map[string]string{
		"kernels": "", "synth": "", "results": "", "internal": "",
		"gompresso": "kernels", "codecs": "gompresso kernels", "datasets": "synth", "harness": "codecs results",
		"experiments": "harness datasets codecs results", "plots": "results",
	}
	folder := func(path string) string { return strings.Split(path, "/")[1] }
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		from := paths[0]
		if from == module || strings.HasPrefix(from, "./cmd/") || slices.Contains([]string{"./internal/cli", "./internal/samples", "./kernels/internal/kerneltest"}, from) {
			continue // the commands, and what only tests use
		}
		others, known := allowed[folder(from)]
		for _, to := range paths[1:] {
			helper := strings.HasPrefix(to, "./internal/") && to != "./internal/cli" && to != "./internal/samples"
			if !known || strings.HasPrefix(to, "./") && !helper && (folder(to) == "internal" || !slices.Contains(strings.Fields(others+" "+folder(from)), folder(to))) {
				t.Errorf("%s imports %s", from, to)
			}
		}
	}
}

func TestTheLibraryIsLight(t *testing.T) {
	for _, path := range goList(t, "-deps", "-f", "{{if or .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}", "./gompresso") {
		if path != "golang.org/x/sys/cpu" && !strings.HasPrefix(path, "./gompresso") && (!strings.HasPrefix(path, "./kernels") || path == "./kernels/opencl") {
			t.Errorf("it pulls in %s", path)
		}
	}
}
