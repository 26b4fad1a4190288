package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A join is a column made of several. It comes after the table's own columns, and
// holds their names with colons between them, or the sum of their numbers.
type join struct {
	parts   []int
	numeric bool
}

// Assign gives a role its column, or several that it joins, or none.
func (t *Table) Assign(r *Role, columns ...int) {
	t.marks = nil
	switch delete(t.Columns, r); len(columns) {
	case 0:
	case 1:
		t.Columns[r] = columns[0]
	default:
		t.Columns[r] = t.width + len(t.joins)
		t.joins = append(t.joins, join{columns, r.holds >= Numbers})
	}
}

// Parts returns the columns that a joined one is made of, or else the column itself.
func (t *Table) Parts(column int) []int {
	if i := column - t.width; i >= 0 && i < len(t.joins) {
		return t.joins[i].parts
	}
	return []int{column}
}

// LastPart returns the column that ends a joined one, or else the column itself.
func (t *Table) LastPart(column int) int {
	parts := t.Parts(column)
	return parts[len(parts)-1]
}

// Prefix returns what a joined name has before its last part, or "" if it is not joined.
func (t *Table) Prefix(w Row, column int) string {
	if parts := t.Parts(column); len(parts) > 1 {
		return joinNames(w, parts[:len(parts)-1]) + ":"
	}
	return ""
}

// Uses reports whether a column has a role, or is part of one.
func (t *Table) Uses(column int) bool { return t.roleOf(column) != nil }

func (t *Table) roleOf(column int) *Role {
	for r, c := range t.Columns {
		if slices.Contains(t.Parts(c), column) {
			return r
		}
	}
	return nil
}

// Heading names a column for a message, as in "file"+"line" or column 3.
func (t *Table) Heading(column int) string {
	var names []string
	for _, part := range t.Parts(column) {
		if header := t.Header.Cell(part); header != "" {
			names = append(names, Quote(header))
		} else {
			names = append(names, "column "+strconv.Itoa(part+1))
		}
	}
	return strings.Join(names, "+")
}

// joining returns a function that calls read with a row and its joined cells.
func (t *Table) joining(read func(Row) error) func(Row) error {
	cells := make([]string, t.width+len(t.joins))
	return func(w Row) error {
		clear(cells[copy(cells[:t.width], w.Cells):])
		w.Cells = cells
		for i, j := range t.joins {
			if !j.numeric {
				cells[t.width+i] = joinNames(w, j.parts)
			} else if sum, err := t.joinNumbers(w, j.parts); err == nil {
				cells[t.width+i] = sum
			} else if !IsTotalLabel(w.Label()) {
				return err
			}
		}
		return read(w)
	}
}

// joinNames quotes a later part that has a colon, so that no two rows of parts give one name.
func joinNames(w Row, parts []int) string {
	name, filled := w.Name(parts[0]), w.Cell(parts[0]) != ""
	for _, column := range parts[1:] {
		part := w.Name(column)
		if filled = filled || part != ""; strings.ContainsAny(part, `:"`) {
			part = strconv.Quote(part)
		}
		name += ":" + part
	}
	if !filled {
		return ""
	}
	return name
}

// joinNumbers has no value if one of the parts has none.
func (t *Table) joinNumbers(w Row, parts []int) (string, error) {
	sum := 0.0
	for _, column := range parts {
		if IsMissing(w.Cell(column)) {
			return w.Cell(column), nil
		}
		x, err := t.Number(w, column, cmp.Or(t.Header.Cell(column), "number"))
		if err != nil {
			return "", err
		}
		sum += x
	}
	return FormatNumber(Round(sum)), nil
}
