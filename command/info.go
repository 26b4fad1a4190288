package command

import (
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func (a *app) infoCommand() *cli.Command {
	var asJSON bool
	return &cli.Command{
		Name:      "info",
		Usage:     "describe an instance: its size, its weights and costs, and what can be covered",
		UsageText: "grasp info FILE... [options]",
		Description: "Use it to see that a file is read as you mean it. It shows the plan by which the file was read,\nand the flags that say the same. Change one of those to correct it.\n\n" + examples(
			"grasp info testdata/cases/spreadsheet.csv",
			"grasp info testdata/town.csv --sites testdata/town-sites.csv --radius 900 --json",
		),
		Flags: slices.Concat(
			category("1. The input", instanceFlags()),
			category("2. The output", []cli.Flag{boolFlag(&asJSON, "json", "print the description as one JSON object")}),
		),
		Action: func(c *cli.Context) error {
			inst, err := a.open(c, inputSpec.loadUnlimited, outputOptions{})
			if err != nil {
				return err
			}
			d := describe(inst)
			if d.Reading = readingOf(c, inst); asJSON {
				return safetext.WriteJSON(a.stdout, d)
			}
			d.writeText(a.stdout)
			d.Reading.writeText(a.stdout)
			return nil
		},
	}
}

// A description is what info prints.
type description struct {
	FormatVersion int           `json:"format_version"`
	Format        format.Format `json:"format"`
	report.Limit
	Sets           int      `json:"sets"`
	Elements       int      `json:"elements"`
	Memberships    int      `json:"memberships"`
	EmptySets      int      `json:"empty_sets"`
	Included       int      `json:"included"`
	Excluded       int      `json:"excluded"`
	Uncoverable    int      `json:"uncoverable"` // elements that only excluded sets cover, or none
	Total          float64  `json:"total"`
	Coverable      float64  `json:"coverable"`
	SetSize        spread   `json:"set_size"`
	SetsPerElement spread   `json:"sets_per_element"`
	Weight         spread   `json:"weight"`
	Cost           spread   `json:"cost"`
	Notes          []string `json:"notes"`
	Reading        reading  `json:"reading"`
	// The rest are there only under rules. The figures above are without them.
	Rules  *report.Rules `json:"rules,omitempty"`
	Groups []groupSize   `json:"groups,omitempty"`
}

// A groupSize is the number of sets in a group that may be chosen, beside its quota.
type groupSize struct {
	report.Quota
	Sets int `json:"sets"`
}

func groupSizes(p *problem.Problem) (sizes []groupSize) {
	rules, counts := p.Rules(), map[string]int{}
	for s, group := range rules.Groups {
		if !p.IsExcluded(problem.Set(s)) {
			counts[group]++
		}
	}
	quotas, _ := rules.GroupQuotas() // The problem was built with them.
	for _, q := range quotas {
		sizes = append(sizes, groupSize{report.Quota(q), counts[q.Group]})
	}
	return sizes
}

type spread struct {
	Min  float64 `json:"min"`
	Mean float64 `json:"mean"`
	Max  float64 `json:"max"`
}

// spreadOf also counts the zeros.
func spreadOf[T problem.Set | problem.Element](items iter.Seq[T], measure func(T) float64) (s spread, zeros int) {
	n := 0
	for item := range items {
		x := measure(item)
		if n++; n == 1 {
			s.Min = x
		}
		s.Min, s.Max, s.Mean = min(s.Min, x), max(s.Max, x), s.Mean+x
		if x == 0 {
			zeros++
		}
	}
	s.Mean = min(max(s.Mean/float64(max(n, 1)), s.Min), s.Max)
	return s, zeros
}

func describe(inst *instance) description {
	p, scale := inst.problem.Plain(), inst.problem.Plain().WeightScale()
	d := description{
		FormatVersion: report.FormatVersion, Format: inst.format, Notes: append([]string{inst.roles}, inst.notes[1:]...),
		Sets: p.NumSets(), Elements: p.NumElements(), Memberships: p.NumMemberships(), Included: len(p.Included()),
		Total: scale.Float(p.Total()), Coverable: scale.Float(p.Coverable()),
		Rules: report.RulesOf(new(outputOptions).reported(inst)), Groups: groupSizes(inst.problem),
	}
	if inst.limited {
		d.Limit = report.LimitOf(p.Limit())
	}
	d.SetSize, d.EmptySets = spreadOf(p.Sets(), func(s problem.Set) float64 { return float64(len(p.Members(s))) })
	d.SetsPerElement, d.Uncoverable = spreadOf(p.Elements(), func(e problem.Element) float64 { return float64(len(p.Covering(e))) })
	d.Weight, _ = spreadOf(p.Elements(), func(e problem.Element) float64 { return scale.Float(p.Weight(e)) })
	d.Cost, _ = spreadOf(p.Sets(), p.StatedCost)
	for s := range p.Sets() {
		if p.IsExcluded(s) {
			d.Excluded++
		}
	}
	return d
}

func (d description) writeText(w io.Writer) {
	also := func(n int, what string) string {
		if n == 0 {
			return ""
		}
		return fmt.Sprintf(", %d %s", n, what)
	}
	rows := [][]string{
		{"format", string(d.Format)},
		{"sets", fmt.Sprint(d.Sets, also(d.EmptySets, "empty"), also(d.Included, "included"), also(d.Excluded, "excluded"))},
		{"elements", fmt.Sprint(d.Elements, also(d.Uncoverable, "that no set can cover"))},
		{"memberships", fmt.Sprintf("%d, which is %s of all pairs", d.Memberships, words.Percent(words.ShareOf(float64(d.Memberships), float64(d.Sets)*float64(d.Elements))))},
		{"set size", d.SetSize.String()},
		{"sets per element", d.SetsPerElement.String()},
		{"weight", d.Weight.String()},
		{"cost", d.Cost.String()},
		{"total weight", words.Plain(d.Total)},
		{"coverable", fmt.Sprintf("%s (%s)", words.Plain(d.Coverable), words.Percent(words.ShareOf(d.Coverable, d.Total)))},
	}
	var limit problem.Limit
	if d.K != nil {
		limit = problem.AtMost(*d.K)
	}
	if d.Budget != nil {
		limit = limit.And(problem.Budget(*d.Budget))
	}
	if limit != (problem.Limit{}) {
		rows = append(rows, []string{"limit", limit.String()})
	}
	if d.Rules != nil {
		rows = append(rows, []string{"rules", d.Rules.String()})
	}
	if d.Rules != nil && d.Rules.Apart > 0 && !d.Rules.Uncounted {
		rows = append(rows, []string{"too close", words.Counted(d.Rules.TooClose, "pair") + " of sets"})
	}
	if d.Groups != nil {
		const most = 20
		var groups []string
		for _, g := range d.Groups {
			groups = append(groups, fmt.Sprintf("%s (%s)", g.Group, words.Counted(g.Sets, "set")))
		}
		rows = append(rows, []string{"groups", words.Some(groups, most)})
	}
	safetext.WriteColumns(w, rows, 0, 1)
}

func (s spread) String() string {
	if s.Min == s.Max {
		return words.Plain(s.Min) + " each"
	}
	mean := fmt.Sprintf("%.3g", s.Mean)
	if s.Mean >= 100 {
		mean = words.Plain(math.Round(s.Mean))
	}
	return fmt.Sprintf("%s to %s, mean %s", words.Plain(s.Min), words.Plain(s.Max), mean)
}
