package safetext_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/output/safetext"
)

func Example() {
	fmt.Println(safetext.Terminal("\x1b[31mred\n"), safetext.Cell("=1+1"))
	// Output: \x1b[31mred\n '=1+1
}

func TestTerminal(t *testing.T) {
	for text, want := range map[string]string{
		`Köln 東京 "a" \ 👨` + "\u200d🎨": `Köln 東京 "a" \ 👨` + "\u200d🎨",
		"a\tb\r\x7f\u009b":            `a\tb\r\x7f\u009b`,
		"\u202eabc\u2066\u2028":       `\u202eabc\u2066\u2028`,
		"\xff\ufffd":                  `\xff` + "\ufffd",
	} {
		if got := safetext.Terminal(text); got != want {
			t.Errorf("Terminal(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "a=b": "a=b", "-1.5": "-1.5", "'tis": "'tis",
		"=A1": "'=A1", "+1": "'+1", "-1+A1": "'-1+A1", "@SUM": "'@SUM", "' =1": "'' =1", "'=1": "''=1",
		"y;=1+1": "y;'=1+1", "=a; @b;c;-1": "'=a;' @b;c;-1", `y;"=1"`: `y;'"=1"`, "y;'=1": "y;''=1", "a;'b;": "a;'b;",
		"＝1": "'＝1", "\u00a0+1": "'\u00a0+1",
	} {
		if got := safetext.Cell(text); got != want || safetext.FromCell(got) != text {
			t.Errorf("Cell(%q) = %q, want %q; back, it is %q", text, got, want, safetext.FromCell(got))
		}
	}
}

func TestColumnsLineUpOnATerminal(t *testing.T) {
	var out strings.Builder
	safetext.WriteColumns(&out, [][]string{{"set", "gain"}, {"東京", "5"}, {"\x1b[m", "10"}}, 0)
	if want := "set     gain\n東京       5\n\\x1b[m    10\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestJSONHasNoRawControls(t *testing.T) {
	const name = "<é>\x1b\x7f\u009b\u202e\u2066\u200f\u2028"
	var out strings.Builder
	if err := safetext.WriteJSON(&out, name); err != nil {
		t.Fatal(err)
	}
	var back string
	want := `"<é>\u001b\u007f\u009b\u202e\u2066\u200f\u2028"` + "\n"
	if err := json.Unmarshal([]byte(out.String()), &back); err != nil || back != name || out.String() != want {
		t.Errorf("got %q, which reads back as %q (%v)", out.String(), back, err)
	}
}
