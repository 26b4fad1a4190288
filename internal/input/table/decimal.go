package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Number reads a cell as a finite number; what is its role, for messages.
func (t *Table) Number(w Row, column int, what string) (float64, error) {
	return t.parse(w.Cell(column), w.Line, column, what)
}

func (t *Table) parse(cell string, line, column int, what string) (float64, error) {
	if cell == "" {
		return 0, t.Errorf(line, "the %s is missing", what)
	}
	if n, ok := smallWhole(cell); ok {
		return n, nil
	}
	text, comma := t.readings(cell, column)
	switch {
	case text == "" && comma == "" || column >= t.width && t.joins != nil: // We wrote a joined cell.
		text = cell
	case text == comma:
	case t.Decimal != "" && (text == "" || comma == "") && t.hasOwnMark(column):
		text += comma
	case t.Decimal == "comma" && (!t.Workbook || text != cell || t.texts[cell]): // A workbook's own numbers have points.
		text = comma
	case t.Decimal != "":
	case !isAmbiguous(text, comma):
		text += comma
	default:
		var err error
		if text, err = t.chooseReading(line, column, cell, text, comma); err != nil {
			return 0, t.Errorf(line, "%s %v", what, err)
		}
	}
	x, err := ParseNumber(text)
	if err != nil && text == "" {
		err = fmt.Errorf("%w with --decimal %s", err, t.Decimal)
	}
	if err != nil {
		return 0, t.Errorf(line, "%s %s %v", what, Quote(cell), err)
	}
	return x, nil
}

// smallWhole equals ParseNumber for a few digits, which read the same under any decimal mark.
func smallWhole(cell string) (x float64, ok bool) {
	const exact = 15 // digits
	n := int64(0)
	for i := range len(cell) {
		if cell[i]-'0' > 9 || i == exact {
			return 0, false
		}
		n = 10*n + int64(cell[i]-'0')
	}
	return float64(n), true
}

// isAmbiguous reports whether a cell has two readings, as 1,234 has.
func isAmbiguous(point, comma string) bool { return point != "" && comma != "" && point != comma }

func (t *Table) holdsDegrees(column int) bool {
	r := t.roleOf(column)
	return r != nil && r.holds == Degrees
}

// readings knows that degrees have no thousands.
func (t *Table) readings(cell string, column int) (point, comma string) {
	point, comma = readings(cell)
	switch {
	case !isAmbiguous(point, comma) || !t.holdsDegrees(column):
		return point, comma
	case strings.Contains(cell, ","):
		return "", comma
	}
	return point, ""
}

// decimalMarks is what some numbers show of their decimal mark.
type decimalMarks struct {
	point, comma Tally // those that can only have that mark
	ambiguous    bool  // Some have two readings,
	padded       bool  // and one of those ends in 0, as a fraction seldom does beside whole numbers.
	whole        int   // the most digits of a number other than 0 that has no mark
	noted        bool
}

// The keys of Table.marks that stand for several columns.
const (
	allColumns = -1 - iota
	allButDegrees
)

// marksOf returns what a column shows. The columns of a grid count as one.
func (t *Table) marksOf(column int) *decimalMarks {
	if t.marks == nil {
		t.findMarks()
	}
	return cmp.Or(t.marks[column], t.marks[allColumns])
}

func (t *Table) findMarks() {
	t.marks = map[int]*decimalMarks{allColumns: {}, allButDegrees: {}}
	var numeric []int
	for column := range t.width {
		if r := t.roleOf(column); r != nil && r.holds >= Numbers {
			numeric, t.marks[column] = append(numeric, column), new(decimalMarks)
		}
	}
	if t.grid != nil {
		numeric = slices.Sorted(slices.Values(append(numeric, t.grid.Values...)))
	}
	for w, err := range t.Rows(t.Separator) {
		for _, column := range numeric {
			if err != nil || w.Line < t.start || column >= len(w.Cells) {
				break
			}
			cell := strings.TrimSpace(strings.TrimRightFunc(w.Cells[column], unicode.IsLetter)) // without its unit
			point, comma := t.readings(cell, column)
			t.marks[allColumns].add(w.Line, cell, point, comma)
			if own := t.marks[column]; own != nil {
				own.add(w.Line, cell, point, comma)
			}
			if point != comma && !t.holdsDegrees(column) {
				t.marks[allButDegrees].add(w.Line, cell, point, comma)
			}
		}
	}
}

func (m *decimalMarks) add(line int, cell, point, comma string) {
	switch {
	case point == comma:
		m.whole = max(m.whole, len(strings.TrimLeft(point, "-0")))
	case comma == "":
		m.point.Add(line, cell)
	case point == "":
		m.comma.Add(line, cell)
	default:
		m.ambiguous, m.padded = true, m.padded || strings.HasSuffix(cell, "0")
	}
}

// hasOwnMark reports whether --decimal must be meant for other columns than this.
// Coordinates from a program often stand beside numbers that a person typed.
func (t *Table) hasOwnMark(column int) bool {
	return t.holdsDegrees(column) || !t.marksOf(column).ambiguous && t.marksOf(allColumns).ambiguous
}

// chooseReading chooses between the readings of a number such as 1,234 or 1.234, by
// the other numbers of its column, or else of the table. If they say nothing, a point is
// a decimal point, except between semicolons, the sign of a locale with decimal commas.
func (t *Table) chooseReading(line, column int, cell, point, comma string) (string, error) {
	hasPoint := strings.Contains(cell, ".")
	if hasPoint && t.Workbook && !t.texts[cell] {
		return point, nil
	}
	own := t.marksOf(column)
	m, borrowed := own, own.point.Count+own.comma.Count == 0
	if borrowed {
		m = t.marksOf(allColumns)
	}
	text, evidence := "", m.point
	switch points, commas := m.point.Count > 0 && !t.Workbook, m.comma.Count > 0; {
	case commas && !points:
		text, evidence = comma, m.comma
	case points && !commas, !commas && hasPoint && t.Separator != ';':
		text = point
	}
	if borrowed && strings.Contains(text, ".") { // A fraction, though its own column may speak for thousands.
		semicolons := t.Separator == ';'
		if own.whole > 2 && (own.padded || semicolons) || semicolons && (own.padded && own.whole > 0 || hasPoint && t.marksOf(allButDegrees).point.Count == 0) {
			text = ""
		}
	}
	if text == "" {
		return "", fmt.Errorf("%s could be %s or %s; for the first, use --decimal point; for the second, use --decimal comma", Quote(cell), point, comma)
	}
	if !m.noted && !strings.Contains(text, ".") {
		m.noted = true
		t.Notef(line, "%s was read as %s, because line %d has %s; if that is wrong, use --decimal %s",
			Quote(cell), text, evidence.Line, Quote(evidence.First), map[bool]string{true: "point", false: "comma"}[hasPoint])
	}
	return text, nil
}
