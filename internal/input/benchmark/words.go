// Package benchmark reads the formats in which benchmarks are published: OR-Library's, the
// budgeted benchmark's, PACE and DIMACS, Matrix Market and TSPLIB. Each is words between white space.
package benchmark

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

// words reads text as words between white space, as the benchmark formats are
// written. After a fault it yields zeros, so callers check err once a record.
type words struct {
	f    *source.File
	rest string
	line int // of the last word
	err  error
}

func wordsOf(f *source.File) *words { return &words{f: f, rest: f.Text, line: 1} }

// next returns the next word, or "" at the end.
func (w *words) next() string {
	s, start, line := w.rest, 0, w.line
	for ; start < len(s) && s[start] <= ' '; start++ {
		if s[start] == '\n' {
			line++
		}
	}
	end := start
	for end < len(s) && s[end] > ' ' {
		end++
	}
	if w.rest = s[end:]; end > start {
		w.line = line
	}
	return s[start:end]
}

// restOfLine returns what follows the last word on its line.
func (w *words) restOfLine() string {
	line, _, _ := strings.Cut(w.rest, "\n")
	w.rest = w.rest[len(line):]
	return line
}

// atLineEnd reports whether no word follows on this line.
func (w *words) atLineEnd() bool {
	for w.rest != "" && w.rest[0] <= ' ' && w.rest[0] != '\n' {
		w.rest = w.rest[1:]
	}
	return w.rest == "" || w.rest[0] == '\n'
}

func (w *words) failf(format string, args ...any) {
	if w.err == nil {
		w.err = w.f.Errorf(w.line, format, args...)
	}
	w.rest = ""
}

// need returns the next word, which is the thing described.
func (w *words) need(what string) string {
	word := w.next()
	if word == "" {
		w.failf("the file ends where %s should follow", what)
	}
	return word
}

// whole reads a whole number from least to most.
func (w *words) whole(what string, least, most int) int {
	word := w.need(what)
	n, err := strconv.Atoi(word)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		w.failf("%s should follow, but %s is not a whole number", what, fault.Quote(word))
	case n < least || n > most || err != nil:
		w.failf("%s is %s; it must be from %d to %d", what, word, least, most)
	default:
		return n
	}
	return least
}

// count reads a whole number, zero or more.
func (w *words) count(what string) int { return w.whole(what, 0, math.MaxInt) }

// amount reads a weight or a cost.
func (w *words) amount(what string) float64 {
	word := w.need(what)
	x, err := lex.ParseAmount(word)
	if err != nil {
		w.failf("%s, %s, %v", what, fault.Quote(word), err)
	}
	return x
}

// end returns the first fault, or an error if there are more words.
func (w *words) end() error {
	if word := w.next(); word != "" {
		w.failf("%s follows the end of the data, as the header counts it", fault.Quote(word))
	}
	return w.err
}

// checkLimits makes it a fault if a header counts too much.
func (w *words) checkLimits(sets, elements int) error {
	w.err = cmp.Or(w.err, w.f.CheckCounts(w.line, sets, elements, 0))
	return w.err
}

// countMemberships makes it a fault if the record just read has passed a limit.
func (w *words) countMemberships(d *draft.Draft, added int) {
	w.err = cmp.Or(w.err, d.Count(w.f, w.line, added))
}

// numbered adds the sets or the elements that a header counts, named by their
// numbers, and returns the function that finds one by its number. They need not
// all appear in the file, but it does not allocate by a count far above its size.
func numbered(d *draft.Draft, f *source.File, side *draft.Side, count int) func(int) int {
	if !canMention(f, count) {
		f.Notef(0, "the header counts %d %ss, far more than the file can mention; only those that it mentions were kept", count, side.Name)
		return func(n int) int { return side.Add(d.Builder, strconv.Itoa(n)) }
	}
	for n := range count {
		side.Add(d.Builder, strconv.Itoa(n+1))
	}
	return func(n int) int { return n - 1 }
}

// canMention reports whether a header's count is in proportion to the size of its file.
func canMention(f *source.File, count int) bool { return count <= len(f.Text)+100_000 }
