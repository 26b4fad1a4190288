package format

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"golang.org/x/tools/cover"

	"github.com/grasp/grasp/internal/input/suite"
	"github.com/grasp/grasp/internal/input/table"
)

var goCoverParser = coverageParser(parser{
	format: GoCover, start: regexp.MustCompile(`^\s*mode: (set|count|atomic)[ \t]*(\n\s*(mode: |.*:\d+\.\d+,)|\s*$)`),
}, coverageFormat{
	record: (*coverageReader).goCover, counts: "statement", elements: "the blocks",
	apart:      "run go test -run '^TestName$' -coverprofile=cover/TestName.out for each test, and give the folder",
	noBranches: "a Go profile has blocks, and no branches",
})

// goBlocks are the blocks that a reader has seen. The profiles of one program differ only in
// their counts, so a block is parsed once, and after that its text is only compared.
type goBlocks struct {
	texts []string // each line up to its count
	ids   []int32  // of their items; -1 for a block without statements
	index map[string]int
	next  int
}

// goCover reads a profile of go test -coverprofile, or several that were joined. A block
// that is listed again, as under -coverpkg, is covered if any of its lines says so.
func (c *coverageReader) goCover(d *table.Document) error {
	run, b := c.run(""), &c.blocks
	for number, line := range d.Lines() {
		if strings.HasPrefix(line, "mode: ") {
			continue
		}
		line = strings.TrimSpace(line)
		cut := strings.LastIndexByte(line, ' ') + 1
		text, count := line[:cut], line[cut:]
		at, known := b.next, true
		if at >= len(b.texts) || b.texts[at] != text {
			at, known = b.index[text]
		}
		if !known {
			if at = len(b.texts); !c.addGoBlock(text) {
				return notAGoBlock(d, number, line)
			}
		}
		if b.next = at + 1; count != "0" {
			if !table.IsDigits(count) {
				return notAGoBlock(d, number, line)
			}
			if b.ids[at] >= 0 && strings.Trim(count, "0") != "" {
				c.cover(run, b.ids[at])
			}
		}
		if err := c.check(d, number); err != nil {
			return err
		}
	}
	return nil
}

func notAGoBlock(d *table.Document, number int, line string) error {
	return d.Errorf(number, "%s is no block of a Go profile, such as a.go:3.14,5.2 1 0", table.Quote(line))
}

// addGoBlock reports whether the text is that of a block, up to its count.
func (c *coverageReader) addGoBlock(text string) bool {
	profiles, err := cover.ParseProfilesFromReader(strings.NewReader("mode: set\n" + text + "0"))
	if err != nil || len(profiles) != 1 {
		return false
	}
	block, id := profiles[0].Blocks[0], int32(-1)
	if max(block.StartLine, block.NumStmt) > math.MaxInt32 {
		return false
	}
	if block.NumStmt > 0 {
		id = c.ID(suite.Item{File: profiles[0].FileName, Line: int32(block.StartLine), Detail: fmt.Sprintf(".%d,%d.%d", block.StartCol, block.EndLine, block.EndCol)})
		c.Weigh(id, int32(block.NumStmt))
	}
	b := &c.blocks
	if b.index == nil {
		b.index = map[string]int{}
	}
	text = strings.Clone(text)
	b.index[text], b.texts, b.ids = len(b.texts), append(b.texts, text), append(b.ids, id)
	return true
}
