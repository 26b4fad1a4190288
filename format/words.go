package format

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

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

// atLineEnd reports whether no word follows on this line.
func (w *words) atLineEnd() bool {
	for w.rest != "" && w.rest[0] <= ' ' && w.rest[0] != '\n' {
		w.rest = w.rest[1:]
	}
	return w.rest == "" || w.rest[0] == '\n'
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
