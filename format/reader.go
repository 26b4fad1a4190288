package format

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/decode"
	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

// A reader holds what has been read so far. Each format is a method of it.
type reader struct {
	Options
	b                 *problem.Builder
	memberships       int
	limit             problem.Limit
	notes             []string
	geometry          *Geometry
	nearest, farthest float64 // of the distances that were read
}

// loadFile loads one of the files that go with the main one. A name such as
// "book.xlsx#Sites" stands for a sheet.
func (r *reader) loadFile(name string) (*table.Document, error) {
	file, sheet := decode.CutSheet(name)
	f, err := r.open(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	return table.Load(f, name, sheet, r.settings())
}

func (r *reader) settings() table.Settings {
	return table.Settings{Encoding: r.Encoding, Delimiter: r.Delimiter, Decimal: r.Decimal, MaxBytes: r.Limits.Bytes, MaxLine: r.Limits.LineBytes, Notes: &r.notes}
}

// checkLimits returns an error if one of these counts is past its limit.
func (r *reader) checkLimits(d *table.Document, line, sets, elements, memberships int) error {
	switch l := &r.Limits; {
	case sets > l.Sets:
		return d.PastLimit(line, "sets", "sets", l.Sets)
	case elements > l.Elements:
		return d.PastLimit(line, "elements", "elements", l.Elements)
	case memberships > l.Memberships:
		return d.PastLimit(line, "memberships", "memberships", l.Memberships)
	}
	return nil
}

// countMemberships counts memberships that were just added, and checks all the limits.
func (r *reader) countMemberships(d *table.Document, line, memberships int) error {
	r.memberships += memberships
	return r.checkLimits(d, line, r.b.NumSets(), r.b.NumElements(), r.memberships)
}

// numbered adds the sets or the elements that a header counts, named by their
// numbers, and returns the function that finds one by its number. They need not
// all appear in the file, but it does not allocate by a count far above its size.
func (r *reader) numbered(d *table.Document, kind *side, count int) func(int) int {
	if count > len(d.Text)+100_000 {
		d.Notef(0, "the header counts %d %ss, far more than the file can mention; only those that it mentions were kept", count, kind.owner.Name)
		return func(n int) int { return kind.add(r.b, strconv.Itoa(n)) }
	}
	for n := range count {
		kind.add(r.b, strconv.Itoa(n+1))
	}
	return func(n int) int { return n - 1 }
}

// words reads text as words between white space, as the benchmark formats are
// written. After a fault it yields zeros, so callers check err once a record.
type words struct {
	d    *table.Document
	rest string
	line int // of the last word
	err  error
}

func wordsOf(d *table.Document) *words { return &words{d: d, rest: d.Text, line: 1} }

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

func (w *words) failf(format string, args ...any) {
	if w.err == nil {
		w.err = w.d.Errorf(w.line, format, args...)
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
		w.failf("%s should follow, but %s is not a whole number", what, table.Quote(word))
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
	x, err := table.ParseAmount(word)
	if err != nil {
		w.failf("%s, %s, %v", what, table.Quote(word), err)
	}
	return x
}

// end returns the first fault, or an error if there are more words.
func (w *words) end() error {
	if word := w.next(); word != "" {
		w.failf("%s follows the end of the data, as the header counts it", table.Quote(word))
	}
	return w.err
}

// checkLimits makes it a fault if a header counts too much.
func (w *words) checkLimits(r *reader, sets, elements int) error {
	w.err = cmp.Or(w.err, r.checkLimits(w.d, w.line, sets, elements, 0))
	return w.err
}

// countMemberships makes it a fault if the record just read has passed a limit.
func (w *words) countMemberships(r *reader, added int) {
	w.err = cmp.Or(w.err, r.countMemberships(w.d, w.line, added))
}
