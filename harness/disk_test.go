package harness

import (
	"strings"
	"testing"
)

func TestARunThatWouldFillTheDiskIsRefused(t *testing.T) {
	const shared = "gompresso-byte:strategy="
	h, cases := Harness{Dir: t.TempDir()}, casesOf(t, 1, "lz4", shared+"sc", shared+"mrr")
	if need := diskNeed(cases); need != 100_000 || h.CheckDisk(cases) != nil {
		t.Errorf("two streams need %d bytes: %v", need, h.CheckDisk(cases))
	}
	cases[0].Input.Dataset.Size = 1 << 60
	if err := h.CheckDisk(cases); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Error(err)
	}
}
