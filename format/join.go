package format

// This file joins --sites and --demand to a travel table, by whichever column holds its names.

import (
	"cmp"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
)

// An end is the origins or the destinations of a travel table.
type end struct {
	heading string // for a message
	names   map[string]bool
}

// firstNumber is the number of the first row, if the end's names are the numbers of rows.
func (e end) firstNumber() int { return count(!e.names["0"]) }

// isOffByOne reports whether the cells count their rows, and the names fit them only if they count from another number.
func (e end) isOffByOne(cells map[string]bool) bool {
	countsFrom := func(names map[string]bool, first int) bool {
		for name := range names {
			if n, err := strconv.Atoi(name); err != nil || n < first || n >= first+len(cells) {
				return false
			}
		}
		return true
	}
	first := e.firstNumber()
	return countsFrom(cells, 1-first) && countsFrom(e.names, first) && !countsFrom(e.names, 1-first)
}

// A join is a table beside a travel table, and the column in which it has the names of one end.
type join struct {
	end       end
	column    int
	likeness  float64           // the share of the names of both that they have in common
	spellings map[string]string // the end's names, by the cells that stand for them
	listed    map[string]bool   // those names
	// offByOne says that the column counts the rows from 0 and the end from 1, or the other way round.
	offByOne bool
}

// numbers reports whether a row, after n places, goes by a number of its own, which no total does.
func (j *join) numbers(w table.Row, n int) bool {
	if j.column == rowNumbers {
		return j.spellings[strconv.Itoa(j.end.firstNumber()+n)] != ""
	}
	return table.IsDigits(w.Cell(j.column))
}

// openJoined opens a table beside a travel table. It needs no coordinates, and a mere list needs no header.
func (r *reader) openJoined(d *table.Document, s *table.Schema, ends [2]end) (*places, error) {
	r.findShapes(d, s)
	if _, _, ok := d.FindHeader(s); ok || slices.ContainsFunc(slices.Concat(s.Needs...), func(role *table.Role) bool { return s.Named[role.Name] != "" }) {
		return r.openPlaces(d, s)
	}
	known := func(cell string) bool { return ends[0].names[cell] || ends[1].names[cell] }
	l := slices.MaxFunc(d.Layouts(), func(a, b table.Layout) int { return cmp.Compare(rowsWith(a, known), rowsWith(b, known)) })
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	for _, role := range s.Optional { // The header of an amount, or the like, shows which row is the header.
		if header, named := s.Named[role.Name]; role != idRole && (!named || header != "") {
			s.Needs = [][]*table.Role{{role}}
			if _, _, ok := d.FindHeader(s); ok {
				return r.openPlaces(d, s)
			}
		}
	}
	top := l.Rows[l.Top()]
	if s.Needs = [][]*table.Role{{}}; top.Width > 1 && !slices.ContainsFunc(top.Cells, known) && rowsWith(l, known) == rowsWith(d.Layouts()[0], known) && !table.IsNumber(top.Cell(1)) {
		return r.openPlaces(d, s)
	}
	hasHeader := !slices.ContainsFunc(top.Cells, known) && (isLabel(top.Cell(0)) || idRole.Fits(top.Cell(0)))
	return &places{Table: d.TableAt(l, l.Top(), hasHeader, table.Columns{}), r: r, schema: s}, nil
}

func rowsWith(l table.Layout, known func(string) bool) (n int) {
	for _, w := range l.Rows {
		n += count(slices.ContainsFunc(w.Cells, known))
	}
	return n
}

// looseName is what a name has in common with itself after a spreadsheet or a GIS has had it: 0042, 42.0 and 42 are one.
func looseName(name string) string {
	whole, fraction, _ := strings.Cut(name, ".")
	if !table.IsDigits(whole) || fraction != "" && !table.IsDigits(fraction) {
		return strings.ToLower(decode.Plain(name))
	}
	return strings.TrimLeft(whole, "0") + "." + strings.TrimRight(fraction, "0")
}

// rowNumbers stands for the column of a table whose places go by the numbers of their rows.
const rowNumbers = -1

// joins returns, for each end, the column that has the most names in common with it.
func (p *places) joins(ends [2]end) (best [2]join) {
	columns := p.Unused()
	if header, named := p.schema.Named[idRole.Name]; named && header == "" {
		columns = []int{rowNumbers}
	} else if ids := p.Columns.Of(idRole); ids >= 0 { // It goes first among equals, unless it is a layer's key.
		columns = append([]int{ids}, columns...)
		if p.schema.Named[idRole.Name] != "" {
			columns = columns[:1]
		} else if p.isKey(ids) {
			columns = append(columns[1:], ids)
		}
	}
	cells := make([]map[string]bool, len(columns))
	for i := range cells {
		cells[i] = map[string]bool{}
	}
	rows := 0
	p.First(math.MaxInt, func(w table.Row) {
		for i, column := range columns {
			cells[i][w.Name(column)] = true
		}
		rows++
	})
	for e, end := range ends {
		if slices.Contains(columns, rowNumbers) {
			cells[0] = map[string]bool{}
			for row := range rows {
				cells[0][strconv.Itoa(end.firstNumber()+row)] = true
			}
		}
		loose := map[string]string{} // "" where two names look alike
		for name := range end.names {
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

// join matches the cells of a column with the end's names, which loose has by their [looseName].
func (e end) join(column int, cells map[string]bool, loose map[string]string) join {
	j := join{end: e, column: column, spellings: map[string]string{}, listed: map[string]bool{}, offByOne: e.isOffByOne(cells)}
	var alike []string
	for cell := range cells {
		if e.names[cell] {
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
	j.likeness = shared / float64(max(1, len(cells)+len(e.names)-len(j.listed)))
	return j
}

// matchEnds opens --sites and --demand, and finds their columns of names. The sites are the first
// end, unless the ends are free to swap and the names speak for the second.
func (r *reader) matchEnds(main *table.Document, ends [2]end, free bool) (swap bool, err error) {
	if r.sitesFile == nil && len(r.SiteColumns) > 0 {
		return false, main.Errorf(0, "--site-columns needs --sites")
	}
	var joins [2][2]join // of the sites and of the demand, with each end
	if r.sitesFile != nil {
		if r.sites, err = r.openJoined(r.sitesFile, r.sitesSchema(planar, geographic), ends); err != nil {
			return false, err
		}
		joins[0] = r.sites.joins(ends)
	}
	if r.demandFile != nil {
		if r.demand, err = r.openJoined(r.demandFile, r.joinedDemandSchema(), ends); err != nil {
			return false, err
		}
		joins[1] = r.demand.joins(ends)
	}
	swap = free && joins[0][1].likeness+joins[1][0].likeness > joins[0][0].likeness+joins[1][1].likeness
	for i, p := range []*places{r.sites, r.demand} {
		if p == nil {
			continue
		}
		e := (i + count(swap)) % 2
		if p.join = &joins[i][e]; p.join.listed == nil {
			example, advice := cmp.Or(slices.Sorted(maps.Keys(ends[e].names))...), ""
			if example == "0" || example == "1" {
				advice = "; if they count its rows from " + example + ", use " + p.schema.Flag + " id="
			}
			return false, p.Errorf(0, "no column has the names that %s of %s has, such as %s%s", ends[e].heading, main.Name, table.Quote(example), advice)
		}
		if p.join.column == rowNumbers {
			continue
		}
		if first := ends[e].firstNumber(); p.join.offByOne && p.schema.Named[idRole.Name] == "" {
			return false, p.Errorf(0, "%s counts from %d, but %s of %s from %d; if that has the numbers of these rows, use %s id=; if the numbers do match, use %s",
				p.Heading(p.join.column), 1-first, ends[e].heading, main.Name, first, p.schema.Flag, p.Use(idRole, p.join.column))
		}
		p.Assign(idRole, p.join.column)
		p.Notef(0, "%s lists the %s, which are in %s of %s", p.Heading(p.join.column), [2]string{"sites", "demand points"}[i], ends[e].heading, filepath.Base(main.Name))
	}
	return swap, nil
}

func (r *reader) joinedDemandSchema() *table.Schema {
	return &table.Schema{
		Needs: [][]*table.Role{planar, geographic}, Optional: append([]*table.Role{weightRole, idRole}, r.ruleRoles(elementSide)...),
		Flag: "--columns", Named: cloneColumns(r.demandColumns), Fallbacks: []table.Fallback{otherWeights},
	}
}
