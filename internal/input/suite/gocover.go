package suite

import (
	"fmt"
	"math"
	"strings"

	"golang.org/x/tools/cover"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

var goCover = format{
	name: "gocover", start: lex.NewPattern(`^\s*mode: (set|count|atomic)[ \t]*(\n\s*(mode: |.*:\d+\.\d+,)|\s*$)`),
	record: (*reader).goCover, counts: "statement", elements: "the blocks",
	apart:      "run go test -run '^TestName$' -coverprofile=cover/TestName.out for each test, and give the folder",
	noBranches: "a Go profile has blocks, and no branches",
}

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
func (r *reader) goCover() error {
	run, b := r.run(""), &r.blocks
	return r.eachLine(func(number int, line string) error {
		if strings.HasPrefix(line, "mode: ") {
			return nil
		}
		cut := strings.LastIndexByte(line, ' ') + 1
		text, count := line[:cut], line[cut:]
		at, known := b.next, true
		if at >= len(b.texts) || b.texts[at] != text {
			if at, known = b.index[text]; !known {
				at, known = len(b.texts), r.addGoBlock(text)
			}
		}
		if !known || count != "0" && !lex.IsDigits(count) {
			return r.file.Errorf(number, "%s is no block of a Go profile, such as a.go:3.14,5.2 1 0", fault.Quote(line))
		}
		if b.next = at + 1; count != "0" && b.ids[at] >= 0 && strings.Trim(count, "0") != "" {
			r.cover(run, b.ids[at])
		}
		return nil
	})
}

// addGoBlock reports whether the text is that of a block, up to its count.
func (r *reader) addGoBlock(text string) bool {
	profiles, err := cover.ParseProfilesFromReader(strings.NewReader("mode: set\n" + text + "0"))
	if err != nil || len(profiles) != 1 {
		return false
	}
	b, block, id := &r.blocks, profiles[0].Blocks[0], int32(-1)
	if max(block.StartLine, block.NumStmt) > math.MaxInt32 {
		return false
	}
	if block.NumStmt > 0 {
		id = r.ID(item{File: profiles[0].FileName, Line: int32(block.StartLine), Detail: fmt.Sprintf(".%d,%d.%d", block.StartCol, block.EndLine, block.EndCol)})
		r.Weigh(id, int32(block.NumStmt))
	}
	if b.index == nil {
		b.index = map[string]int{}
	}
	text = strings.Clone(text)
	b.index[text], b.texts, b.ids = len(b.texts), append(b.texts, text), append(b.ids, id)
	return true
}
