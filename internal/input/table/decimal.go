package table

// This file is the stage that finds the decimal mark of each column.

import (
	"strings"
	"unicode"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// The decimal marks.
const (
	Point = "point"
	Comma = "comma"
)

// A Mark says how to read the numbers of a column.
type Mark struct {
	// Decimal settles a number that has two readings, as 1,234 has. If it is "", that is a fault.
	Decimal string
	// Strict makes it a fault if a number has the other mark.
	Strict bool
	// Degrees have no thousands, and so never two readings.
	Degrees bool
}

// otherColumns is the key of Plan.Marks for the columns that have no role, and a grid's values.
const otherColumns = -1

func (m Mark) readings(cell string) (point, comma string) {
	point, comma = lex.Readings(cell)
	switch {
	case !m.Degrees || !lex.IsAmbiguous(point, comma):
		return point, comma
	case strings.Contains(cell, ","):
		return "", comma
	}
	return point, ""
}

// evidence is what some numbers show of their decimal mark.
type evidence struct {
	point, comma fault.Tally // those that can only have that mark
	// Those that have two readings, by whether they are written with a point or with a comma.
	withPoint, withComma fault.Tally
	padded               bool // One of those ends in 0, as a fraction seldom does beside whole numbers.
	whole                int  // the most digits of a number other than 0 that has no mark
}

func (e *evidence) ambiguous() bool { return e.withPoint.Count+e.withComma.Count > 0 }

func (e *evidence) add(line int, cell, point, comma string) {
	switch {
	case point == comma:
		e.whole = max(e.whole, len(strings.TrimLeft(point, "-0")))
		return
	case comma == "":
		e.point.Add(line, cell)
		return
	case point == "":
		e.comma.Add(line, cell)
		return
	case strings.Contains(cell, "."):
		e.withPoint.Add(line, cell)
	default:
		e.withComma.Add(line, cell)
	}
	e.padded = e.padded || strings.HasSuffix(cell, "0")
}

// A markSniffer gathers the evidence of each column of numbers. The values of a grid count as one.
type markSniffer struct {
	*Table
	columns            []int
	own                []*evidence // by index in columns; nil for a grid's value
	all, allButDegrees evidence
	degrees            []bool
}

func (t *Table) newMarkSniffer() *markSniffer {
	s := &markSniffer{Table: t}
	hasMarks := strings.Contains(t.Text, ".") || strings.Contains(t.Text, ",") && (t.Delimiter != ',' || strings.Contains(t.Text, `"`))
	for column := 0; column < t.Width && hasMarks; column++ {
		if r := t.RoleOf(column); r != nil && r.Holds >= Numbers {
			s.columns, s.own, s.degrees = append(s.columns, column), append(s.own, new(evidence)), append(s.degrees, r.Holds == Degrees)
		} else if r == nil && t.Uses(column) {
			s.columns, s.own, s.degrees = append(s.columns, column), append(s.own, nil), append(s.degrees, false)
		}
	}
	return s
}

func (s *markSniffer) see(w Row) {
	for i, column := range s.columns {
		cell := w.Cell(column)
		if cell == "" || cell == "0" {
			continue
		} else if last := cell[len(cell)-1]; last > '9' {
			cell = strings.TrimSpace(strings.TrimRightFunc(cell, unicode.IsLetter)) // without its unit
		}
		point, comma := Mark{Degrees: s.degrees[i]}.readings(cell)
		if point == cell && point != comma && s.IsOwnNumber(cell) {
			continue // The file says that it is a number.
		}
		if s.all.add(w.Line, cell, point, comma); s.own[i] != nil {
			s.own[i].add(w.Line, cell, point, comma)
		}
		if point != comma && !s.degrees[i] {
			s.allButDegrees.add(w.Line, cell, point, comma)
		}
	}
}

// settle gives each column its mark. One that the user states is strict, unless it must be meant for
// other columns: coordinates from a program often stand beside numbers that a person typed.
func (s *markSniffer) settle() {
	marks, fits := map[int]Mark{}, map[string]bool{Point: true, Comma: true}
	decide := func(column int, own *evidence, degrees bool) {
		lenient := degrees || !own.ambiguous() && s.all.ambiguous()
		m := Mark{Decimal: s.Options.Decimal, Strict: s.Options.Decimal != "" && !lenient, Degrees: degrees}
		if m.Decimal == "" && own.ambiguous() {
			m.Decimal = s.choose(own)
		}
		marks[column] = m
		if !lenient {
			fits[Point] = fits[Point] && own.comma.Count == 0 && m.Decimal != Comma
			fits[Comma] = fits[Comma] && own.point.Count == 0 && m.Decimal != Point
		}
	}
	for i, column := range s.columns {
		if s.own[i] != nil {
			decide(column, s.own[i], s.degrees[i])
		}
	}
	if marks[otherColumns] = (Mark{Decimal: s.Options.Decimal}); s.Values != nil {
		decide(otherColumns, &s.all, false)
	}
	if s.Marks, s.Decimal = marks, s.Options.Decimal; s.Decimal == "" && fits[Point] {
		s.Decimal = Point
	} else if s.Decimal == "" && fits[Comma] {
		s.Decimal = Comma
	}
}

// choose settles numbers such as 1,234 or 1.234 by the other numbers of their column, or else of the table. If they
// say nothing, a point is a decimal point, except between semicolons, the sign of a locale with decimal commas.
func (s *markSniffer) choose(own *evidence) string {
	e, borrowed, semicolons := own, own.point.Count+own.comma.Count == 0, s.Delimiter == ';'
	if borrowed {
		e = &s.all
	}
	mark, witness, fractions, thousands := Point, e.point, own.withPoint, own.withComma
	switch points, commas := e.point.Count > 0 && !s.HasCells(), e.comma.Count > 0; {
	case commas && !points:
		mark, witness, fractions, thousands = Comma, e.comma, thousands, fractions
	case commas || !points && (thousands.Count > 0 || semicolons):
		return ""
	}
	// The column's own numbers may speak for thousands, where the others would make it a fraction.
	if borrowed && fractions.Count > 0 &&
		(own.whole > 2 && (own.padded || semicolons) || semicolons && (own.padded && own.whole > 0 || mark == Point && s.allButDegrees.point.Count == 0)) {
		return ""
	}
	if thousands.Count > 0 {
		s.Notef(thousands.Line, "%s was read as %s, because line %d has %s", fault.Quote(thousands.First), strings.NewReplacer(".", "", ",", "").Replace(thousands.First), witness.Line, fault.Quote(witness.First)).
			Use("if that is wrong", option.Decimal.Is(map[string]string{Point: Comma, Comma: Point}[mark]))
	}
	return mark
}
