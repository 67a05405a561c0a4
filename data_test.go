//go:build unix

package gompbench_test

import (
	"os"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func TestOfflineRunsOnSyntheticDataAndSaysSo(t *testing.T) {
	u := newUser(t)
	u.write(".cache/enwik9-head", []byte("damaged"))
	u.run("gompbench run fig09b"+tiny, ".cache/enwik9-head is damaged", "GOPROXY=off", "the wiki data is generated",
		"data fetch enwik9")
	seen := map[string]bool{}
	for _, r := range u.records("results/latest") {
		seen[r.Dataset.Name] = true
	}
	if len(seen) != 2 || !seen["wiki-like"] || !seen["hollywood-like"] {
		t.Error(seen)
	}
}

func TestRealDataIsNotReplacedWhenAskedFor(t *testing.T) {
	u := newUser(t)
	for _, command := range []string{"data fetch", "bench", "figures --wiki"} {
		u.run("fails gompbench "+command+" enwik9-head", "enwik9-head was not fetched", "GOPROXY=off")
	}
	u.run(`mkdir proxy; export PROXY="file://$PWD/proxy"; fails gompbench data fetch enwik9-head`,
		"/proxy/github.com/ulikunitz/xz/")
	u.run("fails gompbench data fetch enwik9-head --archive text; test ! -e .cache/enwik9-head", "the SHA-256 is")
}

func TestMakeBenchWorksOffline(t *testing.T) {
	u := newUser(t)
	samples.Tool(t, "make")
	makefile, err := os.ReadFile("Makefile")
	if err != nil {
		t.Fatal(err)
	}
	u.write("Makefile", makefile)
	u.run(`unset MAKEFLAGS WIKI MATRIX FILES; mkdir bin; cp "$(command -v gompbench)" bin; `+
		`make -s -o build bench FLAGS="--size 9k`+brief+`"`, "note: the wiki data is generated",
		"wiki-like (generated)", "hollywood-like (generated)")
	u.run("make -n -o build data", "data fetch enwik9 hollywood-2009")
}

func TestSynthHollywood(t *testing.T) {
	newUser(t).run("gompbench synth --kind hollywood --size 9k >m; head -5 m", "%%MatrixMarket", "\n1 1\n2 1\n")
}
