package format

// This file reads the columns that only a rule uses: a set's group, and how many times an element counts.

import (
	"cmp"
	"math"
	"path/filepath"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A ruleRole is the role of a column that is used only when its flag is given.
type ruleRole struct {
	*table.Role
	flag string
}

var (
	groupRole = ruleRole{table.NewRole("group", table.Names, `group|district|region|zone|type`), "--quota"}
	timesRole = ruleRole{table.NewRole("times", table.Numbers, `times`), "--times"}
)

func ruleOf(kind *side) ruleRole {
	if kind == setSide {
		return groupRole
	}
	return timesRole
}

// ruleRoles returns the roles that the rules ask of a table of those sides.
func (r *reader) ruleRoles(kinds ...*side) (roles []*table.Role) {
	for _, kind := range kinds {
		if kind == setSide && len(r.Rules.Quotas) > 0 && r.Rules.Groups == "" || kind == elementSide && r.Rules.Times > 0 {
			roles = append(roles, ruleOf(kind).Role)
		}
	}
	return roles
}

// A ruleColumn takes a cell for each set or element from a table, where it may have several rows.
type ruleColumn struct {
	t      *table.Table
	kind   *side
	column int
	cells  []ruleCell // by set or element
}

type ruleCell struct {
	group string
	times int
	line  int // 0 until there is a cell
}

// ruleColumnOf returns nil unless a rule asks for a column that the table has. The last such table holds.
func (r *reader) ruleColumnOf(t *table.Table, kind *side) *ruleColumn {
	roles := r.ruleRoles(kind)
	if roles == nil {
		return nil
	}
	column := t.Columns.Of(roles[0])
	if _, named := r.SiteColumns[roles[0].Name]; column < 0 && t.Beside && !named {
		s := &table.Schema{Needs: [][]*table.Role{roles}}
		if name, ok := r.Columns[roles[0].Name]; ok {
			s.Named = map[string]string{roles[0].Name: name}
		}
		if found, err := s.Match(t.Header.Cells, false); err == nil && !t.Uses(found.Of(roles[0])) {
			column = found.Of(roles[0])
		}
	}
	if column < 0 {
		return nil
	}
	return r.keepRuleColumn(&ruleColumn{t: t, kind: kind, column: column})
}

func (r *reader) keepRuleColumn(c *ruleColumn) *ruleColumn {
	if c.kind == setSide {
		r.groups = c
	} else {
		r.times = c
	}
	return c
}

// take reads the row's cell for the owner of that number and name.
func (c *ruleColumn) take(w table.Row, owner int, name string) error {
	if c == nil || w.Cell(c.column) == "" {
		return nil
	}
	cell := ruleCell{line: w.Line}
	if c.kind == setSide {
		cell.group = w.Name(c.column)
	} else if x, err := c.t.Amount(w, c.column, timesRole.Name); err != nil {
		return err
	} else if cell.times = int(x); x != math.Trunc(x) || x > math.MaxInt32 {
		return c.t.Errorf(w.Line, "times %s is not a whole number up to %d", table.Quote(w.Cell(c.column)), math.MaxInt32)
	}
	c.cells = table.Extend(c.cells, owner+1)
	if old := c.cells[owner]; old.line == 0 {
		c.cells[owner] = cell
	} else if old.group != cell.group || old.times != cell.times {
		return c.t.Errorf(w.Line, "%s %s has %s under %s here, and something else on line %d; it can have only one %s",
			c.kind.owner.Name, table.Quote(name), table.Quote(w.Cell(c.column)), c.t.Heading(c.column), old.line, map[*side]string{setSide: "group", elementSide: "number of times"}[c.kind])
	}
	return nil
}

func (c *ruleColumn) source() string {
	if c.t.Beside {
		return c.t.Heading(c.column) + " of " + filepath.Base(c.t.Name)
	}
	return c.t.Heading(c.column)
}

// takeTimes gives the elements their own times. One that is needed no times counts for nothing.
func (r *reader) takeTimes(d *table.Document, rules *problem.Rules) {
	if r.times == nil {
		return
	}
	rules.ElementTimes = make([]int, r.b.NumElements())
	example, unneeded := "", 0
	for e, cell := range r.times.cells {
		if rules.ElementTimes[e] = cell.times; cell.line > 0 && cell.times == 0 {
			r.b.SetWeight(problem.Element(e), 0)
			unneeded++
		} else if cell.line > 0 && example == "" {
			example = table.FormatNumber(float64(cell.times))
		}
	}
	if r.sources.add("times", r.times.source(), example); unneeded > 0 {
		d.Notef(0, "the elements that are needed 0 times have the weight 0; there are %d", unneeded)
	}
}

// takeGroups gives the sets their groups, unless the file has brought them along with rules of its own.
func (r *reader) takeGroups(d *table.Document, rules *problem.Rules) error {
	if err := r.readGroups(); err != nil || r.groups == nil && rules.Groups != nil {
		return err
	}
	if r.groups == nil {
		return d.Errorf(0, "--quota needs each set's group, from a column headed group, district, region, zone or type; "+
			"name another column with --columns group=HEADER, or give a table of sets and groups with --groups FILE")
	}
	rules.Groups = make([]string, r.b.NumSets())
	example, outside := "", r.b.NumSets()
	for s, cell := range r.groups.cells {
		if rules.Groups[s] = cell.group; cell.group != "" {
			example, outside = cmp.Or(example, cell.group), outside-1
		}
	}
	if r.sources.add("groups", r.groups.source(), example); outside > 0 {
		r.groups.t.Notef(0, "no group is given for %d of the %d sets, so no quota counts them", outside, r.b.NumSets())
	}
	return nil
}

// readGroups reads the table that --groups names, if it names one.
func (r *reader) readGroups() error {
	if r.Rules.Groups == "" {
		return nil
	}
	d, err := r.loadFile(r.Rules.Groups)
	if err != nil {
		return err
	}
	t, err := r.openGroups(d)
	if err != nil {
		return err
	}
	c := r.keepRuleColumn(&ruleColumn{t: t, kind: setSide, column: t.Columns[groupRole.Role]})
	var unmatched table.Tally
	err = t.Each(func(w table.Row) error {
		name := w.Name(t.Columns[setRole])
		set, err := setSide.match(r.b, name)
		switch {
		case err == nil:
			return c.take(w, set, name)
		case r.Unmatched != SkipUnmatched:
			return t.Errorf(w.Line, "%v; correct it, or use --unmatched skip", err)
		}
		unmatched.Add(w.Line, name)
		return nil
	})
	d.NoteTally(unmatched, "%s has a group but matches no set, and was skipped")
	return err
}

// openGroups finds the sets and their groups. With two columns, it needs no header, and any header will do.
func (r *reader) openGroups(d *table.Document) (*table.Table, error) {
	l := d.Layouts()[0]
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	for _, names := range []*table.Role{setRole, idRole} {
		s := &table.Schema{Needs: [][]*table.Role{{groupRole.Role, names}}, Flag: "--columns"}
		if r.groupHeader != "" {
			s.Named = map[string]string{groupRole.Name: r.groupHeader}
		}
		if l, top, ok := d.FindHeader(s); ok {
			found, ambiguity := s.Match(l.Rows[top].Cells, false)
			if ambiguity != nil {
				return nil, d.Errorf(l.Rows[top].Line, "%v", ambiguity)
			}
			return d.TableAt(l, top, true, table.Columns{setRole: found[names], groupRole.Role: found[groupRole.Role]}), nil
		}
	}
	first := l.Rows[l.Top()]
	if len(first.Cells) != 2 {
		return nil, d.Errorf(first.Line, `--groups needs two columns, a set and its group, or one headed "set" and one "group"; this row has %s`, table.QuoteAll(first.Cells))
	}
	_, unknown := setSide.match(r.b, first.Name(0))
	if unknown != nil && !isLabel(first.Cell(0)) {
		d.Notef(first.Line, "%s was taken for the header", table.QuoteAll(first.Cells))
	}
	return d.TableAt(l, l.Top(), unknown != nil, table.Columns{setRole: 0, groupRole.Role: 1}), nil
}
