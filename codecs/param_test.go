package codecs

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestSweepsKeepEveryValue(t *testing.T) {
	size := Param{Name: "block", Size: true, Min: 1, Max: 1 << 30}
	for _, c := range []struct {
		param      Param
		text, want string
	}{
		{size, "256KiB..1000KiB", "256KiB 512KiB 1000KiB"},
		{size, "512MiB..1GiB", "512MiB 1GiB"},
		{Param{Text: true}, "fast/-1..1/a..b", "fast -1 0 1 a..b"},
		{Param{File: true}, "../a/1..2", "../a/1..2"},
	} {
		if got, err := c.param.Sweep(c.text); err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s gives %v, %v", c.text, got, err)
		}
	}
}

func TestSettingsWithoutEffectAreNoted(t *testing.T) {
	for text, want := range map[string]string{
		"baselines:level=3":                       "snappy",
		"gompresso-bit:search=exhaustive:level=2": "level has no effect",
		"gompresso-byte:block=4k:window=8k":       "beyond its block",
	} {
		specs, _, err := Expand([]string{text})
		if err != nil || !strings.Contains(fmt.Sprint(specs[0].Notes()), want) {
			t.Errorf("%s has no note of %q: %v", text, want, err)
		}
	}
	if _, _, err := Expand([]string{"baselines:effort=3"}); err == nil {
		t.Error("a key that no member has was accepted")
	}
}

func TestZstdDictionaryAndWindow(t *testing.T) {
	plain, err := Parse("zstd")
	if err != nil {
		t.Skip(err)
	}
	if keys := slices.Sorted(maps.Keys(plain.Traits().Params)); !slices.Equal(keys, []string{"block", "level"}) {
		t.Errorf("plain zstd has the parameters %v", keys)
	}
	words, far := noise(4000), noise(3<<20)
	path := filepath.Join(t.TempDir(), "a:b.dict")
	if err := os.WriteFile(path, words, 0o600); err != nil {
		t.Fatal(err)
	}
	sizeOf := func(s Spec, content []byte) (n int) {
		err := withCodec(s, content, func(c *trial) error {
			dst, restored := make([]byte, c.Bound(len(content))), make([]byte, len(content))
			allocations := testing.AllocsPerRun(1, func() {
				n, _ = c.Compress(dst, content)
				_, _ = c.Decompress(restored, dst[:n])
			})
			if allocations > 0 && s.String() != "zstd" {
				t.Errorf("%s allocates", s)
			}
			return c.roundTrip()
		})
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	for text, content := range map[string][]byte{
		"zstd:dict=" + path + ":level=3": words,
		"zstd:window=1GiB:block=8MiB":    slices.Concat(far, far),
		"zstd:long=on:block=8MiB":        slices.Concat(far, far),
	} {
		s, err := Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, without := sizeOf(s, content), sizeOf(plain, content); got > without*6/10 {
			t.Errorf("%s gives %d bytes, and plain zstd %d", text, got, without)
		}
		if sum, has := s.Traits().Params["dict"]; has && sum != fmt.Sprintf("%x", sha256.Sum256(words)) {
			t.Errorf("the dictionary is recorded as %s", sum)
		}
		for _, check := range Checks() {
			if err := check.Run(s, 1<<16); err != nil {
				t.Errorf("%s, %s: %v", text, check.Name, err)
			}
		}
	}
}
