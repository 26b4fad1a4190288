package report

import (
	"slices"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// Rules are [problem.Rules] as JSON has them: what was asked, without the groups and the distances that the input gave.
type Rules struct {
	Levels []float64 `json:"levels,omitempty"`
	Times  int       `json:"times,omitempty"`
	// OwnTimes says that some elements have times of their own.
	OwnTimes bool        `json:"own_times,omitempty"`
	Bands    []Band      `json:"bands,omitempty"`
	BandUnit format.Unit `json:"band_unit,omitempty"`
	Quotas   []Quota     `json:"quotas,omitempty"`
	Apart    float64     `json:"apart,omitempty"`
	// ApartUnit, like BandUnit, is empty if the input does not say.
	ApartUnit format.Unit `json:"apart_unit,omitempty"`
	TooClose  int         `json:"too_close,omitempty"`           // the number of pairs that may not both be chosen
	Uncounted bool        `json:"too_close_uncounted,omitempty"` // They are over 100 million.
	Disjoint  bool        `json:"disjoint,omitempty"`
	// By is the column of the groups that the floors speak of.
	By     string          `json:"by,omitempty"`
	Floors []problem.Floor `json:"floors,omitempty"`
	Change *format.Change  `json:"change,omitempty"`
}

// A Band is a [problem.Band].
type Band struct {
	Radius float64 `json:"radius"`
	Share  float64 `json:"share"`
}

// A Quota is a [problem.Quota].
type Quota struct {
	Group string `json:"group,omitempty"`
	Min   int    `json:"min"`
	Max   *int   `json:"max,omitempty"`
}

// RulesOf returns nil if the problem has no rules.
func RulesOf(in Instance) *Rules {
	if in.Problem.Rules().IsZero() {
		return nil
	}
	r := rule.As[Rules](rule.State(in.Problem))
	if len(r.Bands) > 0 {
		r.BandUnit = format.Unit(in.unit())
	}
	if r.Apart > 0 && in.Geometry != nil {
		r.ApartUnit = format.Unit(groundUnit(in.Geometry))
	}
	if len(r.Floors) > 0 {
		r.By = in.By
	}
	return &r
}

func (r *Rules) stated() (s rule.Stated) {
	if r != nil {
		s = rule.As[rule.Stated](*r)
	}
	return s
}

// asked returns the rules as they are given to a reader.
func (r *Rules) asked() format.Rules {
	return rule.As[format.Rules](rule.Stated{}.Or(r.stated(), problem.Rules{}))
}

// String states the rules on one line, such as "levels 1, 0.5; quota 1..3; 750 m apart".
func (r *Rules) String() string { return r.stated().String() }

// A Ruling is what an answer has besides if there are rules.
type Ruling struct {
	Rules        *Rules         `json:"rules,omitempty"`
	Groups       []GroupCount   `json:"groups,omitempty"`
	CoveredTimes []CoveredTimes `json:"covered_times,omitempty"`
	CoveredBands []CoveredBand  `json:"covered_bands,omitempty"`
	// By is there whenever the elements have groups, with or without a rule.
	By        []GroupCover `json:"by,omitempty"`
	Unfloored *Unfloored   `json:"without_floors,omitempty"`
}

// A GroupCount is the number of chosen sets in a group, beside its quota.
type GroupCount struct {
	Quota
	Count int `json:"count"`
}

// Covered is some elements, and their weight as it was given.
type Covered struct {
	Elements int     `json:"elements"`
	Weight   float64 `json:"weight"`
}

// CoveredTimes is what at least so many chosen sets cover.
type CoveredTimes struct {
	Times int `json:"times"`
	Covered
}

// A CoveredBand is what has its nearest chosen set in that band.
type CoveredBand struct {
	Band
	Covered
}

// describeRules sets the Ruling from the chosen sets.
func (a *Answer) describeRules() {
	in, rules := a.in, a.ruled.Rules()
	in.Problem = a.ruled
	a.Ruling = Ruling{Rules: RulesOf(in), Unfloored: a.Unfloored}
	if rules.Change != nil {
		_ = a.SetStart(rules.Change.From) // They are sets of the problem.
	} else {
		a.describeGroups()
	}
	if len(rules.Quotas) > 0 {
		counts := map[string]int{}
		for _, s := range a.Sets() {
			counts[rules.Groups[s]]++
		}
		quotas, _ := rules.GroupQuotas() // The problem was built with them.
		for _, q := range quotas {
			a.Groups = append(a.Groups, GroupCount{Quota(q), counts[q.Group]})
		}
	}
	if len(rules.Bands) > 0 {
		a.countBands(rules)
	} else if a.scored() {
		a.countTimes(max(len(rules.Levels), rules.Times, slices.Max(append([]int{1}, rules.ElementTimes...))))
	}
}

// scored reports whether the value is other than the weight that is covered.
func (a *Answer) scored() bool {
	return a.Rules != nil && (len(a.Rules.Levels)+len(a.Rules.Bands) > 0 || a.Rules.Times > 1 || a.Rules.OwnTimes)
}

// tally adds up the elements and their weight by a number below n, which class gives for the
// chosen sets that cover one. With orMore, each number counts those of the greater ones too.
func (a *Answer) tally(n int, orMore bool, class func(problem.Element, []problem.Set) int) []Covered {
	p, sums, units := a.in.Problem, make([]Covered, n), make([]int64, n+1)
	for e, sets := range grasp.Assignments(p, a.Sets()) {
		if i := class(e, sets); i >= 0 && i < n {
			sums[i].Elements, units[i] = sums[i].Elements+1, units[i]+p.Weight(e)
		}
	}
	for i := n - 1; i >= 0; i-- {
		if orMore && i+1 < n {
			sums[i].Elements, units[i] = sums[i].Elements+sums[i+1].Elements, units[i]+units[i+1]
		}
		sums[i].Weight = p.WeightScale().Float(units[i])
	}
	return sums
}

// countTimes ends at the last cover that counts, or at the first that nothing has.
func (a *Answer) countTimes(most int) {
	most = min(most, len(a.Selected)+1)
	for i, covered := range a.tally(most, true, func(_ problem.Element, sets []problem.Set) int { return min(len(sets), most) - 1 }) {
		if a.CoveredTimes = append(a.CoveredTimes, CoveredTimes{i + 1, covered}); covered.Elements == 0 {
			break
		}
	}
}

// innermostBand returns the first band of an element that holds one of the sets, or -1.
func innermostBand(rules problem.Rules, e problem.Element, sets []problem.Set) int {
	return slices.IndexFunc(rules.Bands, func(band problem.Band) bool {
		return slices.ContainsFunc(sets, func(s problem.Set) bool { return rules.Distance(s, e) <= band.Radius })
	})
}

// innermostBands returns that of each element, for the chosen sets.
func (a *Answer) innermostBands() []int {
	rules, bands := a.ruled.Rules(), slices.Repeat([]int{-1}, a.in.Problem.NumElements())
	for e, sets := range grasp.Assignments(a.in.Problem, a.Sets()) {
		bands[e] = innermostBand(rules, e, sets)
	}
	return bands
}

func (a *Answer) countBands(rules problem.Rules) {
	innermost := func(e problem.Element, sets []problem.Set) int { return innermostBand(rules, e, sets) }
	for i, covered := range a.tally(len(rules.Bands), false, innermost) {
		a.CoveredBands = append(a.CoveredBands, CoveredBand{Band(rules.Bands[i]), covered})
	}
}

// reached returns the weight that some chosen set covers, and that of all elements, as they were given.
func (a *Answer) reached() (weight, total float64) {
	if !a.scored() {
		return a.Value, a.Total
	}
	p := a.in.Problem
	return a.tally(1, false, func(_ problem.Element, sets []problem.Set) int { return min(len(sets), 1) - 1 })[0].Weight, p.WeightScale().Float(p.Total())
}
