package places

// This file joins the tables of the sites and the demand to a travel table, by whichever column holds its names.

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// An End is the origins or the destinations of a travel table.
type End struct {
	Heading string // for a message
	Names   map[string]bool
}

// Joined are the tables beside a travel table. Either may be nil.
type Joined struct {
	d      *draft.Draft
	tables [2]*placeTable // by draft.Side.Index
	// Swapped says that the sites are at the second end.
	Swapped bool
}

// Join finds the columns of names. The sites are the first end, unless the ends are
// free to swap and the names speak for the second. It calls ends only if there is a table to join.
func Join(d *draft.Draft, main *source.File, ends func() [2]End, free bool) (*Joined, error) {
	j := &Joined{d: d}
	if !j.Any() {
		return j, nil
	}
	both := ends()
	if err := j.open(both); err != nil {
		return nil, err
	}
	var joins [2][2]join // of the sites and of the demand, with each end
	for i, p := range j.all {
		joins[i] = p.joins(both)
	}
	j.Swapped = free && joins[0][1].likeness+joins[1][0].likeness > joins[0][0].likeness+joins[1][1].likeness
	for i, p := range j.all {
		e := (i + lex.Count(j.Swapped)) % 2
		end, column := both[e], joins[i][e].column
		switch p.join = &joins[i][e]; {
		case p.join.listed == nil:
			example := cmp.Or(slices.Sorted(maps.Keys(end.Names))...)
			m := p.Errorf(0, "no column has the names that %s of %s has, such as %s", end.Heading, main.Name, fault.Quote(example))
			if example == "0" || example == "1" {
				m.Use("if they count its rows from "+example, p.As(draft.ID))
			}
			return nil, m
		case column == rowNumbers:
			continue
		case p.join.offByOne && !p.Options.Names(draft.ID):
			return nil, p.Errorf(0, "%s counts from %d, but %s of %s from %d", p.Heading(column), 1-end.firstNumber(), end.Heading, main.Name, end.firstNumber()).
				Use("if that has the numbers of these rows", p.As(draft.ID)).Use("if the numbers do match", p.As(draft.ID, column))
		case !p.Options.Names(draft.ID):
			p.Assign(draft.ID, "it has the most names in common with the routes", column)
		}
		p.Notef(0, "%s lists the %s, which are in %s of %s", p.Heading(column), [2]string{"sites", "demand points"}[i], end.Heading, filepath.Base(main.Name))
	}
	return j, nil
}

// Any reports whether there is a table beside the main one.
func (j *Joined) Any() bool { return j.d.SitesFile != nil || j.d.DemandFile != nil }

// all yields the tables that there are.
func (j *Joined) all(yield func(int, *placeTable) bool) {
	for i, p := range j.tables {
		if p != nil && !yield(i, p) {
			return
		}
	}
}

func (j *Joined) open(ends [2]End) (err error) {
	for i, s := range []*table.Sample{j.d.SitesFile, j.d.DemandFile} {
		if s != nil && err == nil {
			j.tables[i], err = candidate(j.d, *s, []*draft.Side{draft.Sets, draft.Elements}[i]).openJoined(j.d, ends)
		}
	}
	return err
}

// openJoined opens a table beside a travel table. It needs no coordinates, and a mere list needs no header.
func (c Candidate) openJoined(d *draft.Draft, ends [2]End) (*placeTable, error) {
	if c.Fits(c.Schema) || len(c.Needs) == 1 || slices.ContainsFunc(slices.Concat(c.Needs...), func(role *table.Role) bool { return c.Columns[role.Name] != "" }) {
		return c.open(d)
	}
	known := func(cell string) bool { return ends[0].Names[cell] || ends[1].Names[cell] }
	l := slices.MaxFunc(c.Layouts, func(a, b table.Layout) int { return cmp.Compare(rowsWith(a, known), rowsWith(b, known)) })
	if len(l.Rows) == 0 {
		return nil, c.Check()
	}
	for _, role := range c.Optional { // The header of an amount, or the like, shows which row is the header.
		if c.Needs = [][]*table.Role{{role}}; role != draft.ID && c.Fits(c.Schema) {
			return c.open(d)
		}
	}
	h := c.Top(l)
	top := h.Row()
	if c.Needs = [][]*table.Role{{}}; top.Width > 1 && !slices.ContainsFunc(top.Cells, known) && rowsWith(l, known) == rowsWith(c.Layouts[0], known) && !lex.IsNumber(top.Cell(1)) {
		return c.open(d)
	}
	return c.with(d, c.TableAt(h, !slices.ContainsFunc(top.Cells, known) && (draft.IsLabel(top.Cell(0)) || draft.ID.Fits(top.Cell(0))))), nil
}

// joins returns, for each end, the column that has the most names in common with it.
func (p *placeTable) joins(ends [2]End) (best [2]join) {
	columns := p.Unused(table.MostSurveyed)
	switch ids, named := p.Column(draft.ID), p.Options.Names(draft.ID); {
	case named && (ids >= 0 || p.Options.Columns[draft.ID.Name] == ""):
		columns = []int{ids} // or rowNumbers
	case p.isKey(ids):
		columns = append(columns, ids)
	case ids >= 0: // It goes first among equals.
		columns = slices.Insert(columns, 0, ids)
	}
	cells, rows := make([]map[string]bool, len(columns)), 0
	for i := range cells {
		cells[i] = map[string]bool{}
	}
	for w := range p.Look(table.All) {
		for i, column := range columns {
			cells[i][w.Name(column)] = true
		}
		rows++
	}
	for e, end := range ends {
		if slices.Contains(columns, rowNumbers) {
			cells[0] = map[string]bool{}
			for row := range rows {
				cells[0][strconv.Itoa(end.firstNumber()+row)] = true
			}
		}
		loose := map[string]string{} // "" where two names look alike
		for name := range end.Names {
			_, again := loose[looseName(name)]
			loose[looseName(name)] = map[bool]string{false: name}[again]
		}
		for i, column := range columns {
			if j := end.join(column, cells[i], loose); j.likeness > best[e].likeness {
				best[e] = j
			}
		}
	}
	return best
}

// firstNumber is the number of the first row, if the end's names are the numbers of rows.
func (e End) firstNumber() int { return lex.Count(!e.Names["0"]) }

// isOffByOne reports whether the cells count their rows, and the names fit them only if they count from another number.
func (e End) isOffByOne(cells map[string]bool) bool {
	countsFrom := func(names map[string]bool, first int) bool {
		for name := range names {
			if n, err := strconv.Atoi(name); err != nil || n < first || n >= first+len(cells) {
				return false
			}
		}
		return true
	}
	first := e.firstNumber()
	return countsFrom(cells, 1-first) && countsFrom(e.Names, first) && !countsFrom(e.Names, 1-first)
}

// A join is a table beside a travel table, and the column in which it has the names of one end.
type join struct {
	end       End
	column    int
	likeness  float64           // the share of the names of both that they have in common
	spellings map[string]string // the end's names, by the cells that stand for them
	listed    map[string]bool   // those names
	// offByOne says that the column counts the rows from 0 and the end from 1, or the other way round.
	offByOne bool
}

// join matches the cells of a column with the end's names, which loose has by their [looseName].
func (e End) join(column int, cells map[string]bool, loose map[string]string) join {
	j := join{end: e, column: column, spellings: map[string]string{}, listed: map[string]bool{}, offByOne: e.isOffByOne(cells)}
	var alike []string
	for cell := range cells {
		if e.Names[cell] {
			j.spellings[cell], j.listed[cell] = cell, true
		} else if loose[looseName(cell)] != "" {
			alike = append(alike, cell)
		}
	}
	exact := len(j.listed)
	for _, cell := range slices.Sorted(slices.Values(alike)) {
		if name := loose[looseName(cell)]; !j.listed[name] {
			j.spellings[cell], j.listed[name] = name, true
		}
	}
	// Where both ends are numbered from 1, the one with just these names wins.
	const looseWorth = 0.99 // of an exact match, which so wins a tie
	shared := float64(exact) + float64(looseWorth*float64(len(j.listed)-exact))
	j.likeness = shared / float64(max(1, len(cells)+len(e.Names)-len(j.listed)))
	return j
}

// looseName is what a name has in common with itself after a spreadsheet or a GIS has had it: 0042, 42.0 and 42 are one.
func looseName(name string) string {
	whole, fraction, _ := strings.Cut(name, ".")
	if !lex.IsDigits(whole) || fraction != "" && !lex.IsDigits(fraction) {
		return strings.ToLower(decode.Plain(name))
	}
	return strings.TrimLeft(whole, "0") + "." + strings.TrimRight(fraction, "0")
}

// rowNumbers stands for the column of a table whose places go by the numbers of their rows.
const rowNumbers = -1

func rowsWith(l table.Layout, known func(string) bool) (n int) {
	for _, w := range l.Rows {
		n += lex.Count(slices.ContainsFunc(w.Cells, known))
	}
	return n
}
