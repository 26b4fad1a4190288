package spell

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/option"
)

func TestMessage(t *testing.T) {
	m := fault.At("a.csv", 3, "%s needs %s", option.SiteColumns, option.Sites).
		Use("if so", option.Columns.Is("set=Store No"), option.NoHeader.On()).
		Try("use %s", fault.Either{{option.Split.Is("none")}, {option.Split.Is(";")}})
	const want = `a.csv:3: --site-columns needs --sites; if so, use --columns 'set=Store No' --no-header; use --split none or --split ';'`
	if got := Message(m); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// TestReadingSpellsNoFlag holds the readers to naming options as data.
func TestReadingSpellsNoFlag(t *testing.T) {
	inner, _ := filepath.Glob("../../input/*/*.go")
	front, _ := filepath.Glob("../../../format/*.go")
	if len(inner) == 0 || len(front) == 0 {
		t.Fatal("the readers were not found")
	}
	flag := regexp.MustCompile(`^[^/]*["'` + "`" + `].*[^\w-]--(format|columns|radius|sites|encoding|split|decimal|crs|input-limit|no-header|transpose|unmatched|costs|weights)\b`)
	for _, name := range append(inner, front...) {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if !strings.HasSuffix(name, "_test.go") && strings.Contains(line, "--") && flag.MatchString(line) {
				t.Errorf("%s: %s", name, line)
			}
		}
	}
}
