package report

import (
	"encoding/json"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// An Allocation is a result of [allocation.Solve] with all that is reported about it. Its exported fields are its JSON.
type Allocation struct {
	FormatVersion int `json:"format_version"`
	Limit
	Serving
	Cover  *float64     `json:"cover,omitempty"`
	Needed *float64     `json:"needed,omitempty"`
	Rules  *Rules       `json:"rules,omitempty"`
	Groups []GroupCount `json:"groups,omitempty"`
	Served
	Total float64 `json:"total"`

	Stop          grasp.Stop       `json:"stop"`
	Iterations    int              `json:"iterations"`
	BestIteration int              `json:"best_iteration"`
	Seed          uint64           `json:"seed"`
	Seconds       float64          `json:"seconds"`
	BestSeconds   float64          `json:"best_seconds"`
	ReadSeconds   float64          `json:"read_seconds"`
	History       []grasp.Progress `json:"history"` // of what the goal judges by, once a choice is an answer
	Jobs          []grasp.Job      `json:"jobs,omitempty"`
	Constructor   string           `json:"constructor"`
	LocalSearch   string           `json:"local_search"`

	Elements  int `json:"elements"`
	Uncovered int `json:"uncovered"` // the elements that no site serves
	Partly    int `json:"partly_served"`
	Shared    int `json:"shared"` // among several sites

	By    []GroupTrips `json:"by,omitempty"`
	Start *Earlier     `json:"start,omitempty"`
	Notes []string     `json:"notes"`

	p    *allocation.Problem
	plan allocation.Plan
	// view has the same sites as an answer of coverage, for all that is said and drawn alike.
	view *Answer
}

// Serving says what kind of allocation was asked for.
type Serving struct {
	Minimize string `json:"minimize,omitempty"` // "distance", "sets" or "cost"; empty for the most served
	// Capacity is that of all sites, unless each has its own.
	Capacity    *float64 `json:"capacity,omitempty"`
	OwnCapacity bool     `json:"own_capacity,omitempty"`
	// Within is the longest trip that is allowed, if one radius limits them all.
	Within *float64 `json:"within,omitempty"`
}

// Served is a choice of sites with what they serve, and what is proven of it.
type Served struct {
	Value float64 `json:"value"` // the weight served
	Trips
	Bound      float64  `json:"bound"`                 // on the value
	LowerBound *float64 `json:"lower_bound,omitempty"` // on what is minimized
	Optimal    bool     `json:"optimal"`
	Cost       float64  `json:"cost"`
	Selected   []Load   `json:"selected"` // the largest load first
}

// Trips sum up those of some weight. They are nil if the instance has no distances.
type Trips struct {
	Distance *float64 `json:"distance,omitempty"` // the sum of weight times distance
	Mean     *float64 `json:"mean_distance,omitempty"`
	Longest  *float64 `json:"longest_distance,omitempty"`
}

// A Load is a chosen site, and what it serves.
type Load struct {
	Set      problem.Set `json:"-"`
	Name     string      `json:"set"`
	Load     float64     `json:"load"`
	Capacity *float64    `json:"capacity,omitempty"`
	Trips
	Cost float64 `json:"cost"`
}

// GroupTrips is what an allocation does for a group of elements.
type GroupTrips struct {
	GroupCover
	Trips
	TodayMean *float64 `json:"today_mean_distance,omitempty"`
}

// Earlier is the plan that an allocation started from, at its own best allocation.
type Earlier struct {
	Value float64 `json:"value"`
	Trips
	Cost    float64  `json:"cost"`
	Dropped []string `json:"dropped"`
	Added   []string `json:"added"`
}

// NewAllocation describes a result of [allocation.Solve]. The instance's own Problem is not used.
// A radius of its Geometry or Travel must be infinite if there is none.
func NewAllocation(in Instance, p *allocation.Problem, r allocation.Result) *Allocation {
	q := p.Question()
	in.Problem = q.Problem
	a := &Allocation{
		FormatVersion: FormatVersion, Limit: LimitOf(q.Problem.Limit()), Serving: servingOf(in, q), Served: servedOf(q, r), Total: r.Total,
		Stop: grasp.Stop(r.Run.Stop), Iterations: r.Run.Iterations, BestIteration: r.Run.BestIteration, Seconds: r.Run.Seconds, BestSeconds: r.Run.BestSeconds,
		Constructor: "auto", LocalSearch: "auto", Elements: q.Problem.NumElements(), Notes: append([]string{}, in.Notes...), p: p, plan: r.Plan,
	}
	if q.Goal.IsCover() {
		if a.Cover, a.Needed = new(q.Share), new(p.Needed()); q.All {
			*a.Cover = words.ShareOf(*a.Needed, a.Total)
		}
		if a.Budget != nil {
			a.Budget = new(a.Cost)
		} else {
			a.K = new(len(a.Selected))
		}
	}
	a.describeRun(r)
	view := grasp.Result{Value: a.Value, Total: a.Total, Bound: a.Bound, Optimal: a.Optimal, Cost: a.Cost}
	for _, site := range a.Selected {
		view.Selected = append(view.Selected, grasp.Pick{Set: site.Set, Name: site.Name, Gain: site.Load, Cost: site.Cost})
	}
	a.view = NewAnswer(in, view)
	a.view.Limit, a.view.allocated, a.Rules, a.Groups = a.Limit, a, a.view.Rules, a.view.Groups
	for e, shares := range a.byElement() {
		if len(shares) == 0 {
			a.Uncovered++
		} else if a.unserved(e, shares) > 0 {
			a.Partly++
		}
		if len(shares) > 1 {
			a.Shared++
		}
	}
	if a.view.Uncovered, a.By = a.Uncovered, a.tripsByGroup(a.plan); q.Problem.Rules().Change != nil {
		_ = a.SetStart(q.Problem.Rules().Change.From) // They are sets of the problem.
	}
	return a
}

func servingOf(in Instance, q allocation.Question) Serving {
	s := Serving{Minimize: map[allocation.Goal]string{allocation.ShortestTrips: "distance", allocation.FewestSites: "sets", allocation.CheapestSites: "cost"}[q.Goal]}
	if c := q.Capacities; c != nil && slices.Min(c) == slices.Max(c) {
		s.Capacity = new(c[0])
	} else {
		s.OwnCapacity = c != nil
	}
	if in.hasDistances() {
		if least, most := in.radii(); least == most && !math.IsInf(most, 1) {
			s.Within = &most
		}
	}
	return s
}

func (a *Allocation) tripsOf(weight, distance, longest float64) Trips {
	return tripsUnder(a.p.Question(), weight, distance, longest)
}

func tripsUnder(q allocation.Question, weight, distance, longest float64) Trips {
	if q.Distance == nil && q.Points == nil {
		return Trips{}
	}
	return Trips{&distance, new(allocation.Plan{Served: weight, Distance: distance}.MeanDistance()), &longest}
}

func servedOf(q allocation.Question, r allocation.Result) Served {
	s := Served{Value: r.Served, Trips: tripsUnder(q, r.Served, r.Distance, r.Longest), Bound: r.Bound, Optimal: r.Optimal, Cost: r.Cost, Selected: []Load{}}
	if q.Goal != allocation.MostServed {
		s.Bound, s.LowerBound = r.Total, &r.Bound
	}
	for _, site := range r.Sites {
		load := Load{site.Set, q.Problem.SetName(site.Set), site.Load, nil, tripsUnder(q, site.Load, site.Distance, site.Longest), q.Problem.CostScale().Float(q.Problem.Cost(site.Set))}
		if q.Capacities != nil {
			load.Capacity = &site.Capacity
		}
		s.Selected = append(s.Selected, load)
	}
	return s
}

// describeRun leaves out of the history the choices that served too little, whose values are penalties.
func (a *Allocation) describeRun(r allocation.Result) {
	a.History = []grasp.Progress{}
	for _, now := range r.Run.History {
		if a.p.IsAnswer(now.Value) {
			a.History = append(a.History, grasp.Progress{Iteration: now.Iteration, Seconds: now.Seconds, Value: now.Value, Bound: r.Bound})
		}
	}
	for _, job := range r.Run.Jobs {
		a.Jobs = append(a.Jobs, grasp.Job{Name: job.Name, Turns: job.Runs, Improvements: job.Improvements})
	}
}

// figure returns what the goal judges by, and its bound.
func (s Served) figure(minimize string) (figure, bound float64) {
	switch minimize {
	case "":
		return s.Value, s.Bound
	case "distance":
		return *s.Distance, *s.LowerBound
	}
	return s.Cost, *s.LowerBound
}

// gap returns the share by which the answer may miss the optimum.
func (s Served) gap(minimize string) float64 {
	figure, bound := s.figure(minimize)
	if s.Optimal {
		return 0
	}
	return math.Abs(figure-bound) / max(figure, bound)
}

// byElement yields every element with its shares.
func (a *Allocation) byElement() iter.Seq2[problem.Element, []allocation.Share] {
	return func(yield func(problem.Element, []allocation.Share) bool) {
		rest := a.plan.Shares
		for e := range a.view.in.Problem.Elements() {
			n := 0
			for n < len(rest) && rest[n].Element == e {
				n++
			}
			if !yield(e, rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// amountDigits are all that a weight has, and fewer than a sum of a few of them keeps.
const amountDigits = 15

// unserved returns what is left of an element's weight.
func (a *Allocation) unserved(e problem.Element, shares []allocation.Share) float64 {
	weight, served := a.view.in.Problem.WeightScale().Float(a.view.in.Problem.Weight(e)), 0.0
	for _, s := range shares {
		served += s.Amount
	}
	return difference(weight, served)
}

// difference returns whole less part, without the error of floats.
func difference(whole, part float64) float64 {
	if whole == part || math.Abs(whole-part) < 1e-15*whole {
		return 0
	}
	lost := int(math.Floor(math.Log10(max(whole, part))) - math.Floor(math.Log10(math.Abs(whole-part))))
	return significant(whole-part, max(amountDigits-lost, 1))
}

// tripsByGroup returns nil unless the elements have groups.
func (a *Allocation) tripsByGroup(plan allocation.Plan) (by []GroupTrips) {
	groups, sums := a.view.elementGroups(), map[string]allocation.Plan{}
	if len(groups) == 0 {
		return nil
	}
	for _, s := range plan.Shares {
		if sum := sums[groups[s.Element]]; s.Amount > 0 {
			sums[groups[s.Element]] = allocation.Plan{Served: sum.Served + s.Amount, Distance: sum.Distance + s.Amount*s.Distance, Longest: max(sum.Longest, s.Distance)}
		}
	}
	for _, g := range a.view.coverByGroup(nil) {
		sum := sums[g.Group]
		g.Value = min(significant(sum.Served, amountDigits-2), g.Total)
		by = append(by, GroupTrips{GroupCover: g, Trips: a.tripsOf(sum.Served, sum.Distance, sum.Longest)})
	}
	return by
}

// SetStart adds how the answer differs from a plan.
func (a *Allocation) SetStart(sets []problem.Set) error {
	plan, err := a.p.Allocate(sets)
	if err != nil {
		return err
	} else if err := a.view.SetStart(sets); err != nil {
		return err
	}
	a.Start = &Earlier{plan.Served, a.tripsOf(plan.Served, plan.Distance, plan.Longest), plan.Cost, a.view.Start.Dropped, a.view.Start.Added}
	for i, today := range a.tripsByGroup(plan) {
		a.By[i].Today, a.By[i].TodayMean = &today.Value, today.Mean
	}
	return nil
}

// WriteJSON writes the allocation as one JSON object on one line.
func (a *Allocation) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, a) }

// WriteNames writes the names of the chosen sites, one on a line.
func (a *Allocation) WriteNames(w io.Writer) error { return a.view.WriteNames(w) }

// WriteGeoJSON writes the sites, the places and the trips between them, as [Answer.WriteGeoJSON] does.
func (a *Allocation) WriteGeoJSON(w io.Writer) error { return a.view.WriteGeoJSON(w) }

// SaveGeoPackage writes the same as layers, as [Answer.SaveGeoPackage] does.
func (a *Allocation) SaveGeoPackage(path string) error { return a.view.SaveGeoPackage(path) }

// storedServing is what a stored answer says of an allocation.
type storedServing struct {
	Serving
	Distance *json.Number `json:"distance"`
	Mean     *json.Number `json:"mean_distance"`
}
