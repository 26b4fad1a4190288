package format

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// sources say where each part of an instance came from, as in `"file"+"line"` or "the rows".
type sources struct {
	sets, elements, weights, costs string
	more                           []string // the other roles, each with its example
	notes                          []string // those that the line of roles repeats
}

// from records where the sets or the elements came from.
func (s *sources) from(kind *side, source string) {
	if kind == setSide {
		s.sets = source
	} else {
		s.elements = source
	}
}

// amountsFrom records where the costs or the weights came from.
func (s *sources) amountsFrom(kind *side, source string) {
	if kind == setSide {
		s.costs = source
	} else {
		s.weights = source
	}
}

func (s *sources) add(role, source, example string) {
	s.more = append(s.more, describeRole(role, source, example))
}

func describeRole(role, source, example string) string {
	if example == "" {
		return role + " from " + source
	}
	if quoted := table.Quote(example); strings.ContainsAny(example, ",;") || quoted != `"`+example+`"` {
		example = quoted
	}
	return fmt.Sprintf("%s from %s, such as %s", role, source, example)
}

// noteSynonyms notes the columns that were taken for a role by another name.
func (r *reader) noteSynonyms(t *table.Table, s *table.Schema) {
	if chosen := t.Synonyms(s); chosen != "" {
		t.Notef(t.Header.Line, "took %s", chosen)
		r.sources.notes = append(r.sources.notes, r.notes[len(r.notes)-1])
	}
}

// Explain returns what to show with an answer: a line of the roles as they were
// read, and then the Notes that say more. The line has an example of each role
// from p, which was built from the Builder:
//
//	sets from "test", such as t1; elements from "file"+"line", such as a.py:1
func (in *Input) Explain(p *problem.Problem) []string {
	others := slices.DeleteFunc(slices.Clone(in.Notes), func(note string) bool { return slices.Contains(in.sources.notes, note) })
	return slices.Insert(others, 0, in.roles(p.Plain()))
}

func (in *Input) roles(p *problem.Problem) string {
	s := in.sources
	var set, element, weight, cost string
	if first, ok := firstOf(p.Sets(), func(problem.Set) bool { return true }); ok {
		set, cost = p.SetName(first), table.FormatNumber(p.StatedCost(first))+string(in.CostUnit)
	}
	if first, ok := firstOf(p.Elements(), func(e problem.Element) bool { return p.Weight(e) > 0 }); ok {
		element, weight = p.ElementName(first), p.WeightScale().Format(p.Weight(first))
	}
	_, weighted := firstOf(p.Elements(), func(e problem.Element) bool { return p.Weight(e) > 0 && p.WeightScale().Float(p.Weight(e)) != 1 })
	_, costed := firstOf(p.Sets(), func(s problem.Set) bool { return p.StatedCost(s) != 1 })
	const unsaid = "the file"
	parts := []string{describeRole("sets", cmp.Or(s.sets, unsaid), set), describeRole("elements", cmp.Or(s.elements, unsaid), element)}
	if weighted || s.weights != "" {
		parts = append(parts, describeRole("weights", cmp.Or(s.weights, unsaid), weight))
	}
	if costed || s.costs != "" {
		parts = append(parts, describeRole("costs", cmp.Or(s.costs, unsaid), cost))
	}
	return strings.Join(append(parts, s.more...), "; ")
}

func firstOf[T any](items iter.Seq[T], holds func(T) bool) (first T, ok bool) {
	for item := range items {
		if holds(item) {
			return item, true
		}
	}
	return first, false
}

// keepHeader records the header of a role's column, or of its last part, for Input.Headers.
func (r *reader) keepHeader(role *table.Role, t *table.Table, column int) {
	if header := t.Header.Cell(t.LastPart(column)); header != "" {
		if r.headers == nil {
			r.headers = map[string]string{}
		}
		r.headers[role.Name] = header
	}
}
