package sets

// This file reads a table of pairs by its plan.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A pairsReader is one pass over the rows. A row without an element only lists its set, and a row without a set only its element.
type pairsReader struct {
	*pairsPlan
	sets, elements, measures, hits, weights, costs int // columns, or -1
	traits                                         [2]draft.TraitReader
	gauge                                          *draft.Gauge
	watch                                          scopeWatch

	above    string // the last set that a row has named
	added    string // the set that was last added
	addedSet problem.Set
	items    []string

	noSet, noElement, filled, errorNames, nulls fault.Tally
}

// ReadPairs reads a table with a row for each set and element.
func ReadPairs(d *draft.Draft, f *source.File) error {
	p, err := planPairs(d, f)
	if err != nil {
		return err
	}
	r := &pairsReader{
		pairsPlan: p, sets: p.Column(draft.Set), elements: p.Column(draft.Element), measures: max(p.Column(draft.Distance), p.Column(draft.Score)),
		hits: p.Column(draft.Hits), weights: p.Column(draft.Weight.Role), costs: p.Column(draft.Cost.Role),
	}
	for i, side := range []*draft.Side{draft.Sets, draft.Elements} {
		d.KeepHeader(side.Role, p.Table, p.Column(side.Role))
		d.Sources.Names[i], r.traits[i] = p.Heading(p.Column(side.Role)), d.ReadTraits(p.Table, side)
	}
	if r.hits >= 0 {
		d.Sources.Add("hits", p.Heading(r.hits), p.Example(r.hits))
	}
	r.gauge = d.NewGauge(p.Table, p.distanceUnit(r.measures))
	if err := p.Each(r.read); err != nil && p.listsAcross() {
		return fault.Amend(err, "if each row is a set and its elements, use %s", namedRows)
	} else if err != nil {
		return err
	}
	f.NoteTally(r.noSet, "element %s has no set on its row; it counts towards the total all the same")
	f.NoteTally(r.noElement, "set %s has no element on its row")
	f.NoteTally(r.filled, "each set is named once, so this row without one was taken to go on with %s")
	f.NoteTally(r.errorNames, "%s was read as a name, though a spreadsheet writes it for an error")
	f.NoteTally(r.nulls, "%s was read as a name").Try("if it stands for none, leave the cell empty")
	if r.watch.differs > 0 {
		f.Notef(r.watch.differs, "%s is not used", p.Heading(p.watched)).Use(ifScope, p.withScope(p.watched))
	}
	if err := cmp.Or(r.gauge.Close(p.Heading(r.measures)), r.traits[1].Close(), r.traits[0].Close()); err != nil {
		return err
	}
	return p.joined.Read()
}

// listsAcross reports whether the header has two columns, while each set has one row and some have more cells.
func (p *pairsPlan) listsAcross() bool {
	rows := table.Sniff(p.File, p.Options).Layouts[0].Rows
	return len(p.Header.Cells) == 2 && p.Column(draft.Set) == 0 && lex.Distinct(table.ColumnOf(rows, 0)) && slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) > 3 })
}

var spreadsheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}

func (r *pairsReader) read(w table.Row) (err error) {
	set, element := w.Name(r.sets), w.Name(r.elements)
	if set != "" {
		r.above = set
	} else if r.fillDown && element != "" {
		set = r.above
		r.filled.Add(w.Line, set)
	}
	covers := false
	switch {
	case set != "" && element != "":
		r.checkName(w.Line, set)
		r.checkName(w.Line, element)
		covers, err = r.covers(w, set, element)
	case element == "" && w.Cell(r.weights) != "":
		return r.Errorf(w.Line, "this row has a weight, but no element")
	case set == "" && w.Cell(r.costs) != "":
		return r.Errorf(w.Line, "this row has a cost, but no set")
	case set != "":
		r.noElement.Add(w.Line, set)
	case element != "":
		r.noSet.Add(w.Line, element)
	}
	if err != nil {
		return err
	} else if r.list.role != nil {
		return r.addList(w, set, element, covers)
	}
	return r.add(w, set, element, covers)
}

// checkName counts the names that may stand for no value.
func (r *pairsReader) checkName(line int, name string) {
	if name[0] == '#' && slices.Contains(spreadsheetErrors, name) {
		r.errorNames.Add(line, name)
	} else if lex.IsNull(name) {
		r.nulls.Add(line, name)
	}
}

// covers reports whether a row with a set and an element makes a membership.
func (r *pairsReader) covers(w table.Row, set, element string) (bool, error) {
	if r.hits >= 0 {
		if hit, err := r.Hits(w, r.hits); err != nil {
			return false, fault.Amend(err, "if this column does not say which rows cover, use %s", r.As(draft.Hits))
		} else if !hit && r.gauge != nil {
			r.gauge.Last = draft.NoRoute
			return false, nil
		} else if !hit {
			return false, nil
		}
	}
	if r.gauge != nil {
		return r.gauge.Covers(w, r.measures, set, element)
	}
	return true, nil
}

// addList adds a row whose set or element is a list. What is joined to the list goes before each item.
func (r *pairsReader) addList(w table.Row, set, element string, covers bool) error {
	listed, column := &set, r.sets
	if r.list.role == draft.Element {
		listed, column = &element, r.elements
	}
	prefix := r.Prefix(w, column)
	if prefix != "" && *listed != "" {
		*listed = w.Name(r.LastPart(column))
	}
	if r.items = lex.AppendList(r.items[:0], *listed, r.list.separator); len(r.items) == 0 {
		*listed = ""
		return r.add(w, set, element, false)
	}
	for _, item := range r.items {
		from, to, isRange := 0, 0, false
		if sign := r.list.rangeSign; sign != "" && strings.Contains(item, sign) {
			from, to, isRange = lex.Range(item, sign)
		}
		switch {
		case !isRange:
			from, to = 0, 0
		case to < from:
			return r.Errorf(w.Line, "the range %s ends before it starts", fault.Quote(item)).Use("to keep each cell whole", option.Split.Is(draft.NoSplit))
		case to-from >= r.Limits.Elements:
			return r.PastLimit(w.Line, "elements in "+fault.Quote(item), "elements", r.Limits.Elements)
		}
		for i := range to - from + 1 {
			if isRange {
				item = strconv.Itoa(from + i)
			}
			*listed = prefix + item
			if err := r.add(w, set, element, covers); err != nil {
				return err
			}
		}
	}
	return nil
}

// add adds a set and an element, either of which may be "", with their traits.
func (r *pairsReader) add(w table.Row, set, element string, covers bool) (err error) {
	var e problem.Element
	d := r.d
	if set != "" {
		if set != r.added { // A set's rows mostly come together.
			r.added, r.addedSet = set, d.AddSet(set)
		}
		err = r.traits[0].Take(w, int(r.addedSet), set)
	}
	if element != "" && err == nil {
		e = d.AddElement(element)
		if err = r.traits[1].Take(w, int(e), element); r.watched >= 0 && r.watch.differs == 0 {
			r.watch.see(w.Line, w.Cell(r.watched), e)
		}
	}
	if err != nil {
		return err
	} else if r.gauge != nil && set != "" && element != "" {
		r.gauge.Keep(r.addedSet, e)
	}
	if covers {
		d.AddMembers(r.addedSet, e)
	}
	return d.Count(r.File, w.Line, lex.Count(covers))
}

// A scopeWatch follows a column such as a district through all the rows, for a note if it tells elements apart.
type scopeWatch struct {
	first   []string // by element
	differs int      // the first line on which it does
}

func (s *scopeWatch) see(line int, cell string, e problem.Element) {
	if s.first = lex.Extend(s.first, int(e)+1); s.first[e] == "" {
		s.first[e] = cell
	} else if cell != "" && cell != s.first[e] {
		s.differs = line
	}
}
