package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

var mtxParser = parser{
	format: MTX, read: (*reader).mtx, flags: []string{"--transpose"}, sources: sources{sets: "the rows", elements: "the columns"},
	extensions: []string{".mtx"}, start: regexp.MustCompile(`(?i)^\s*` + mtxBanner),
}

const mtxBanner = "%%matrixmarket"

// mtxValues is the number of values in an entry, by the field of the banner.
var mtxValues = map[string]int{"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}

// mtx reads a Matrix Market coordinate file. A row is a set, which covers the
// columns in which it is not zero.
func (r *reader) mtx(d *table.Document) error {
	w := wordsOf(d)
	values, mirrored := readMTXBanner(w)
	for ahead := *w; strings.HasPrefix(ahead.next(), "%"); ahead = *w {
		*w = ahead
		w.restOfLine()
	}
	rows, cols, entries := w.count("the number of rows"), w.count("the number of columns"), w.count("the number of entries")
	if mirrored && rows != cols {
		w.failf("a symmetric matrix must be square, and this one is %d by %d", rows, cols)
	}
	sets, elements := rows, cols
	if r.Transpose {
		sets, elements = cols, rows
	}
	if err := w.checkLimits(r, sets, elements); err != nil {
		return err
	}
	set, element := r.numbered(d, setSide, sets), r.numbered(d, elementSide, elements)
	add := func(row, col int) {
		if r.Transpose {
			row, col = col, row
		}
		r.b.AddMembers(problem.Set(set(row)), problem.Element(element(col)))
		w.countMemberships(r, 1)
	}
	var zeros table.Tally
	for ; entries > 0 && w.err == nil; entries-- {
		row, col := w.whole("an entry's row", 1, rows), w.whole("an entry's column", 1, cols)
		switch covers := readMTXValue(w, values); {
		case w.err != nil:
		case !covers:
			zeros.Add(w.line, strconv.Itoa(row)+" "+strconv.Itoa(col))
		default:
			if add(row, col); mirrored && row != col {
				add(col, row)
			}
		}
	}
	d.NoteTally(zeros, "the entry %s is zero, so it is no membership")
	return w.end()
}

// readMTXBanner returns the number of values in an entry, and whether only one
// triangle of the matrix is stored.
func readMTXBanner(w *words) (values int, mirrored bool) {
	banner := strings.Fields(strings.ToLower(w.next() + w.restOfLine()))
	if len(banner) != 5 || banner[0] != mtxBanner || banner[1] != "matrix" {
		w.failf("the file should start like %q", "%%MatrixMarket matrix coordinate pattern general")
		return 0, false
	}
	values, known := mtxValues[banner[3]]
	switch {
	case banner[2] != "coordinate":
		w.failf("only coordinate files can be read, and this one is %s; write the matrix as a sparse one, or as CSV", table.Quote(banner[2]))
	case !known:
		w.failf("the field %s is not pattern, integer, real or complex", table.Quote(banner[3]))
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, banner[4]):
		w.failf("the symmetry %s is not general, symmetric, skew-symmetric or hermitian", table.Quote(banner[4]))
	}
	return values, banner[4] != "general"
}

// readMTXValue reads the rest of an entry's line, and reports whether it is not zero.
func readMTXValue(w *words, values int) bool {
	nonzero, count := values == 0, 0
	for word := range strings.FieldsSeq(w.restOfLine()) {
		x, err := table.ParseNumber(word)
		if err != nil {
			w.failf("the value %s %v", table.Quote(word), err)
		}
		nonzero = nonzero || x != 0
		count++
	}
	if count != values {
		w.failf("an entry has %d numbers by the first line, and this one has %d", 2+values, 2+count)
	}
	return nonzero
}
