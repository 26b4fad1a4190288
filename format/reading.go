package format

// This file tells how an instance was read: as a plan, and in words.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A Reading is the plan by which the files of an instance were read.
type Reading struct {
	Format Format `json:"format"`
	// Container is "text", "workbook", "layer", "records", "database", or "files" for several.
	Container string `json:"container"`
	Sheet     string `json:"sheet,omitempty"`
	Encoding  string `json:"encoding,omitempty"`
	// The plan of the main file is nil unless that is a table.
	*TablePlan
	// Beside has the plans of the other tables.
	Beside []TablePlan `json:"beside,omitempty"`
	// Settings state the plan. With them, and the options that say what the file means, the same is read again.
	Settings []Setting `json:"-"`
}

// A Setting is an option by its name in lower case, such as "no header", with its value. A switch has none.
type Setting struct{ Option, Value string }

// A TablePlan says how a table was read.
type TablePlan struct {
	File    string  `json:"file"`
	Dialect Dialect `json:"dialect"`
	// Header is its line. It is 0 if there is none, or if the file keeps its headers apart, as a layer does.
	Header int `json:"header"`
	// Roles has the column of each role as Options.Columns takes it, and Reasons says why.
	Roles   map[string]string `json:"roles"`
	Reasons map[string]string `json:"reasons"`
	Unused  []string          `json:"unused"` // columns
	Skipped []SkippedRows     `json:"skipped"`
}

// A Dialect says how the cells of a table are written. The decimal mark is empty if the columns differ in it.
type Dialect struct {
	Delimiter Delimiter   `json:"delimiter"`
	Decimal   DecimalMark `json:"decimal"`
}

// SkippedRows are lines that hold no data, such as a title or a sum.
type SkippedRows struct {
	From int    `json:"from"`
	To   int    `json:"to"`
	Why  string `json:"why"`
}

// reading copies what it takes from a file, whose text is to be freed.
func (r *reader) reading() Reading {
	reading := Reading{Format: Format(r.format), Container: string(r.main.Container), Sheet: r.main.Sheet, Encoding: r.main.Decoded}
	for _, s := range r.Stating(r.format, r.main) {
		reading.Settings = append(reading.Settings, Setting{string(s.Name), s.Value})
	}
	for _, t := range r.Tables {
		plan := TablePlan{t.Name, Dialect{table.DelimiterName(t.Delimiter), t.Decimal}, t.Header.Line, map[string]string{}, map[string]string{}, []string{}, []SkippedRows{}}
		for _, u := range t.Roles {
			plan.Roles[u.Role.Name], plan.Reasons[u.Role.Name] = strings.Clone(t.Reference(u.Column)), string(u.Why)
		}
		for _, column := range t.Unused(table.MostSurveyed) {
			if t.Header.Cell(column) != "" && !t.IsLayersOwn(column) {
				plan.Unused = append(plan.Unused, strings.Clone(t.Header.Cell(column)))
			}
		}
		for _, s := range t.Skips {
			plan.Skipped = append(plan.Skipped, SkippedRows{s.From, s.To, string(s.Kind)})
		}
		if t.By == "" {
			reading.TablePlan = &plan
		} else {
			reading.Beside = append(reading.Beside, plan)
		}
	}
	return reading
}

// Summary returns what to show with an answer: a short line that says what is chosen, what is
// covered and what it weighs and costs, and then the Notes that say more.
//
//	sets from "name"; elements from "block"; weights from "population"
func (in *Input) Summary() []string {
	parts := in.parts("", "", "", "", false, false)
	parts = slices.DeleteFunc(parts, func(s draft.Source) bool {
		return slices.Contains([]string{"x", "y", "lat", "lon", "geometry", "places"}, s.Role)
	})
	for i := range parts {
		parts[i].Example = ""
	}
	return in.withNotes(parts)
}

// Explain is like [Input.Summary], with a line of all the roles as they were
// read, and then the Notes that say more. The line has an example of each role
// from p, which was built from the Builder:
//
//	sets from "test", such as t1; elements from "file"+"line", such as a.py:1
func (in *Input) Explain(p *problem.Problem) []string {
	p = p.Plain()
	var set, element, weight, cost string
	weighted, costed := false, false
	for s := range p.Sets() {
		if costed = costed || p.StatedCost(s) != 1; s == 0 {
			set, cost = p.SetName(s), lex.FormatNumber(p.StatedCost(s))+string(in.CostUnit)
		}
		if costed {
			break
		}
	}
	for e := range p.Elements() {
		if w := p.Weight(e); w > 0 {
			if weighted = weighted || p.WeightScale().Float(w) != 1; weight == "" {
				element, weight = p.ElementName(e), p.WeightScale().Format(w)
			}
		}
		if weighted {
			break
		}
	}
	return in.withNotes(in.parts(set, element, weight, cost, weighted, costed))
}

func (in *Input) parts(set, element, weight, cost string, weighted, costed bool) []draft.Source {
	var parts []draft.Source
	add := func(role, from, example string, has bool) {
		if has || from != "" {
			parts = append(parts, draft.Source{Role: role, From: cmp.Or(from, "the file"), Example: example})
		}
	}
	add("sets", in.sources.Names[0], set, true)
	add("elements", in.sources.Names[1], element, true)
	add("weights", in.sources.Amounts[1], weight, weighted)
	add("costs", in.sources.Amounts[0], cost, costed)
	return append(parts, in.sources.More...)
}

func (in *Input) withNotes(parts []draft.Source) []string {
	line := strings.Join(converted(parts, draft.Source.String), "; ")
	return slices.Insert(slices.DeleteFunc(slices.Clone(in.Notes), func(note string) bool { return slices.Contains(in.repeated, note) }), 0, line)
}
