//go:build unix

package gompbench_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func manualsExperiment(t *testing.T, index int) string {
	return blocksOf(t, filepath.Join("docs", "experiments.md"), "toml")[index]
}

func TestTheManualsExperiment(t *testing.T) {
	u := newUser(t)
	u.write("nesting.toml", []byte(manualsExperiment(t, 0)))
	commands := strings.Split(blocksOf(t, filepath.Join("docs", "experiments.md"), "sh")[0], "\n")
	u.run(commands[0]+"\ntest ! -e results", "27 cases, estimated to take")
	u.run(commands[1]+brief, "27 records", "de-saves-rounds")

	rows := u.rows("results/latest/nesting.csv")
	if r := rows[len(rows)-1]; len(rows) != 27 || r["depth"] != "32" || r["block"] != "262144" ||
		r["strategy"] != "de" {
		t.Errorf("%d rows, the last of which is %v", len(rows), r)
	}
	claims := u.rows("results/latest/claims.csv")
	if c := claims[0]; len(claims) != 1 || c["claim"] != "de-saves-rounds" || c["verdict"] != "reproduced" ||
		c.number("ours") < 30 {
		t.Error(claims)
	}
	u.run("test -s plots/latest/nesting-speed.pdf; test -s plots/latest/nesting-speed.png")

	u.write("nesting.toml", []byte(strings.Replace(manualsExperiment(t, 0), "at_least = 10", "at_least = 40", 1)))
	u.run(commands[1]+brief+"--resume", "going on from 27 saved cases", "0 reproduced, 1 not reproduced")
	u.run("rm nesting.toml; gompbench plot --plots again; "+
		"cmp again/nesting-speed.svg plots/latest/nesting-speed.svg", "1 not reproduced")
}

func TestAnExperimentWithItsOwnDataAndPlugin(t *testing.T) {
	u := newUser(t)
	plugin := samples.SharedLibrary(t, `#include "rle.c"`, "-Icodecs/plugin", "-Iexamples/rle-c")
	u.write("study/mine.toml",
		[]byte("\uFEFF"+strings.NewReplacer("\n", "\r\n", "zstd", "s2", "/9", "", `precision = "3%"`, "").
			Replace(manualsExperiment(t, 1))))
	u.run("mkdir study/logs; cp text study/logs/monday.log; seq 5000 >study/logs/tuesday.log; cp " + plugin +
		" study/rle.so")

	const flags = " --samples 3 --sample-time 10us --threads 1 "
	u.run("gompbench run study/mine.toml --shard 1/2 --results a"+flags, "4 records")
	u.run("cd study/logs; gompbench run ../mine.toml --shard 2/2 --results ../../b"+flags, "4 records")
	u.run("rm -r study; gompbench merge a b; test -s plots/latest/mine.svg", "faster-than-s2")
	for _, r := range u.rows("results/latest/mine.csv") {
		relative := r.number("decompress_relative")
		if !strings.HasPrefix(r["dataset"], "logs/") || r["baseline"] != "lz4" ||
			(relative == 1) != (r["codec"] == "lz4") ||
			r.number("decompress_relative_low") > relative ||
			r.number("compress_relative_high") <= 0 {
			t.Error(r)
		}
	}
	u.run("gompbench compare a results/latest", "4 records have no partner")
}

func TestAMistakeInAFileStopsTheRun(t *testing.T) {
	u := newUser(t)
	for _, c := range [][3]string{
		{`"strategy"`, `"stratgy"`, `line 12: plot.series: no case has a factor "stratgy"; the nearest is "strategy"`},
		{`"depth"`, `"ratoi"`, `line 10: plot.x: no case has a factor "ratoi"; the nearest is "ratio"`},
		{"nesting-8", "nestng-8", `line 2: data: nestng-8: no such file`},
		{"nesting-8", "txet", `the nearest name is "text"`},
		{"gompresso-byte", "gompresso-bite", `line 4: codecs: unknown codec`},
		{"preset=", "prest=", `the nearest is "preset"`},
		{"sc/mrr", "sc/mr", `line 4: codecs: gompresso-byte: strategy "mr" is not one of`},
		{"[1]", "[0]", `line 5: threads: threads "0" is not a whole number from 1`},
		{"[1]", `["1..200"]`,
			"line 4: codecs: data, codecs and threads make a grid of 5400 cases, but the limit is 2000"},
		{`strategy = "de"`, `strategy = "dee"`,
			`line 20: claim.over.strategy: no case has the value "dee"; the nearest is "de"`},
		{`, strategy = "de"`, "",
			"line 20: claim.over: a claim needs one case, but 3 have these factors; they differ in [strategy]"},
		{`name = "nesting"`, `name = "fig13"`, "line 1: name:"},
		{`threads = [1]`, `baseline = "s2:level=1..2"`, "line 5: baseline: s2:level=1..2 stands for 2 cases"},
		{`threads = [1]`, `plugins = ["gone.so"]`, "line 5: plugins: plug-in gone.so"},
	} {
		u.write("x.toml", []byte(strings.Replace(manualsExperiment(t, 0), c[0], c[1], 1)))
		out := u.run("fails gompbench run x.toml; test ! -e results/latest/nesting.jsonl", "x.toml, line", c[2])
		if strings.Count(out, "\n") != 1 {
			t.Errorf("%s printed more than a line:\n%s", c[1], out)
		}
	}
	u.run("fails gompbench run gone.toml", "gone.toml: no such file")
}

func TestAShownFileIsTheBuiltInExperiment(t *testing.T) {
	u := newUser(t)
	const flags = " --dry-run --profile smoke --wiki text"
	for _, name := range []string{"sweep", "staleness", "subblock", "cwl", "window"} {
		shown := u.run("gompbench show " + name + " >x.toml; gompbench run x.toml" + flags)
		if builtIn := u.run("gompbench run "+name+flags, "cases, estimated"); shown != builtIn {
			t.Errorf("%s as a file:\n%s\nand built in:\n%s", name, shown, builtIn)
		}
	}
	u.run("fails gompbench show fig13", "is declared in Go")
}

func TestAnAddedCodecChangesNoVerdict(t *testing.T) {
	u := newUser(t)
	costOf := func(codecs string) row {
		u.run("gompbench run fig13 --wiki text --size 9k --backend go --codecs "+codecs+brief, "bit-ratio-cost/wiki")
		claims := u.rows("results/latest/claims.csv")
		return claims[slices.IndexFunc(claims, func(r row) bool { return r["claim"] == "bit-ratio-cost/wiki" })]
	}
	if alone := costOf("zlib-c:block=4KiB"); alone["ours"] != "" ||
		!strings.Contains(alone["reason"], "zlib-c, which was not run") {
		t.Error(alone)
	}
}

func TestPrecisionSaysWhichRowsFellShort(t *testing.T) {
	u := newUser(t)
	const bench = "gompbench bench --codecs snappy --baseline lz4 --no-memcpy --samples 3 --sample-time 100us "
	u.run(bench+"--precision 0.001% --time-limit 1s text", "decompress / lz4", "warning:", "snappy on text")
	u.run(bench+"--dry-run --results r text; test ! -e r", "2 cases, estimated")
}

func TestResultsOfEarlierReleasesAreDrawnJudgedAndCompared(t *testing.T) {
	u := newUser(t)
	folders, _ := filepath.Glob("results/testdata/v1*")
	for _, folder := range folders {
		folder, _ = filepath.Abs(folder)
		u.run("rm -rf r; cp -R '"+folder+"' r; gompbench plot --results r; test -s plots/latest/fig09b.png",
			"rounds/wiki", "Report:")
		u.run("gompbench compare r r", "0 records have no partner")
	}
}

func TestAFileCalledTotalIsAnOrdinaryInput(t *testing.T) {
	u := newUser(t)
	plugin := samples.SharedLibrary(t, faultyPlugin, "-Icodecs/plugin", "-DABI=1")
	u.run("cp text total; fails gompbench bench --plugin "+plugin+" --codecs test.copy:fault=1"+brief+"total",
		"1 of the cases failed")
}
