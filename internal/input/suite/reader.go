package suite

import (
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

// A run is what ran under one name.
type run struct {
	name    string  // empty if the file gives none
	covers  []int32 // the numbers of items
	outside bool    // It ran without any test, as on import.
	own     bool    // The name is the test's, whatever the file is called.
}

// A reader records files one after another. Each goroutine has its own.
type reader struct {
	Options
	recorder
	format      *format
	memberships *atomic.Int64 // of all readers
	remarks     []string      // notes that are said once, however many files have them
	hasBranches bool

	fewestBranches map[string]int // for each source file, the fewest that a section of lcov lists
	roots          []string       // the folders from which Cobertura's paths start
	blocks         goBlocks

	file   *source.File // The next may overwrite its text, so whatever is kept of that must be a copy.
	runs   []*run
	byName map[string]*run
	fresh  int // memberships that are not yet counted
}

func (r *reader) read(file *source.File) ([]*run, error) {
	r.file, r.runs, r.byName = file, nil, map[string]*run{}
	if err := r.format.record(r); err != nil {
		return nil, err
	}
	for _, run := range r.runs {
		run.covers = slices.Clone(run.covers) // without the room to grow
	}
	return r.runs, r.count(0)
}

func (r *reader) remark(text string) {
	if !slices.Contains(r.remarks, text) {
		r.remarks = append(r.remarks, text)
	}
}

// run returns what ran under a name.
func (r *reader) run(name string) *run {
	found := r.byName[name]
	if found == nil {
		found = &run{name: strings.Clone(name)}
		r.runs, r.byName[found.name] = append(r.runs, found), found
	}
	return found
}

// test returns the run of a test that the tool has named.
func (r *reader) test(name string) *run {
	found := r.run(name)
	found.own = true
	return found
}

func (r *reader) cover(run *run, id int32) {
	run.covers = append(run.covers, id)
	r.fresh++
}

// add counts an item, and gives it to the run if that reached it.
func (r *reader) add(run *run, it item, reached bool) {
	if id := r.ID(it); reached {
		r.cover(run, id)
	}
}

// addBranches serves the formats that say how many of a line's branches were taken, but
// not which. The n-th item stands for taking at least n.
func (r *reader) addBranches(at int, run *run, line item, taken, all int) error {
	if !r.Branches || all == 0 {
		return nil
	} else if err := r.file.CheckCounts(at, 0, all, 0); err != nil {
		return err
	}
	r.remark("the reports say how many of a line's branches a test takes, but not which; so the most that any one test takes is kept, " +
		"and two tests that take one each are alike")
	for n := 1; n <= all; n++ {
		line.Detail, r.hasBranches = " branch "+strconv.Itoa(n), true
		r.add(run, line, n <= taken)
	}
	return nil
}

// eachLine calls read with each line that is not blank, trimmed, and heeds the limits.
func (r *reader) eachLine(read func(number int, line string) error) error {
	for number, line := range r.file.Lines() {
		if err := read(number, strings.TrimSpace(line)); err != nil {
			return err
		} else if err := r.check(number); err != nil {
			return err
		}
	}
	return nil
}

// check holds what has been read against the limits. It is cheap enough for every line.
func (r *reader) check(line int) error {
	const batch = 1 << 12 // memberships between two looks at the count that all readers share
	if r.fresh < batch && r.Len() <= r.file.Limits.Elements && len(r.runs) <= r.file.Limits.Sets {
		return nil
	}
	return r.count(line)
}

func (r *reader) count(line int) error {
	all := r.memberships.Add(int64(r.fresh))
	r.fresh = 0
	return r.file.CheckCounts(line, len(r.runs), r.Len(), int(all))
}

// parseCount reads the number of a line of source code, or a count.
func parseCount(text string) (int32, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	return int32(n), err == nil && n >= 0
}

// parseHits reports whether a count is above zero. Tools write large counts as floats, and
// one that has overflowed may be negative; lcov takes that for zero.
func parseHits(text string) (reached, ok bool) {
	if text == "0" || text == "1" {
		return text == "1", true
	}
	x, err := lex.ParseNumber(strings.TrimSpace(text))
	return x > 0, err == nil
}

// sourcePath spells a path as every system does.
func sourcePath(path string) string {
	return strings.TrimPrefix(strings.ReplaceAll(path, `\`, "/"), "./")
}
