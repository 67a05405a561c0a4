//go:build unix

package codecs

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

func TestPluginsWithTextsAndFiles(t *testing.T) {
	source, err := os.ReadFile("testdata/text.c")
	if err != nil {
		t.Fatal(err)
	}
	err = LoadPlugin(samples.SharedLibrary(t, string(source), "-I", "plugin", "-Dgompbench_open_with_texts=other"))
	if !strings.Contains(fmt.Sprint(err), "define both") {
		t.Errorf("half of the functions: %v", err)
	}
	if err := LoadPlugin(samples.SharedLibrary(t, string(source), "-I", "plugin")); err != nil {
		t.Fatal(err)
	}
	defer delete(registry, "test.text")
	file := filepath.Join(t.TempDir(), "digit")
	if err := os.WriteFile(file, []byte("7"), 0o666); err != nil {
		t.Fatal(err)
	}
	allSet := "test.text:ones=3:tens=5:hundreds=" + file
	for text, want := range map[string]int{"test.text": 21, allSet: 753} {
		err := withCodec(parse(t, text), nil, func(c *trial) error {
			if got := c.Bound(0); got != want {
				return fmt.Errorf("it was given %d, not %d", got, want)
			}
			return nil
		})
		if err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
	recorded := parse(t, allSet).Traits().Params["hundreds"]
	if !strings.Contains(recorded, fmt.Sprintf("%x", sha256.Sum256([]byte("7")))) {
		t.Errorf("the file is recorded as %q", recorded)
	}
}
