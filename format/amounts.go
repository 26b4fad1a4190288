package format

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A side is the elements with their weights, or the sets with their costs.
type side struct {
	role, owner *table.Role
	flag        string
	count       func(*problem.Builder) int
	find        func(*problem.Builder, string) (int, error)
	add         func(*problem.Builder, string) int
	set         func(*problem.Builder, int, float64)
}

var (
	elementSide = &side{
		role: weightRole, owner: elementRole, flag: "--weights",
		count: (*problem.Builder).NumElements,
		find:  func(b *problem.Builder, name string) (int, error) { e, err := b.FindElement(name); return int(e), err },
		add:   func(b *problem.Builder, name string) int { return int(b.AddElement(name)) },
		set:   func(b *problem.Builder, e int, x float64) { b.SetWeight(problem.Element(e), x) },
	}
	setSide = &side{
		role: costRole, owner: setRole, flag: "--costs",
		count: (*problem.Builder).NumSets,
		find:  func(b *problem.Builder, name string) (int, error) { s, err := b.FindSet(name); return int(s), err },
		add:   func(b *problem.Builder, name string) int { return int(b.AddSet(name)) },
		set:   func(b *problem.Builder, s int, x float64) { b.SetCost(problem.Set(s), x) },
	}
)

// match finds a name from another file, whose accents may be composed otherwise.
func (s *side) match(b *problem.Builder, name string) (int, error) {
	id, _, err := decode.Find(name, func(name string) (int, error) { return s.find(b, name) })
	return id, err
}

// An amountColumn takes the weights or the costs from a column of a table, where an
// element or a set may have several rows.
type amountColumn struct {
	*side
	t       *table.Table
	r       *reader
	column  int         // -1 if the table has none
	rule    *ruleColumn // the group or the times on the same rows, or nil
	entries []entry
	scale   table.Scale
	sums    table.Sums          // of the rows so far
	blanks  map[int]table.Tally // the owners that have only had empty cells so far
}

type entry struct {
	amount float64
	line   int // 0 until there is an amount
}

func (r *reader) amountsOf(t *table.Table, kind *side) *amountColumn {
	if column := t.Columns.Of(weightRole); kind == elementSide && column >= 0 { // One set may well cost as much as the others.
		t.LeaveOutTotal(column)
	}
	l := &amountColumn{side: kind, t: t, r: r, column: t.Columns.Of(kind.role), rule: r.ruleColumnOf(t, kind), blanks: map[int]table.Tally{}}
	if l.column < 0 {
		return l
	}
	r.keepHeader(kind.role, t, l.column)
	source := t.Heading(l.column)
	if t.Beside {
		source += " of " + filepath.Base(t.Name)
	}
	if r.sources.amountsFrom(kind, source); kind == setSide {
		l.scale.Unit = table.HeaderUnit(t.Header.Cell(t.Parts(l.column)[0]))
	}
	if l.scale.Unit.Base() != "s" { // A cost in "m" is more likely in millions.
		l.scale.Unit = ""
	}
	return l
}

// read returns the amount on a row. A cost may be a time.
func (l *amountColumn) read(w table.Row) (float64, error) {
	cell := w.Cell(l.column)
	if l.side == elementSide {
		return l.t.Amount(w, l.column, l.role.Name)
	}
	x, err := l.t.Measure(w, l.column, l.role.Name, &l.scale)
	if fault := table.CheckAmount(x); fault != nil {
		return 0, l.t.Errorf(w.Line, "cost %s %v", table.Quote(cell), fault)
	} else if l.scale.Unit == "m" {
		return 0, l.t.Errorf(w.Line, "cost %s is not a number, or a time such as 5min", table.Quote(cell))
	}
	return x, err
}

// isSum reports whether a row's amount is the sum of those above it, or of their last group.
// Unless a label says so, it must be the sum of several.
func (l *amountColumn) isSum(w table.Row, labelled bool) bool {
	if w.Cell(l.column) == "" {
		return false
	}
	x, err := l.t.Number(w, l.column, "")
	return err == nil && (l.sums.MatchesSeveral(x) || labelled && l.sums.Matches(x))
}

// take reads the row's amount for the owner of that number and name.
func (l *amountColumn) take(w table.Row, owner int, name string) error {
	if err := l.rule.take(w, owner, name); err != nil || l.column < 0 {
		return err
	}
	l.entries = table.Extend(l.entries, owner+1)
	old := l.entries[owner]
	if w.Cell(l.column) == "" {
		if _, known := l.blanks[owner]; !known && old.line == 0 {
			l.blanks[owner] = table.Tally{Line: w.Line, First: name}
		}
		return nil
	}
	x, err := l.read(w)
	if err != nil {
		return err
	}
	l.sums.Add(x)
	if old.line != 0 {
		var ok bool
		if x, ok = resolve(l.r.Conflicts, old.amount, x); !ok {
			return l.t.Errorf(w.Line, "%s %s has the %s %s here and %s on line %d; %s",
				l.owner.Name, table.Quote(name), l.role.Name, table.FormatNumber(x), table.FormatNumber(old.amount), old.line, conflictAdvice)
		}
	}
	delete(l.blanks, owner)
	l.entries[owner] = entry{x, cmp.Or(old.line, w.Line)}
	l.set(l.r.b, owner, x)
	return nil
}

const conflictAdvice = "settle it with --conflicts first, last, min, max or sum; for example, use --conflicts max"

// resolve makes one amount of two, by a rule of Options.Conflicts.
func resolve(rule string, old, x float64) (resolved float64, ok bool) {
	switch rule {
	case KeepFirst:
		return old, true
	case KeepLast:
		return x, true
	case KeepMin:
		return min(old, x), true
	case KeepMax:
		return max(old, x), true
	case SumRows:
		return table.Round(old + x), true
	}
	return x, x == old
}

// close returns an error if some owner's cells were all empty.
func (l *amountColumn) close() error {
	if l.side == setSide && l.column >= 0 {
		l.r.costUnit = l.scale.Unit
	}
	var first table.Tally
	for _, blank := range l.blanks {
		if first.Line == 0 || blank.Line < first.Line {
			first = blank
		}
	}
	if first.Line == 0 {
		return nil
	}
	return l.t.Errorf(first.Line, "the %s of %s %s is missing; write 0 if it has none", l.role.Name, l.owner.Name, table.Quote(first.First))
}

// readAmounts reads the table that --weights or --costs names, if it names one.
// Its amounts replace those of the main file.
func (r *reader) readAmounts(kind *side, file string) error {
	if file == "" {
		return nil
	}
	if kind == setSide && isFolder(file) {
		return r.readTimingsFolder(file)
	}
	d, err := r.loadFile(file)
	if err != nil {
		return err
	}
	if read := timingsReaderOf(d); read != nil && kind == setSide {
		return r.readTimings(d, read)
	}
	t, err := r.openAmounts(d, kind)
	if err != nil {
		return err
	}
	l, names := r.amountsOf(t, kind), t.Columns[kind.owner]
	var unmatched table.Tally
	err = t.Each(func(w table.Row) error {
		name := w.Name(names)
		if name == "" && l.isSum(w, false) && t.LeaveOut(w) {
			return nil
		} else if name == "" {
			return t.Errorf(w.Line, "the %s's name is missing", kind.owner.Name)
		}
		owner, err := kind.match(r.b, name)
		switch {
		case err == nil:
		case t.IsTotal(w), table.SaysSum(name) && l.isSum(w, true) && t.LeaveOut(w):
			l.sums.EndGroup()
			return nil
		case r.Unmatched == SkipUnmatched:
			unmatched.Add(w.Line, name)
			return nil
		case r.Unmatched == AddUnmatched && r.geometry == nil:
			unmatched.Add(w.Line, name)
			owner = kind.add(r.b, name)
		case r.geometry != nil:
			return t.Errorf(w.Line, "%v; it has no place, so it cannot be added; correct it, or use --unmatched skip", err)
		default:
			return t.Errorf(w.Line, "%v; correct it, or use --unmatched skip or --unmatched add", err)
		}
		return cmp.Or(l.take(w, owner, name), r.countMemberships(d, w.Line, 0))
	})
	if err = cmp.Or(err, l.close()); err != nil {
		return err
	}
	r.noteUnmatched(d, unmatched, kind, r.Unmatched)
	given := len(slices.DeleteFunc(l.entries, func(e entry) bool { return e.line == 0 }))
	if given+unmatched.Count == 0 {
		return d.Errorf(t.Header.Line, "the table has no rows under this header")
	}
	if all := kind.count(r.b); given < all {
		d.Notef(0, "%d of the %d %ss are not listed; they keep the %s that they had, which is 1 unless the main file says otherwise",
			all-given, all, kind.owner.Name, kind.role.Name)
	}
	return nil
}

func (r *reader) noteUnmatched(d *table.Document, unmatched table.Tally, kind *side, rule string) {
	outcome := map[string]string{SkipUnmatched: "was skipped", AddUnmatched: "was added as one"}[rule]
	d.NoteTally(unmatched, "%s has a "+kind.role.Name+" but matches no "+kind.owner.Name+", and "+outcome)
}

// openAmounts finds the names and the numbers of a table. With two columns, it
// needs no header, and any header will do.
func (r *reader) openAmounts(d *table.Document, kind *side) (*table.Table, error) {
	l := d.Layouts()[0]
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	top := l.Top()
	first := l.Rows[top]
	for _, names := range []*table.Role{kind.owner, idRole} {
		s := &table.Schema{Needs: [][]*table.Role{{names, kind.role}}, Fallbacks: []table.Fallback{otherWeights, {Role: costRole, Headers: durationHeaders}}}
		if l, top, ok := d.FindHeader(s); ok {
			if found, ambiguity := s.Match(l.Rows[top].Cells, false); ambiguity == nil {
				return d.TableAt(l, top, true, table.Columns{kind.owner: found[names], kind.role: found[kind.role]}), nil
			}
		}
	}
	if len(first.Cells) != 2 {
		return nil, d.Errorf(first.Line, "%s needs two columns, a name and a number, or one headed %q and one %q; this row has %s",
			kind.flag, kind.owner.Name, kind.role.Name, table.QuoteAll(first.Cells))
	}
	names, numbers := 0, 1
	if last := l.Rows[len(l.Rows)-1]; table.IsNumber(last.Cell(0)) && !table.IsNumber(last.Cell(1)) {
		if _, err := kind.match(r.b, last.Name(1)); err == nil {
			names, numbers = 1, 0
		}
	}
	_, unknown := kind.match(r.b, first.Name(names))
	hasHeader := unknown != nil && (isLabel(first.Cell(names)) || !table.IsNumber(first.Cell(numbers)))
	if hasHeader && !isLabel(first.Cell(names)) {
		d.Notef(first.Line, "%s was taken for the header", table.QuoteAll(first.Cells))
	}
	return d.TableAt(l, top, hasHeader, table.Columns{kind.owner: names, kind.role: numbers}), nil
}
