package host

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/shirou/gopsutil/v4/cpu"
)

// treeOf takes files as "name=contents". "cpu/" and "cg/" stand for their folders.
func treeOf(files ...string) tree {
	all := fstest.MapFS{}
	for _, file := range files {
		name, text, _ := strings.Cut(file, "=")
		for short, long := range map[string]string{"cpu/": "sys/devices/system/cpu/", "cg/": "sys/fs/cgroup/"} {
			if rest, ok := strings.CutPrefix(name, short); ok {
				name = long + rest
			}
		}
		all[name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return tree{all}
}

func TestLastLevelCache(t *testing.T) {
	for want, caches := range map[int64][]string{
		96 << 20: {"cpu0 0 1 Data 32K", "cpu0 1 3 Unified 32768K", "cpu0 2 2 Unified 1024K", "cpu8 3 3 Unified 98304K"},
		32 << 10: {"cpu0 0 1 Data 32K", "cpu0 1 1 Instruction 64K"},
		0:        {"cpu0 0 2 Unified 1024K", "cpu0 1 3 Unified ?"},
	} {
		var files []string
		for _, c := range caches {
			f := strings.Fields(c)
			dir := "cpu/" + f[0] + "/cache/index" + f[1]
			files = append(files, dir+"/level="+f[2], dir+"/type="+f[3], dir+"/size="+f[4])
		}
		if got := treeOf(files...).cache(); got != want {
			t.Errorf("%q gives %d, want %d", caches, got, want)
		}
	}
}

func TestKindsOfCore(t *testing.T) {
	for want, files := range map[string][]string{
		"[1 of capacity 1024 2 of capacity 446]": {
			"cpu/cpu0/cpu_capacity=446", "cpu/cpu1/cpu_capacity=446", "cpu/cpu2/cpu_capacity=1024",
		},
		"[2 of capacity 1024]": {"cpu/cpu0/cpu_capacity=1024", "cpu/cpu1/cpu_capacity=1024"},
		"[performance CPUs 0-7 efficiency CPUs 8-11]": {
			"sys/devices/cpu_core/cpus=0-7", "sys/devices/cpu_atom/cpus=8-11",
		},
	} {
		if got := fmt.Sprint(treeOf(files...).coreKinds()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	big := cpu.InfoStat{VendorID: "ARM", Model: "0xd0b", ModelName: "Cortex-A76"}
	other := cpu.InfoStat{VendorID: "Apple", Model: "0x022"}
	if got := nameOf([]cpu.InfoStat{big, big, other}); got != "Cortex-A76 + Apple part 0x022" {
		t.Error(got)
	}
}

func TestLimits(t *testing.T) {
	const v2 = "proc/self/cgroup=0::/job/step"
	const v1 = "proc/self/cgroup=4:cpu,cpuacct:/docker/1\n3:cpuset:/\n2:blkio,memory:/docker/1"
	for _, c := range []struct {
		files        []string
		memory, cpus float64
	}{
		{nil, math.Inf(1), 0},
		{[]string{v2, "cg/job/step/memory.max=max", "cg/job/step/cpu.max=max 100000"}, math.Inf(1), 0},
		{[]string{
			v2, "cg/job/step/memory.max=900", "cg/job/memory.high=800",
			"cg/job/step/cpu.max=400 100", "cg/job/cpu.max=150 100",
		}, 800, 1.5},
		{[]string{
			v2, "cg/job/memory.max=900", "cg/job/memory.current=700",
			"cg/job/memory.stat=anon 200\nactive_file 100\ninactive_file 400",
		}, 700, 0},
		{[]string{
			v1, "cg/memory/memory.limit_in_bytes=900", "cg/memory/memory.usage_in_bytes=100",
			"cg/cpu/cpu.cfs_quota_us=50", "cg/cpu/cpu.cfs_period_us=100",
		}, 800, 0.5},
		{[]string{
			v1, "cg/memory/memory.stat=hierarchical_memory_limit 600",
			"cg/cpu/cpu.cfs_quota_us=-1", "cg/cpu/cpu.cfs_period_us=100",
		}, 600, 0},
	} {
		if tree := treeOf(c.files...); tree.memoryLeft() != c.memory || tree.cpuQuota() != c.cpus {
			t.Errorf("%q gives %v bytes and %v processors", c.files, tree.memoryLeft(), tree.cpuQuota())
		}
	}
}
