package factor

import (
	"strings"
	"testing"

	"github.com/gompbench/gompbench/results"
)

func TestAFileIsKnownByItsNameAndItsContent(t *testing.T) {
	withDict := func(path, digit string) Set {
		params := map[string]string{"dict": strings.Repeat(digit, 64)}
		return Of(&results.Record{Codec: "zstd:dict=" + path, Params: params})
	}
	words := withDict("/dicts/old/words", "a")
	for text, want := range map[string]bool{
		"words": true, "old/words": true, "/dicts/old/words": true, strings.Repeat("a", 64): true,
		"ords": false, "new/words": false, strings.Repeat("b", 64): false,
	} {
		if words.Includes(Set{"dict": Name("dict").Parse(text)}) != want {
			t.Errorf("dict=%s selects the case: got %v, want %v", text, !want, want)
		}
	}
	for other, want := range map[string]string{
		"logs": "words", "new/words": "old/words", "/dicts/old/words": "/dicts/old/words [aaaaaaaa]",
	} {
		if got := words["dict"].FileName([]Value{words["dict"], withDict(other, "b")["dict"]}); got != want {
			t.Errorf("beside %s: got %q, want %q", other, got, want)
		}
	}
}
