// Package report writes whatever the grasp command writes about an answer or a
// curve: JSON, text, an HTML page, CSV, GeoJSON and a GeoPackage. [ReadFile] reads an
// answer back, to start from it or to verify it.
package report

import (
	"cmp"
	"io"
	"slices"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// FormatVersion is the format_version of the JSON. Fields may be added under it,
// but none may change or go.
const FormatVersion = 1

// An Instance is what a report is about. Only the Problem is required.
type Instance struct {
	Problem *problem.Problem
	File    string // for the title of a page that has none
	Title   string
	Words   Words
	// These are as in [format.Input].
	Geometry *format.Geometry // for the map and the layers of a GIS
	Travel   *format.Travel
	Suite    *format.Suite
	// ElementGroups are for the cover by group, and By is the header of their column.
	ElementGroups []string
	By            string
	Headers       map[string]string
	Notes         []string // how the input was read, and all that was assumed or left out
}

// An Answer is a result with all that is reported about it. Its exported fields
// are its JSON.
type Answer struct {
	FormatVersion int `json:"format_version"`
	Limit
	Ruling
	*Goal // nil unless it is a cover
	grasp.Result
	ReadSeconds  float64           `json:"read_seconds"`
	Elements     int               `json:"elements"`
	Uncovered    int               `json:"uncovered"` // elements, whatever they weigh
	Constructor  string            `json:"constructor"`
	LocalSearch  string            `json:"local_search"`
	Start        *grasp.Change     `json:"start,omitempty"`
	Alternatives []Choice          `json:"alternatives,omitzero"`
	Frequencies  []grasp.Frequency `json:"frequencies,omitzero"`
	Suite        *Savings          `json:"suite,omitempty"` // nil unless the sets are tests
	Notes        []string          `json:"notes"`

	// Both are under the limit that the answer was found for. The instance has the plain
	// problem, for the user's own elements and weights. Values, gains and losses are of the ruled one.
	in      Instance
	ruled   *problem.Problem
	variety grasp.Variety
	today   []problem.Set // the plan that it started from
	inStart map[problem.Set]bool
	// allocated is nil, or the allocation whose sites these are. It then says who is served where.
	allocated *Allocation
	partial   bool // Of the sets that are not chosen, the problem may lack the members.
}

// A Limit is a [problem.Limit] as JSON has it: one field is set, or both.
type Limit struct {
	K      *int     `json:"k,omitempty"`
	Budget *float64 `json:"budget,omitempty"`
}

// LimitOf returns the fields of a limit.
func LimitOf(limit problem.Limit) (l Limit) {
	if k, ok := limit.K(); ok {
		l.K = &k
	}
	if budget, ok := limit.Budget(); ok || l.K == nil {
		l.Budget = &budget
	}
	return l
}

// A Goal is what a cover was asked to reach, and the least that it can take.
type Goal struct {
	Cover      float64 `json:"cover"`
	Minimize   string  `json:"minimize"` // "sets", "cost" or "radius"
	Needed     float64 `json:"needed"`
	LowerBound float64 `json:"lower_bound"`
	// Radius is nil unless that is what was minimized.
	Radius *float64 `json:"radius,omitempty"`
	// All says that the goal was every element that some allowed set covers. Cover is
	// then their share of the weight, and Uncoverable names the others.
	All         bool     `json:"cover_all,omitempty"`
	Uncoverable []string `json:"uncoverable,omitzero"`
}

// A Choice is one of several answers: an alternative, or a point of a curve.
type Choice struct {
	Value    float64      `json:"value"`
	Cost     float64      `json:"cost"`
	Selected []grasp.Pick `json:"selected"`
}

// NewAnswer describes a result of [grasp.Run].
func NewAnswer(in Instance, result grasp.Result) *Answer {
	ruled := in.Problem
	in.Problem = ruled.Plain()
	a := &Answer{
		FormatVersion: FormatVersion, Limit: LimitOf(in.Problem.Limit()), Result: result,
		Elements: in.Problem.NumElements(), Constructor: "auto", LocalSearch: "auto", Notes: append([]string{}, in.Notes...), in: in, ruled: ruled,
	}
	a.Uncovered = a.uncovered(result)
	a.describeRules()
	a.describeSuite()
	return a
}

// NewCover describes a result of [grasp.Cover]. Its limit is what the cover takes.
func NewCover(in Instance, goal grasp.Goal, found grasp.CoverResult) *Answer {
	limit, minimize := problem.AtMost(len(found.Selected)), "sets"
	if goal.ByCost {
		limit, minimize = problem.Budget(found.Cost), "cost"
	}
	if goal.MaxSets != nil {
		limit = limit.And(problem.AtMost(*goal.MaxSets))
	}
	a := NewAnswer(in.under(limit), found.Result)
	a.setGoal(goal, &Goal{Minimize: minimize, Needed: found.Needed, LowerBound: found.LowerBound})
	return a
}

// NewRadius describes a result of [grasp.LeastRadius]. The instance may be at any radius.
func NewRadius(in Instance, goal grasp.Goal, found grasp.RadiusResult) *Answer {
	if in.Problem = found.Problem; in.Geometry != nil {
		in.Geometry = new(*in.Geometry)
		in.Geometry.Radius, in.Geometry.Radii = found.Radius, nil
	}
	if in.Travel != nil {
		in.Travel = new(*in.Travel)
		in.Travel.Radius = found.Radius
	}
	a := NewAnswer(in, found.Result)
	a.partial = found.Partial
	a.setGoal(goal, &Goal{Minimize: "radius", Needed: found.Needed, LowerBound: found.LowerBound, Radius: &found.Radius})
	return a
}

func (a *Answer) setGoal(asked grasp.Goal, found *Goal) {
	if a.Goal, found.Cover = found, asked.Share; asked.All {
		a.All, a.Cover, a.Uncoverable = true, words.ShareOf(a.Needed, a.Total), []string{}
		for _, e := range grasp.Uncoverable(a.ruled) {
			a.Uncoverable = append(a.Uncoverable, a.in.Problem.ElementName(e))
		}
	}
}

// least returns what the answer to a goal has made small.
func (a *Answer) least() float64 {
	if a.Radius != nil {
		return *a.Radius
	}
	return a.Cost
}

// isRadius reports whether the answer is the least radius within a limit.
func (a *Answer) isRadius() bool { return a.Goal != nil && a.Radius != nil }

// under returns the instance under a limit that an answer was found for.
func (in Instance) under(limit problem.Limit) Instance {
	if p, err := in.Problem.WithLimit(limit); err == nil {
		in.Problem = p
	}
	return in
}

// Problem returns the problem under the answer's limit and rules.
func (a *Answer) Problem() *problem.Problem { return a.ruled }

// uncovered counts the elements that a result leaves out.
func (a *Answer) uncovered(r grasp.Result) int {
	p := a.in.Problem.Plain()
	covered, n := make([]bool, p.NumElements()), p.NumElements()
	for _, pick := range r.Selected {
		for _, e := range p.Members(pick.Set) {
			if !covered[e] {
				covered[e], n = true, n-1
			}
		}
	}
	return n
}

// SetAlternatives adds what [grasp.Alternatives] found, and the first becomes the
// answer. Of the alternatives to a cover, it keeps the cheapest that reach its goal. The least radius keeps
// its answer, since that is what the radius was found for.
func (a *Answer) SetAlternatives(variety grasp.Variety, answers []grasp.Result) {
	answers = slices.DeleteFunc(slices.Clone(answers), func(r grasp.Result) bool {
		return a.Goal != nil && (r.Value < a.Needed || a.All && a.uncovered(r) > len(a.Uncoverable))
	})
	if len(answers) == 0 {
		answers = []grasp.Result{a.Result}
	}
	if a.isRadius() {
		at := max(slices.IndexFunc(answers, func(r grasp.Result) bool { return slices.Equal(r.Selected, a.Selected) }), 0)
		answers = slices.Concat(answers[at:at+1], answers[:at], answers[at+1:])
	} else if a.Goal != nil {
		answers = a.cheapest(answers)
	}
	best := answers[0]
	a.Value, a.Cost, a.Selected, a.Optimal, a.Uncovered = best.Value, best.Cost, best.Selected, best.Optimal, a.uncovered(best)
	if a.Goal != nil {
		a.Optimal = a.least() == a.LowerBound
	}
	a.describeRules()
	a.describeSuite()
	variety.Differ = max(variety.Differ, 1)
	a.variety, a.Frequencies, a.Alternatives = variety, grasp.Frequencies(answers), nil
	for _, r := range answers {
		a.Alternatives = append(a.Alternatives, Choice{r.Value, r.Cost, r.Selected})
	}
}

// cheapest returns those of some covers, and makes their cost the limit.
func (a *Answer) cheapest(covers []grasp.Result) []grasp.Result {
	least := slices.MinFunc(covers, func(x, y grasp.Result) int { return cmp.Compare(x.Cost, y.Cost) }).Cost
	if p, err := a.ruled.WithBudget(a.ruled.CostScale().Floor(least)); err == nil {
		a.ruled, a.in.Problem, a.Limit = p, p.Plain(), LimitOf(p.Limit())
	}
	return slices.DeleteFunc(covers, func(r grasp.Result) bool { return r.Cost > least })
}

// SetStart adds how the answer differs from a plan. Call it after SetAlternatives.
// Under a [problem.Change] the answer has that from the start.
func (a *Answer) SetStart(plan []problem.Set) error {
	change, err := grasp.Changes(a.ruled, plan, a.Sets())
	a.Start, a.inStart, a.today = &change, map[problem.Set]bool{}, nil
	for _, set := range plan {
		if !a.inStart[set] {
			a.inStart[set], a.today = true, append(a.today, set)
		}
	}
	if err == nil {
		a.describeGroups()
	}
	return err
}

// WriteJSON writes the answer as one JSON object on one line.
func (a *Answer) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, a) }
