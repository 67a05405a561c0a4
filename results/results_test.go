package results

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// testdata has a folder for each version, with files that a release wrote. They are never
// written again: every later release must read them whole, and keep their columns.
func golden(t testing.TB) (paths []string) {
	paths, _ = filepath.Glob("testdata/v*/*.jsonl")
	if len(paths) == 0 {
		t.Fatal("no golden files")
	}
	return paths
}

func TestGoldenFiles(t *testing.T) {
	for _, path := range golden(t) {
		records, err := Load(path)
		var again, table bytes.Buffer
		if err != nil || Write(&again, records) != nil || WriteFigureCSV(&table, records) != nil {
			t.Fatal(path, err)
		}
		if original, _ := os.ReadFile(path); !bytes.Equal(again.Bytes(), original) {
			t.Errorf("%s loses or changes something on the way through", path)
		}
		original, _ := os.ReadFile(strings.TrimSuffix(path, extension) + ".csv")
		want, got := strings.Split(string(original), "\n"), strings.Split(table.String(), "\n")
		for i := range max(len(want), len(got)) {
			if len(want) != len(got) || !strings.HasPrefix(got[i], want[i]) {
				t.Fatalf("%s: row %d of the table has changed", path, i)
			}
		}
	}
}

func TestBadRecordsAreNamed(t *testing.T) {
	const valid = `{"version":1,"experiment":"fig12","status":"ok","dataset":{"size":9},"compressed_size":3`
	if _, err := Parse([]byte("\uFEFF" + valid + `,"from_a_later_release":1}` + "\r\n\n")); err != nil {
		t.Error(err)
	}
	for want, line := range map[string]string{
		"its version is 2":    valid + `,"version":2,"dataset":"of another shape"}`,
		"cut short":           valid,
		"lower-case letters":  valid + `,"experiment":"../x"}`,
		"has no sizes":        valid + `,"compressed_size":0}`,
		"positive seconds":    valid + `,"decompress":{"mbps":{"median":1},"samples":[{}]}}`,
		"outside the text":    valid + `,"trace":{"sequences":[{"match_length":4}]}}`,
		"it needs a version,": "{}",
	} {
		_, err := Parse([]byte(valid + "}\n" + line))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestParetoFront(t *testing.T) {
	point := func(adapter string, packed int64, mbps float64) Record {
		return Record{
			Status:         OK,
			Adapter:        adapter,
			Dataset:        Dataset{Size: 100},
			CompressedSize: packed,
			Decompress:     &Timing{MBps: Exact(mbps)},
		}
	}
	records := []Record{
		point("fast", 50, 9), point("small", 20, 1), point("beaten", 50, 8),
		point("memcpy", 100, 99), point("failed", 1, 99), point("two threads", 60, 2),
	}
	records[4].Status, records[5].Threads = "wrong bytes", 2
	for i, want := range []bool{true, true, false, false, false, true} {
		if OnFront(&records[i], records) != want {
			t.Errorf("%s: want %v", records[i].Adapter, want)
		}
	}
}

func TestCells(t *testing.T) {
	cells := map[any]string{
		"=1": "'=1", " @x": "' @x", "-a": "'-a", "a=b": "a=b",
		-1.5: "-1.5", 12345678.9: "12345700", nil: "",
	}
	for value, want := range cells {
		if got := cell(value); got != want {
			t.Errorf("%v: got %q, want %q", value, got, want)
		}
	}
	numbers := map[float64]string{0: "0", 0.012345: "0.0123", 9.996: "10.0", -2: "-2.00", 1234.5: "1234"}
	for value, want := range numbers {
		if got := Digits(value); got != want {
			t.Errorf("%v: got %q, want %q", value, got, want)
		}
	}
}

func FuzzRecords(f *testing.F) {
	for _, path := range golden(f) {
		data, _ := os.ReadFile(path)
		line, _, _ := bytes.Cut(data, []byte("\n"))
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		records, err := Parse(data)
		if err != nil {
			return
		}
		for _, format := range []string{"table", "csv", "json", "markdown", "benchfmt", "latex"} {
			write, _ := Writer(format)
			_ = write(io.Discard, records) // it may refuse a number, but must not panic
		}
		_, _ = WriteFigureCSV(io.Discard, records), CheckShards(records, false)
		var again bytes.Buffer
		if Write(&again, records) == nil {
			if back, err := Parse(again.Bytes()); err != nil || len(back) != len(records) {
				t.Fatalf("%d of %d records come back: %v", len(back), len(records), err)
			}
		}
	})
}

func TestRecordsSavedAgain(t *testing.T) {
	const line = `{"version":1,"experiment":"x","status":"café"}`
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		text, _ := e.NewEncoder().Bytes([]byte(line + "\r\n" + line + "\r" + line))
		if records, err := Parse(text); len(records) != 3 || records[2].Status != "café" {
			t.Errorf("%v: %+v, %v", e, records, err)
		}
	}
	for want, text := range map[string]string{
		"save the file as UTF-8": strings.Replace(line, "é", "\xe9", 1),
		"cut short":              line[:20],
		"opens an array":         "[\n" + line + "]",
		"an archive":             "\x1f\x8b\x08",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
