//go:build unix

package codecs

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

// firstFailure runs the checks of a SPEC until one fails, and returns its name and its error.
func firstFailure(t *testing.T, text string) string {
	t.Helper()
	s := parse(t, text)
	for _, c := range ChecksFor(s) {
		if err := c.Run(s, 30_000); err != nil {
			return fmt.Sprint(c.Name, ": ", err)
		}
	}
	return ""
}

func TestPluginsOfVersion1StillWork(t *testing.T) {
	source, err := os.ReadFile("testdata/v1/rle.c")
	if err != nil {
		t.Fatal(err)
	}
	for _, header := range []string{"testdata/v1", "plugin"} {
		if err := LoadPlugin(samples.SharedLibrary(t, string(source), "-I", header)); err != nil {
			t.Fatal(err)
		}
		if failure := firstFailure(t, "rle:longest=9"); failure != "" || parse(t, "rle").Traits().Device != "" {
			t.Errorf("with the header in %s: %s", header, failure)
		}
		if _, err := Parse("rle:transfer=in"); err == nil {
			t.Error("a plain plug-in has the key transfer")
		}
		delete(registry, "rle")
	}
}

func TestBatchPlugins(t *testing.T) {
	source, err := os.ReadFile("testdata/batch.c")
	if err != nil {
		t.Fatal(err)
	}
	load := func(flags ...string) error {
		return LoadPlugin(samples.SharedLibrary(t, string(source), append(flags, "-I", "plugin")...))
	}
	if err := load("-Dgompbench_batch_link=other"); !strings.Contains(fmt.Sprint(err), "lacks gompbench_batch_link") {
		t.Errorf("half of the functions: %v", err)
	}
	if err := load(); err != nil {
		t.Fatal(err)
	}
	defer delete(registry, "test.batch")
	traits := parse(t, "test.batch").Traits()
	if traits.Device != "a mock" || traits.DeviceType != "other" || !traits.DeviceIntegrated ||
		!traits.CompressesOnDevice || traits.Stream != parse(t, "test.batch:transfer=in").Traits().Stream {
		t.Errorf("%+v", traits)
	}
	for fault, want := range []string{
		"", "transfer=in: decompressing a batch of 1 at once, with passes=1: wrong bytes", "passes=3: wrong bytes",
		"wrong bytes in block 1", "batch decompression: with transfer=none: decompressing a batch of 1 at once, " +
			"with passes=1: wrote beyond", "damaged batch: with transfer=none: wrote beyond",
		"impossible time 0s", "impossible time NaN", "impossible time 1h", "batch compression",
	} {
		got := firstFailure(t, fmt.Sprint("test.batch:fault=", fault))
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("fault %d: got %q, want %q", fault, got, want)
		}
	}
}

// A copyBatcher is a correct Batcher.
type copyBatcher struct{ memcpy }

func (copyBatcher) Link() (in, out float64, kernel string, err error) { return 1, 1, "", nil }

func (copyBatcher) DecompressAll(dst, src [][]byte, _ int) (time.Duration, error) {
	for i := range src {
		copy(dst[i], src[i])
	}
	return time.Nanosecond, nil
}

// An idleBatcher restores nothing in a batch, though it restores single blocks.
type idleBatcher struct{ copyBatcher }

func (idleBatcher) DecompressAll(_, _ [][]byte, _ int) (time.Duration, error) {
	return time.Nanosecond, nil
}

// An idleStager restores nothing when its work is staged.
type idleStager struct{ copyBatcher }

func (idleStager) Stage(_, _ [][]byte) (run func(int) time.Duration, finish func() error, err error) {
	return func(int) time.Duration { return time.Nanosecond }, func() error { return nil }, nil
}

func TestTheKitChecksAGoCodecAgainstItsTraits(t *testing.T) {
	for _, c := range []struct {
		codec              Codec
		device, kind, want string
	}{
		{idleBatcher{}, "a mock", "gpu", "at once, with passes=1: wrong bytes"},
		{idleStager{}, "a mock", "other", "staged, with passes=1: wrong bytes"},
		{copyBatcher{}, "", "", "names no device"},
		{copyBatcher{}, "a mock", "GPU", `DeviceType is "GPU"`},
		{memcpy{}, "a mock", "gpu", "is not a Batcher"},
	} {
		Register(Adapter{
			Name: "test.device", New: func(Spec) (Codec, error) { return c.codec, nil },
			Describe: func(_ Spec, t *Traits) error { t.Device, t.DeviceType = c.device, c.kind; return nil },
		})
		if got := firstFailure(t, "test.device"); !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
		delete(registry, "test.device")
	}
}
