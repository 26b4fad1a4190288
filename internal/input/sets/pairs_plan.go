package sets

// This file makes the plan of a table of pairs, where the headers leave something open.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/places"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// A pairsPlan is that of a table with a row for each set and element.
type pairsPlan struct {
	*table.Table
	d        *draft.Draft
	joined   *places.Joined
	travel   bool // The rows are routes.
	fillDown bool // An empty cell stands for the set above it.
	list     listColumn
	watched  int // a column that may tell elements apart in the rows that the survey has not seen, or -1
	survey   table.Survey
}

// A listColumn is the column of sets or of elements, if its cells are lists.
type listColumn struct {
	role      *table.Role
	separator string
	rangeSign string // between the ends of a range of numbers, or ""
}

// planPairs runs the stages. Each step asks where two readings are different problems and both are likely.
func planPairs(d *draft.Draft, f *source.File) (*pairsPlan, error) {
	o := d.Table
	if o.NoHeader {
		o = o.Naming(draft.Set, cmp.Or(o.Columns[draft.Set.Name], "1")).Naming(draft.Element, cmp.Or(o.Columns[draft.Element.Name], "2"))
	}
	t, err := table.Sniff(f, o).Open(PairsSchema(d))
	if err != nil {
		return nil, err
	}
	t.Options = d.Table
	p := &pairsPlan{Table: t, d: d, watched: -1, travel: IsRouteEnd(t.Title(t.Column(draft.Set))) || IsRouteEnd(t.Title(t.Column(draft.Element)))}
	d.FindTraits(t, draft.Elements)
	for _, step := range []func() error{p.checkCutHeaders, p.orient, p.findLists, p.joinScopes, p.findDistances, p.findScores, p.settleColumns} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.Settle(table.Totals{Names: []int{t.LastPart(t.Column(draft.Set)), t.LastPart(t.Column(draft.Element))}, Standing: p.standing})
	d.Adopt(t, "")
	split := option.Split.Is(draft.NoSplit)
	if p.list.role != nil {
		split = draft.SplitAt(p.list.separator)
	}
	d.Settings = append(d.Settings, split, option.Fill.Is(map[bool]string{true: draft.FillDown, false: draft.NoFill}[p.fillDown]))
	return p, nil
}

// heads reports whether the column of a role, or its last part, has one of the headers.
func (p *pairsPlan) heads(r *table.Role, headers *lex.Pattern) bool {
	return headers.Fits(p.Title(p.Column(r)))
}

// isOpen reports whether a role has no column, and the user has not said so.
func (p *pairsPlan) isOpen(r *table.Role) bool { return !p.Has(r) && !p.Options.Names(r) }

// standing knows that a weight or a count needs an element, a cost a set, and that a total names no whole element.
func (p *pairsPlan) standing(w table.Row) table.Standing {
	lacks := func(r *table.Role) bool {
		return slices.ContainsFunc(p.Parts(p.Column(r)), func(c int) bool { return w.Cell(c) == "" })
	}
	has := func(r *table.Role) bool { return w.Cell(p.LastPart(p.Column(r))) != "" }
	switch {
	case !has(draft.Element) && (has(draft.Weight.Role) || has(draft.Hits)), !has(draft.Set) && has(draft.Cost.Role) && (!p.fillDown || !has(draft.Element)),
		lacks(draft.Element) && !has(draft.Cost.Role) && table.SaysTotal(w.Label()) && slices.ContainsFunc(w.Cells, lex.IsNumber):
		return table.NoData
	}
	return table.MaybeData
}

// checkCutHeaders asks where dBASE has cut two headers to the same letters, as ArcGIS's DestinationID and DestinationRank.
func (p *pairsPlan) checkCutHeaders() error {
	const kept = 8 // letters, before "_1"
	for _, role := range []*table.Role{draft.Set, draft.Element} {
		column := p.Column(role)
		header := p.Header.Cell(column)
		if header == p.Title(column) || p.Options.Names(role) {
			continue
		}
		twin := slices.Index(p.Header.Cells, header[:kept]+"_1")
		other, seen := p.Column(draft.Set)+p.Column(draft.Element)-column, map[string]int{}
		ranks := [2]bool{true, twin >= 0} // whether each counts the rows of the other end
		for w := range p.Look(table.SurveyRows) {
			seen[w.Cell(other)]++
			rank := strconv.Itoa(seen[w.Cell(other)])
			ranks = [2]bool{ranks[0] && w.Cell(column) == rank, ranks[1] && w.Cell(twin) == rank}
		}
		if twin >= 0 && ranks[0] && !ranks[1] {
			return p.Errorf(p.Header.Line, "%s and %s were cut to ten letters, and the first may be a rank", p.Heading(column), p.Heading(twin)).
				Try("to name the %s, use %s", role.Name, fault.Either{{p.As(role, twin)}, {p.As(role, column)}})
		}
	}
	return nil
}

// orient swaps the sets and the elements if the options, or the names of the sites and the demand, say so.
func (p *pairsPlan) orient() (err error) {
	d := p.d
	if d.Transpose {
		p.Swap(draft.Set, draft.Element)
	}
	sets, elements := p.Column(draft.Set), p.Column(draft.Element)
	p.joined, err = places.Join(d, p.File, func() [2]places.End {
		ends := [2]places.End{{Heading: p.Heading(sets), Names: map[string]bool{}}, {Heading: p.Heading(elements), Names: map[string]bool{}}}
		for w := range p.Look(table.All) {
			ends[0].Names[w.Name(sets)], ends[1].Names[w.Name(elements)] = true, true
		}
		delete(ends[0].Names, "")
		delete(ends[1].Names, "")
		return ends
	}, !d.Transpose && !p.Options.Names(draft.Set))
	switch {
	case err != nil:
		return err
	case p.joined.Swapped:
		p.Swap(draft.Set, draft.Element)
	case p.travel && !d.Transpose && !p.joined.Any() && !p.Options.Names(draft.Set) && !draft.Set.Fits(p.Title(sets)) && !draft.Element.Fits(p.Title(elements)):
		p.Notef(p.Header.Line, "the origins, in %s, were taken for the sites", p.Heading(sets)).Use("if the sites are in "+p.Heading(elements), option.Transpose.On())
	}
	if p.travel && d.Reach.Given() || d.AtLeast != nil {
		p.noteMissingRoutes()
	}
	return nil
}

// dictionary is how an object of JSON, or a dictionary of Python, starts.
var dictionary = lex.NewPattern(`^\{('[^']*':|"[^"]*":|\d+: )`)

// findLists settles whether a cell names several elements, or else several sets.
func (p *pairsPlan) findLists() error {
	d := p.d
	p.fillDown = d.Fill == draft.FillDown || d.Fill == "" && p.leavesOutRepeats()
	switch separator := d.Separator(); {
	case d.Split == draft.NoSplit, separator == "" && (p.fillDown || p.travel || d.Measures()):
	case separator != "":
		isList := func(cell string) bool { return len(lex.AppendList(nil, cell, separator)) > 1 }
		if p.list = (listColumn{role: draft.Element, separator: separator}); !p.anyCell(draft.Element, isList) && p.anyCell(draft.Set, isList) {
			p.list.role = draft.Set
		}
	default:
		if err := cmp.Or(p.guessLists(draft.Element, draft.Set), p.guessLists(draft.Set, draft.Element)); err != nil {
			return err
		}
	}
	switch {
	case p.list.role == nil:
	case p.anyCell(p.list.role, func(cell string) bool { return strings.HasPrefix(cell, "c(") }): // In R, 2:4 is a list too.
		p.list.rangeSign = ":"
	case p.list.role == draft.Element && p.heads(draft.Element, rangeHeaders):
		p.list.rangeSign = "-"
	}
	if weight := draft.Weight.Role; p.list.role == draft.Element && p.Has(weight) && !p.Options.Names(weight) {
		column := p.Column(weight)
		return p.Errorf(p.Header.Line, "a row lists several elements, but has one %s", p.Heading(column)).Use("if each has that weight", p.As(weight, column)).
			Use("if it is the set's cost", p.As(weight), p.As(draft.Cost.Role, column)).Use("to leave it out", p.As(weight))
	}
	return nil
}

func (p *pairsPlan) guessLists(role, key *table.Role) error {
	if p.list.role != nil {
		return nil
	}
	guess, elements := p.GuessLists(p.Column(role), p.Column(key)), role == draft.Element
	if elements && p.heads(role, rangeHeaders) {
		guess = cmp.Or(p.GuessRanges(p.Column(role)), guess)
	}
	example, several, whole := fault.Quote(guess.Example), draft.SplitAt(guess.Separator), option.Split.Is(draft.NoSplit)
	switch {
	case guess.Verdict > table.UnlikelyLists && dictionary.MatchString(guess.Example):
		return p.Errorf(guess.Line, "%s holds keys with values, and is no list", example).Try("give each key a row, or list only the keys").Use("to keep each cell whole", whole)
	case guess.Verdict == table.SureLists && (elements || guess.Plain):
		p.list = listColumn{role: role, separator: guess.Separator}
		p.Notef(guess.Line, "%s was read as a list of %ss", example, role.Name).Use("to keep each cell whole", whole)
	case guess.Verdict == table.PossibleLists && elements:
		return p.Errorf(guess.Line, "%s may be one element or several", example).Use("for several", several).Use("for one", whole)
	case guess.Verdict > table.UnlikelyLists || guess.Verdict > table.NoLists && elements:
		p.Notef(guess.Line, "%s was taken for one %s", example, role.Name).Use("if it is a list", several)
	}
	return nil
}

// anyCell reports whether something holds for one of a role's first cells.
func (p *pairsPlan) anyCell(role *table.Role, holds func(string) bool) bool {
	column := p.LastPart(p.Column(role))
	for w := range p.Look(table.SurveyRows) {
		if holds(w.Cell(column)) {
			return true
		}
	}
	return false
}

// leavesOutRepeats reports whether each set is named only on the first of its rows,
// as in a pivot table, or in merged cells that were saved as text.
func (p *pairsPlan) leavesOutRepeats() (between bool) {
	sets, elements := p.Column(draft.Set), p.Column(draft.Element)
	seen, gap := map[string]bool{}, false
	for w := range p.Look(table.SurveyRows) {
		switch name := w.Cell(sets); {
		case name == "" && w.Cell(elements) == "" || table.SaysSum(name):
		case seen[name] || name == "" && len(seen) == 0:
			return false
		case name == "":
			gap = true
		default:
			between, seen[name] = between || gap, true
		}
	}
	return between
}
