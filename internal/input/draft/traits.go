package draft

// This file reads the columns that say something of each set or of each element.

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A Side is the sets or the elements.
type Side struct {
	*table.Role // of their names
	Index       int
	Count       func(*problem.Builder) int
	Find        func(*problem.Builder, string) (int, error)
	Add         func(*problem.Builder, string) int
	SetAmount   func(*problem.Builder, int, float64)
}

// The sides.
var (
	Sets = &Side{
		Role: Set, Index: 0, Count: (*problem.Builder).NumSets,
		Find:      func(b *problem.Builder, name string) (int, error) { s, err := b.FindSet(name); return int(s), err },
		Add:       func(b *problem.Builder, name string) int { return int(b.AddSet(name)) },
		SetAmount: func(b *problem.Builder, s int, x float64) { b.SetCost(problem.Set(s), x) },
	}
	Elements = &Side{
		Role: Element, Index: 1, Count: (*problem.Builder).NumElements,
		Find:      func(b *problem.Builder, name string) (int, error) { e, err := b.FindElement(name); return int(e), err },
		Add:       func(b *problem.Builder, name string) int { return int(b.AddElement(name)) },
		SetAmount: func(b *problem.Builder, e int, x float64) { b.SetWeight(problem.Element(e), x) },
	}
)

// Amount returns the trait that the problem itself holds: the cost or the weight.
func (s *Side) Amount() *Trait { return []*Trait{Cost, Weight}[s.Index] }

// Match finds a name from another file, whose accents may be composed otherwise.
func (d *Draft) Match(s *Side, name string) (int, error) {
	id, _, err := decode.Find(name, func(name string) (int, error) { return s.Find(d.Builder, name) })
	return id, err
}

// A Trait is the role of a column that gives each set, or each element, one number or one text.
type Trait struct {
	*table.Role
	Of *Side
	// Option puts it to use, so that a file that was read without it means what it did. An amount needs none.
	Option option.Setting
	// Needed says that it is a number that none may lack, and that Options.Conflicts settles.
	Needed bool
}

// Asks reports whether tables are searched for a trait.
func (o *Options) Asks(t *Trait) bool { return t == t.Of.Amount() || slices.Contains(o.Asked, t) }

// TraitRoles returns those of the traits that a table of these sides may have.
func (o *Options) TraitRoles(sides ...*Side) (roles []*table.Role) {
	for _, t := range Traits {
		if slices.Contains(sides, t.Of) && o.Asks(t) && t != By {
			roles = append(roles, t.Role)
		}
	}
	return roles
}

// FindTraits gives a table the columns of a side that a rule asks for, where its schema has not.
func (d *Draft) FindTraits(t *table.Table, side *Side) {
	for _, trait := range d.Asked {
		header, why := cmp.Or(map[*Trait]string{By: d.By}[trait], d.Table.Columns[trait.Name]), table.Stated
		column := table.FindColumn(t.Header.Cells, header)
		if header == "" && !d.Table.Names(trait.Role) {
			column, why = slices.IndexFunc(t.Header.Cells, trait.Fits), table.ByHeader
		}
		if trait.Of == side && column >= 0 && !t.Has(trait.Role) && !t.Options.Names(trait.Role) && (!t.Uses(column) || trait == By && t.Values == nil) {
			t.Assign(trait.Role, why, column)
		}
	}
}

// OfferUnasked hints at a column whose header is that of a number which no rule has asked for, and reports whether it did.
func (d *Draft) OfferUnasked(t *table.Table, column int, sides ...*Side) bool {
	for _, trait := range Traits {
		if !d.Asks(trait) && trait.Holds == table.Numbers && slices.Contains(sides, trait.Of) && trait.Fits(t.Title(column)) {
			t.Hint(column).Use("if it is the "+trait.Name, trait.Option)
			return true
		}
	}
	return false
}

// OfferTraits hints what a column of numbers could be for the sides: such a trait, or else an amount or one of more roles.
func (d *Draft) OfferTraits(t *table.Table, column int, sides []*Side, more ...*table.Role) {
	declined := func(trait *Trait) bool {
		return t.Options.Names(trait.Role) && !t.Has(trait.Role) && trait.Fits(t.Title(column))
	}
	if slices.ContainsFunc(Traits, declined) || d.OfferUnasked(t, column, sides...) {
		return
	}
	var open []*table.Role
	for _, side := range sides {
		if amount := side.Amount().Role; !t.Has(amount) && !t.Options.Names(amount) && []string{d.Costs, d.Weights}[side.Index] == "" {
			open = append(open, amount)
		}
	}
	t.Offer(column, append(open, more...)...)
}

// Cells are the values of a trait, by set or by element.
type Cells struct {
	*Trait
	Table  *table.Table
	Column int
	Values []Value
	Texts  []string
	Scale  table.Scale
	// The owner and the cell that were last taken. A set's rows mostly come together, and repeat its cell.
	lastOwner int
	lastCell  string
	blanks    map[int]fault.Tally // the owners that have only had empty cells so far
}

// A Value is that of one set or element. Its number is 0 if the trait is a text.
type Value struct {
	Number float64
	Line   int // 0 if there is no value
}

// Source says where the cells are.
func (c *Cells) Source() string { return SourceIn(c.Table, c.Table.Heading(c.Column)) }

// A TraitReader takes the traits of one side from the rows of a table, where a set or an element may have several.
type TraitReader struct {
	d     *Draft
	Cells []*Cells
}

// ReadTraits starts on those that a table has.
func (d *Draft) ReadTraits(t *table.Table, side *Side) TraitReader {
	r := TraitReader{d: d}
	for _, trait := range Traits {
		if column := t.Column(trait.Role); trait.Of == side && column >= 0 {
			c := d.NewCells(trait, t, t.Header.Cell(t.Parts(column)[0]))
			if c.Column, r.Cells = column, append(r.Cells, c); trait == side.Amount() {
				d.KeepHeader(trait.Role, t, column)
				d.Sources.Amounts[side.Index] = c.Source()
			}
		}
	}
	return r
}

// NewCells starts on a trait that stands under a header, or beside a label.
func (d *Draft) NewCells(trait *Trait, t *table.Table, header string) *Cells {
	c := &Cells{Trait: trait, Table: t, blanks: map[int]fault.Tally{}}
	if unit := lex.HeaderUnit(header); trait == Cost && unit.Base() == "s" { // A cost in "m" is more likely in millions.
		c.Scale.Unit = unit
	}
	d.Traits[trait] = c
	return c
}

// Take reads a row's cells for the owner of that number and name.
func (r TraitReader) Take(w table.Row, owner int, name string) error {
	for _, c := range r.Cells {
		if err := r.d.Take(c, w, owner, name); err != nil {
			return err
		}
	}
	return nil
}

// Take reads one trait of a row.
func (d *Draft) Take(c *Cells, w table.Row, owner int, name string) error {
	cell := w.Cell(c.Column)
	if owner == c.lastOwner && cell == c.lastCell && cell != "" && d.Conflicts != SumRows {
		return nil
	}
	c.Values, c.lastOwner, c.lastCell = lex.Extend(c.Values, owner+1), owner, cell
	value := &c.Values[owner]
	known := value.Line
	if cell == "" {
		if _, again := c.blanks[owner]; c.Needed && !again && known == 0 {
			c.blanks[owner] = fault.Tally{Line: w.Line, First: name}
		}
		return nil
	}
	value.Line = cmp.Or(known, w.Line)
	differs := func() error {
		return c.Table.Errorf(w.Line, "%s %s has %s under %s here, and something else on line %d", c.Of.Name, fault.Quote(name), fault.Quote(cell), c.Table.Heading(c.Column), known).
			Try("it can have only one")
	}
	if c.Holds == table.Names {
		if c.Texts = lex.Extend(c.Texts, owner+1); known > 0 && c.Texts[owner] != w.Name(c.Column) {
			return differs()
		}
		c.Texts[owner] = strings.Clone(w.Name(c.Column))
		return nil
	}
	x, err := c.number(w)
	if err != nil {
		return err
	} else if old := value.Number; known > 0 && !c.Needed && x != old {
		return differs()
	} else if known > 0 && c.Needed {
		var ok bool
		if x, ok = Resolve(d.Conflicts, old, x); !ok {
			return Conflict(c.Table.Errorf(w.Line, "%s %s has the %s %s here and %s on line %d", c.Of.Name, fault.Quote(name), c.Name, lex.FormatNumber(x), lex.FormatNumber(old), known))
		}
	}
	if c.Option.Name == "" && (known == 0 || x != value.Number) {
		c.Of.SetAmount(d.Builder, owner, x)
	}
	if value.Number = x; len(c.blanks) > 0 {
		delete(c.blanks, owner)
	}
	return nil
}

// number reads a cell. A cost may be a time, and times are whole.
func (c *Cells) number(w table.Row) (float64, error) {
	t, cell := c.Table, w.Cell(c.Column)
	if c.Trait != Cost {
		x, err := t.Amount(w, c.Column, c.Name)
		if err == nil && c.Trait == Times && (x != math.Trunc(x) || x > math.MaxInt32) {
			err = t.Errorf(w.Line, "times %s is not a whole number up to %d", fault.Quote(cell), math.MaxInt32)
		}
		return x, err
	}
	x, err := t.Measure(w, c.Column, c.Name, &c.Scale)
	if cause := lex.CheckAmount(x); cause != nil {
		return 0, t.Errorf(w.Line, "cost %s %v", fault.Quote(cell), cause)
	} else if c.Scale.Unit == "m" {
		return 0, t.Errorf(w.Line, "cost %s is not a number, or a time such as 5min", fault.Quote(cell))
	}
	return x, err
}

// Close returns a fault if some owner's cells were all empty.
func (r TraitReader) Close() error { return r.d.Close(r.Cells...) }

// Close ends the reading of some traits.
func (d *Draft) Close(cells ...*Cells) error {
	for _, c := range cells {
		if c.Trait == Cost {
			d.CostUnit = c.Scale.Unit
		}
		if len(c.blanks) > 0 {
			first := slices.MinFunc(slices.Collect(maps.Values(c.blanks)), func(a, b fault.Tally) int { return cmp.Or(a.Line-b.Line, strings.Compare(a.First, b.First)) })
			return c.Table.Errorf(first.Line, "the %s of %s %s is missing", c.Name, c.Of.Name, fault.Quote(first.First)).Try("write 0 if it has none")
		}
	}
	return nil
}

// Resolve makes one amount of two, by a rule of Options.Conflicts.
func Resolve(rule string, old, x float64) (resolved float64, ok bool) {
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
		return lex.Round(old + x), true
	}
	return x, x == old
}

// Conflict adds the remedy to the fault of two amounts for one owner.
func Conflict(m *fault.Message) error {
	return m.Try("settle it with %s, last, min, max or sum", option.Conflicts.Is(KeepFirst)).Use("for example", option.Conflicts.Is(KeepMax))
}

// NoMatch adds the remedies to the fault of a name that the instance lacks.
func NoMatch(m *fault.Message, canAdd bool) error {
	ways := fault.Either{{option.Unmatched.Is(SkipUnmatched)}, {option.Unmatched.Is(AddUnmatched)}}
	return m.Try("correct it, or use %s", ways[:1+lex.Count(canAdd)])
}

// NoteUnmatched tells what became of the names that have a trait and match nothing.
func NoteUnmatched(f *source.File, unmatched fault.Tally, t *Trait, rule string) {
	f.NoteTally(unmatched, "%s has a %s but matches no %s, and %s", t.Name, t.Of.Name, map[string]string{SkipUnmatched: "was skipped", AddUnmatched: "was added as one"}[rule])
}
