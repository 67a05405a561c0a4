//go:build unix

package gompbench_test

import (
	"os"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

// mockBatchPlugin builds a batch plug-in that needs no device. Its faults 6 to 8 are impossible times.
func mockBatchPlugin(t *testing.T) string {
	t.Helper()
	source, err := os.ReadFile("codecs/testdata/batch.c")
	if err != nil {
		t.Fatal(err)
	}
	return samples.SharedLibrary(t, string(source), "-I", "codecs/plugin")
}

func TestAnImpossibleTimeFailsItsRow(t *testing.T) {
	newUser(t).run("fails gompbench bench --plugin "+mockBatchPlugin(t)+brief+"--codecs test.batch:fault=6..8 text",
		"impossible time 0s", "impossible time NaN", "impossible time 1h")
}

func TestABatchPluginRunsUnderTheFiguresTransfers(t *testing.T) {
	u := newUser(t)
	u.run("gompbench run fig13 fig14 --profile smoke --size 20k --energy-time 10us --backend go --plugin " +
		mockBatchPlugin(t) + brief + "--codecs test.batch,test.batch:block=5000:transfer=in")
	fig13, fig14 := u.read("results/latest/fig13.csv"), u.read("results/latest/fig14.csv")
	const chosen = "test.batch:block=5000:transfer=in,"
	contains(t, fig13, "test.batch:transfer=none,", "test.batch:transfer=in,", "test.batch:transfer=inout,", chosen)
	contains(t, fig14, "test.batch:transfer=inout,", chosen)
	if strings.Contains(fig14, "test.batch:transfer=none") || strings.Contains(fig13, "block=5000:transfer=none") {
		t.Errorf("a mode was not asked for:\n%s%s", fig13, fig14)
	}
}
