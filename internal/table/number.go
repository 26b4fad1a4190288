package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MaxAmount is the least weight or cost that a problem cannot hold.
const MaxAmount = 1 << 53

// The errors about a number end a sentence that starts with it.
var (
	errNotNumber = errors.New("is not a number")
	errInfinite  = errors.New("is infinite")
	ErrTooLarge  = errors.New("is too large")
	ErrNegative  = errors.New("is negative; it must be zero or more")
)

// ParseNumber reads a finite decimal number as programs write it.
func ParseNumber(s string) (float64, error) {
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, ErrTooLarge
	case err != nil || math.IsNaN(x) || strings.ContainsAny(s, "xX_"):
		return 0, errNotNumber
	case math.IsInf(x, 0):
		return 0, errInfinite
	}
	return x, nil
}

// ParseAmount reads a weight or a cost.
func ParseAmount(s string) (float64, error) {
	x, err := ParseNumber(s)
	return x, cmp.Or(err, checkAmount(x))
}

// checkAmount returns an error if x cannot be a weight or a cost.
func checkAmount(x float64) error {
	switch {
	case x < 0:
		return ErrNegative
	case x >= MaxAmount:
		return ErrTooLarge
	}
	return nil
}

// grouping matches what people put between thousands, whatever their decimal mark.
const grouping = ` '\x{2019}\x{a0}\x{202f}\x{2009}`

// Numbers as people write them, with a decimal point and with a decimal comma.
// Groups of two are for lakhs and crores.
var (
	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}(,\d\d)*([,` + grouping + `]\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([.` + grouping + `]\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
)

// readings returns a cell's number as programs write it, if its decimal mark is a
// point and if it is a comma. A reading that the cell does not allow is "".
func readings(cell string) (point, comma string) {
	if IsDigits(cell) {
		return cell, cell
	}
	at := strings.LastIndexAny(cell, ".,")
	whole, fraction := strings.TrimPrefix(cell[:max(at, 0)], "-"), cell[at+1:]
	if !IsDigits(whole) || !IsDigits(fraction) {
		return anyReadings(cell)
	}
	var thousands string
	if len(fraction) == 3 && len(whole) <= 3 && whole[0] != '0' {
		thousands = cell[:at] + fraction
	}
	if cell[at] == '.' {
		return cell, thousands
	}
	return thousands, cell[:at] + "." + fraction
}

// anyReadings is readings without its shortcuts for numbers of at most one mark.
func anyReadings(cell string) (point, comma string) {
	cell = strings.TrimFunc(cell, func(c rune) bool { return unicode.In(c, unicode.Sc, unicode.Zs) || c == '°' || c == '\'' })
	cell = strings.Replace(cell, "\u2212", "-", 1)
	plain := func(mark rune) string {
		return strings.Map(func(c rune) rune {
			switch {
			case c == mark:
				return '.'
			case strings.ContainsRune("0123456789+-eE", c):
				return c
			}
			return -1
		}, cell)
	}
	if withPoint.MatchString(cell) {
		point = plain('.')
	}
	if withComma.MatchString(cell) {
		comma = plain(',')
	}
	return point, comma
}

// decimalMarks holds the first numbers of a table that can only have a decimal point,
// and only a decimal comma.
type decimalMarks struct {
	point, comma Tally
	noted        bool
}

// Number reads a cell as a finite number; what is its role, for messages.
func (t *Table) Number(w Row, column int, what string) (float64, error) {
	cell := w.Cell(column)
	if cell == "" {
		return 0, t.Errorf(w.Line, "the %s is missing", what)
	}
	text, comma := t.readings(cell, column)
	switch {
	case text == "" && comma == "":
		if _, err := ParseNumber(cell); err != nil {
			return 0, t.Errorf(w.Line, "%s %s %v", what, Quote(cell), err)
		}
		text = cell
	case t.Decimal == "comma" && (!t.Workbook || text != cell || t.texts[cell]): // A workbook's own numbers have points.
		text = comma
	case t.Decimal != "":
	case text == "":
		text = comma
	case comma != "" && comma != text:
		var err error
		if text, err = t.chooseReading(w.Line, cell, text, comma); err != nil {
			return 0, t.Errorf(w.Line, "%s %v", what, err)
		}
	}
	x, err := ParseNumber(text)
	if err != nil && text == "" && t.Decimal != "" {
		err = fmt.Errorf("%w with --decimal %s", err, t.Decimal)
	}
	if err != nil {
		return 0, t.Errorf(w.Line, "%s %s %v", what, Quote(cell), err)
	}
	return x, nil
}

// readings knows that degrees have no thousands.
func (t *Table) readings(cell string, column int) (point, comma string) {
	point, comma = readings(cell)
	switch {
	case point == comma || point == "" || comma == "" || !slices.Contains(t.degrees, column):
		return point, comma
	case strings.Contains(cell, ","):
		return "", comma
	}
	return point, ""
}

// chooseReading chooses between the readings of a number such as 1,234 or 1.234, by the
// other numbers of the table. If they say nothing, a point is a decimal point,
// except between semicolons, which are the sign of a locale with decimal commas.
func (t *Table) chooseReading(line int, cell, point, comma string) (string, error) {
	hasPoint := strings.Contains(cell, ".")
	if hasPoint && t.Workbook && !t.texts[cell] {
		return point, nil
	}
	m := t.findDecimalMarks()
	text, evidence := point, m.point
	switch points, commas := m.point.Count > 0 && !t.Workbook, m.comma.Count > 0; {
	case commas && !points:
		text, evidence = comma, m.comma
	case points && !commas, !commas && hasPoint && t.Separator != ';':
	default:
		return "", fmt.Errorf("%s could be %s (--decimal point) or %s (--decimal comma); say which", Quote(cell), point, comma)
	}
	if !m.noted && !strings.Contains(text, ".") {
		m.noted = true
		t.Notef(line, "%s was read as %s, because line %d has %s; if that is wrong, use --decimal",
			Quote(cell), text, evidence.Line, Quote(evidence.First))
	}
	return text, nil
}

func (t *Table) findDecimalMarks() *decimalMarks {
	if t.marks != nil {
		return t.marks
	}
	t.marks = new(decimalMarks)
	for w, err := range t.Rows(t.Separator) {
		for _, column := range t.numeric {
			if err != nil || w.Line < t.start || column >= len(w.Cells) {
				break
			}
			switch point, comma := t.readings(w.Cells[column], column); {
			case point != "" && comma == "":
				t.marks.point.Add(w.Line, w.Cells[column])
			case point == "" && comma != "":
				t.marks.comma.Add(w.Line, w.Cells[column])
			}
		}
	}
	return t.marks
}

// Amount reads a cell as a number that is zero or more, and small enough to be exact.
func (t *Table) Amount(w Row, column int, what string) (float64, error) {
	x, err := t.Number(w, column, what)
	if fault := checkAmount(x); fault != nil {
		return 0, t.Errorf(w.Line, "%s %s %v", what, Quote(w.Cell(column)), fault)
	}
	return x, err
}

// IsNumber reports whether a cell holds a number, in any notation.
func IsNumber(cell string) bool {
	point, comma := readings(cell)
	return strings.ContainsAny(point+comma, "0123456789") && !strings.ContainsAny(cell[:1], "eE")
}

// IsDigits reports whether s is a whole number without a sign.
func IsDigits(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(c rune) bool { return c < '0' || c > '9' })
}

// FormatNumber writes x in full, without an exponent.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Mark reads a cell of a 0/1 table, as people fill them in.
func Mark(cell string) (covers, ok bool) {
	switch cell {
	case "0", "", "N":
		return false, true
	case "1", "Y": // In lower case, x and y are more often names.
		return true, true
	}
	switch strings.ToLower(cell) {
	case "false", "no", "-":
		return false, true
	case "true", "yes", "x", "✓", "✔":
		return true, true
	}
	x, err := ParseNumber(strings.Replace(cell, ",", ".", 1))
	return x == 1, err == nil && (x == 0 || x == 1) && cell != "1,000"
}

// IsMark reports whether a cell says yes or no.
func IsMark(cell string) bool { _, ok := Mark(cell); return ok }

// Hits reports whether a cell holds a mark of yes or a count above zero.
func (t *Table) Hits(w Row, column int) (bool, error) {
	if covers, ok := Mark(w.Cell(column)); ok {
		return covers, nil
	}
	count, err := t.Number(w, column, "count")
	if err == nil && count < 0 {
		err = t.Errorf(w.Line, "count %s %v", Quote(w.Cell(column)), ErrNegative)
	}
	return count > 0, err
}
