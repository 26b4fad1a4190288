// Package table reads cells under headers. It first sniffs, in fixed stages, and then reads.
//
// Package source has settled the container and the encoding. The stages here fill a [Plan]:
//
//	dialect.go   the delimiter
//	header.go    the header, and the title and the footnotes around the table
//	roles.go     the columns that their headers give a role; grid.go for a matrix
//	decimal.go   the decimal mark of each column
//	sums.go      the rows and columns that only add up the others
//
// Between roles and decimal marks, a format may look at the cells to settle what the headers
// leave open; survey.go and lists.go tell it what a column holds. Each stage takes what
// [Options] state in place of a guess. [Table.Each] and the methods of cells.go then read by
// the plan and guess nothing, and [Table.Report] says what the plan leaves unused.
//
// The package knows nothing of sets: package draft says which roles there are.
package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/source"
)

// A Plan says how to read a table.
type Plan struct {
	Delimiter byte
	Header    Row // It has no cells if the table has none.
	Start     int // the first line that may hold data
	Width     int // the most cells that a row may have
	Roles     []Use
	// Joins are the columns that are made of several. They are numbered from Width on.
	Joins  []Join
	Values []int // the columns of a grid's values
	// Marks has the decimal mark of each column of numbers, and Decimal the one that would do for all, or "".
	Marks   map[int]Mark
	Decimal string
	Skips   []Skip // in order
	Hints   []Hint
}

// A Use is the column of a role, and the reason why it has it.
type Use struct {
	Role   *Role
	Column int
	Why    Reason
}

// A Reason says why a column has its role.
type Reason string

// The reasons that the headers give. A format that goes by the cells has its own.
const (
	Stated     Reason = "the options say so"
	ByName     Reason = "its header is the role's name"
	ByHeader   Reason = "its header is a usual one"
	ByPosition Reason = "it is in the usual place"
)

// A Join holds the names of its parts with colons between them, or the sum of their numbers.
type Join struct {
	Parts   []int
	Numeric bool
}

// A Skip is a run of lines that hold no data.
type Skip struct {
	From, To int
	Kind     SkipKind
	Label    string // what the first of them starts with
}

// A SkipKind says what is left out.
type SkipKind string

// The kinds of rows that are left out.
const (
	Title    SkipKind = "title"
	Subtitle SkipKind = "header of the rows' names"
	Footnote SkipKind = "footnote"
	Sum      SkipKind = "sum"
	Asked    SkipKind = "as stated"
)

// A Hint is what there is to say of a column that has no role. If its note is nil, there is nothing to say.
type Hint struct {
	Column int
	Note   *fault.Message
}

// A Table is a file with its plan.
type Table struct {
	*source.File
	Plan
	Options Options
	// Roster lists the roles that it may lack.
	Roster []*Role
	// Measures says that the Values are distances or scores, where a cell may have none.
	Measures bool
}

// Column returns the column of a role, or -1.
func (p *Plan) Column(r *Role) int {
	if i := slices.IndexFunc(p.Roles, func(u Use) bool { return u.Role == r }); i >= 0 {
		return p.Roles[i].Column
	}
	return -1
}

// Has reports whether a role has a column.
func (p *Plan) Has(r *Role) bool { return p.Column(r) >= 0 }

// Assign gives a role its column, or several that it joins.
func (p *Plan) Assign(r *Role, why Reason, columns ...int) {
	p.Drop(r)
	column := columns[0]
	if len(columns) > 1 {
		column, p.Joins = p.Width+len(p.Joins), append(p.Joins, Join{columns, r.Holds >= Numbers})
	}
	p.Roles = append(p.Roles, Use{r, column, why})
}

// Drop leaves a role without a column.
func (p *Plan) Drop(r *Role) {
	p.Roles = slices.DeleteFunc(p.Roles, func(u Use) bool { return u.Role == r })
}

// Swap gives two roles each other's columns.
func (p *Plan) Swap(a, b *Role) {
	for i, u := range p.Roles {
		p.Roles[i].Role = cmp.Or(map[*Role]*Role{a: b, b: a}[u.Role], u.Role)
	}
}

// Parts returns the columns that a joined one is made of, or else the column itself.
func (p *Plan) Parts(column int) []int {
	if i := column - p.Width; i >= 0 && i < len(p.Joins) {
		return p.Joins[i].Parts
	}
	return []int{column}
}

// LastPart returns the column that ends a joined one, or else the column itself.
func (p *Plan) LastPart(column int) int {
	parts := p.Parts(column)
	return parts[len(parts)-1]
}

// RoleOf returns the first role that a column has or is part of, or nil.
func (p *Plan) RoleOf(column int) *Role {
	if i := slices.IndexFunc(p.Roles, func(u Use) bool { return slices.Contains(p.Parts(u.Column), column) }); i >= 0 {
		return p.Roles[i].Role
	}
	return nil
}

// Uses reports whether a column has a role, or holds a grid's values.
func (p *Plan) Uses(column int) bool {
	_, isValue := slices.BinarySearch(p.Values, column)
	return isValue || p.RoleOf(column) != nil
}

// Title returns a column's header, or that of its last part, in full where dBASE has cut it.
func (p *Plan) Title(column int) string { return Uncut(p.Header.Cell(p.LastPart(column))) }

// Heading names a column for a message, as in "file"+"line" or column 3.
func (p *Plan) Heading(column int) string {
	var names []string
	for _, part := range p.Parts(column) {
		if header := p.Header.Cell(part); header != "" {
			names = append(names, fault.Quote(header))
		} else {
			names = append(names, "column "+strconv.Itoa(part+1))
		}
	}
	return strings.Join(names, "+")
}

func (p *Plan) skip(s Skip) {
	at, _ := slices.BinarySearchFunc(p.Skips, s, func(a, b Skip) int { return a.From - b.From })
	p.Skips = slices.Insert(p.Skips, at, s)
}
