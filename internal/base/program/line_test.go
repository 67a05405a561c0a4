package program

import (
	"fmt"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	lines, err := Split(`a "b;c" 'd|\' e\;f;g`)
	if got := fmt.Sprintf("%q", lines); err != nil || got != `[["a" "b;c" "d|\\" "e;f"] ["g"]]` {
		t.Errorf("got %s, %v", got, err)
	}
	for _, text := range []string{"a|b", "a >b", "a <b", "a && b", `a "b`, `a\`} {
		if _, err := Split(text); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}

func TestFill(t *testing.T) {
	if got := Fill("-{a=1}{b:file} ${c} {{d}} { e }", strings.ToUpper); got != "-AB ${c} {d} { e }" {
		t.Errorf("got %s", got)
	}
}
