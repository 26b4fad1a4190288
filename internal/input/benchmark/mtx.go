package benchmark

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// MTXStart is the banner of a Matrix Market file.
var MTXStart = lex.NewPattern(`(?i)^\s*` + mtxBanner)

const mtxBanner = "%%matrixmarket"

// mtxValues is the number of values in an entry, by the field of the banner.
var mtxValues = map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}

// ReadMTX reads a Matrix Market coordinate file. A row is a set, which covers the
// columns in which it is not zero, or else has at least the score that is asked for.
func ReadMTX(d *draft.Draft, f *source.File) error {
	w := wordsOf(f)
	values, sign := readMTXBanner(w)
	mirrored := sign != 0
	if d.AtLeast != nil && (values != 1 || *d.AtLeast <= 0) {
		w.failf("%s needs one number in each entry, and must be above 0, which the entries that are not listed have", option.AtLeast)
	}
	for ahead := *w; strings.HasPrefix(ahead.next(), "%"); ahead = *w {
		*w = ahead
		w.restOfLine()
	}
	rows, cols, entries := w.count("the number of rows"), w.count("the number of columns"), w.count("the number of entries")
	if mirrored && rows != cols {
		w.failf("a symmetric matrix must be square, and this one is %d by %d", rows, cols)
	}
	sets, elements := rows, cols
	if d.Transpose {
		sets, elements = cols, rows
	}
	if err := w.checkLimits(sets, elements); err != nil {
		return err
	}
	set, element := numbered(d, f, draft.Sets, sets), numbered(d, f, draft.Elements, elements)
	addIf := func(covers bool, row, col int) {
		if !covers {
			return
		} else if d.Transpose {
			row, col = col, row
		}
		d.AddMembers(problem.Set(set(row)), problem.Element(element(col)))
		w.countMemberships(d, 1)
	}
	var zeros, scores fault.Tally
	for ; entries > 0 && w.err == nil; entries-- {
		row, col := w.whole("an entry's row", 1, rows), w.whole("an entry's column", 1, cols)
		x := readMTXValue(w, values)
		if x != 0 && x != 1 && values == 1 && d.AtLeast == nil {
			scores.Add(w.line, lex.FormatNumber(x))
		}
		switch {
		case w.err != nil:
		case d.AtLeast != nil:
			addIf(x >= *d.AtLeast, row, col)
			if mirrored && row != col {
				addIf(sign*x >= *d.AtLeast, col, row)
			}
		case x == 0:
			zeros.Add(w.line, strconv.Itoa(row)+" "+strconv.Itoa(col))
		default:
			if addIf(true, row, col); mirrored && row != col {
				addIf(true, col, row)
			}
		}
	}
	f.NoteTally(zeros, "the entry %s is zero, so it is no membership")
	f.NoteTally(scores, "every entry that is not zero covers, whatever its value, such as %s").Use("to count only those from some score on, for example", draft.ExampleScore(scores.First))
	return w.end()
}

// readMTXBanner returns the number of values in an entry, and if only one
// triangle of the matrix is stored, the sign of the other, or else 0.
func readMTXBanner(w *words) (values int, sign float64) {
	banner := strings.Fields(strings.ToLower(w.next() + w.restOfLine()))
	if len(banner) != 5 || banner[0] != mtxBanner || banner[1] != "matrix" {
		w.failf("the file should start like %q", "%%MatrixMarket matrix coordinate pattern general")
		return 0, 0
	}
	values, known := mtxValues[banner[3]]
	switch {
	case banner[2] != "coordinate":
		w.failf("only coordinate files can be read, and this one is %s; write the matrix as a sparse one, or as CSV", fault.Quote(banner[2]))
	case !known:
		w.failf("the field %s is not pattern, integer, real or complex", fault.Quote(banner[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, banner[4]):
		w.failf("the symmetry %s is not general, symmetric, skew-symmetric or hermitian", fault.Quote(banner[4]))
	}
	return values, map[string]float64{"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[banner[4]]
}

// readMTXValue reads the rest of an entry's line. It returns the first of its values that is not zero, or 1 for a pattern.
func readMTXValue(w *words, values int) float64 {
	value, count := float64(lex.Count(values == 0)), 0
	for word := range strings.FieldsSeq(w.restOfLine()) {
		x, err := lex.ParseNumber(word)
		if err != nil {
			w.failf("the value %s %v", fault.Quote(word), err)
		}
		value, count = cmp.Or(value, x), count+1
	}
	if count != values {
		w.failf("an entry has %d numbers by the first line, and this one has %d", 2+values, 2+count)
	}
	return value
}
