package table

import (
	"strings"
	"testing"
)

func TestColumnsAreAligned(t *testing.T) {
	table := New("codec", ">ratio")
	table.Add("a|b", 2)
	var text, markdown strings.Builder
	if err := table.WriteText(&text); err != nil || text.String() != "codec  ratio\na|b        2\n" {
		t.Errorf("text: %q, %v", &text, err)
	}
	const want = "| codec | ratio |\n|---|--:|\n| a\\|b | 2 |\n"
	if err := table.WriteMarkdown(&markdown); err != nil || markdown.String() != want {
		t.Errorf("Markdown: %q, %v", &markdown, err)
	}
}
