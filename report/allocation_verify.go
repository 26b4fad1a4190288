package report

// This file recounts an allocation. It takes the shares from package allocation, but not on trust.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/spatial"
	"github.com/grasp/grasp/problem"
)

// ReadServing returns what kind of allocation an answer is. It is zero for coverage, and for a file
// that is not the JSON of an answer. Of the options it takes Open.
func ReadServing(name string, options format.Options) Serving {
	data, _ := readAll(name, options.Open)
	if text, ok := answerJSON(name, data); ok {
		if answer, err := parseAnswer(text); err == nil && (answer.Minimize == "distance" || answer.Capacity != nil || answer.OwnCapacity) {
			return answer.Serving
		}
	}
	return Serving{}
}

// VerifyAllocation is [Stored.Verify] for an allocation to the sites of p, whose goal says whether all must be served.
func (s *Stored) VerifyAllocation(p *allocation.Problem, given problem.Limit) (v Verdict, err error) {
	v = Verdict{FormatVersion: FormatVersion, Total: s.p.WeightScale().Float(s.p.Total()), Rules: RulesOf(Instance{Problem: s.p})}
	add := func(label string, answer *storedAnswer, limit problem.Limit) {
		r := Recount{Label: label, Faults: []string{}, limit: limit}
		chosen := r.choose(s.p, answer)
		r.countService(s, p, answer, chosen)
		r.countCost(s.p.Plain(), answer, chosen, cmp.Or(answer.limit(), limit))
		r.checkRules(s.p, answer, chosen)
		r.checkChange(s.p, answer, chosen)
		if v.Answers = append(v.Answers, r); err == nil && len(r.Faults) > 0 {
			err = fmt.Errorf("%s is wrong: %s", s.file, r.Faults[0])
		}
	}
	if s.answer.Selected != nil {
		add("", s.answer, cmp.Or(given, s.answer.limit()))
	}
	for i, point := range s.answer.Points {
		point.Total, point.Minimize = s.answer.Total, s.answer.Minimize
		add("point "+strconv.Itoa(i+1), &point, cmp.Or(point.limit(), given))
	}
	if len(v.Answers) == 0 {
		err = fmt.Errorf("%s: there is no answer to check", s.file)
	}
	v.Valid = err == nil
	return v, err
}

// Sums of floats, and distances that are measured in two ways, may differ by these shares.
const amountSlack, distanceSlack = 1e-11, 1e-6

func (r *Recount) countService(s *Stored, p *allocation.Problem, answer *storedAnswer, chosen []foundPick) {
	q, sets := p.Question(), []problem.Set{}
	for _, c := range chosen {
		sets = append(sets, c.set)
	}
	plan, err := p.Allocate(sets)
	if err = cmp.Or(err, certify(q, plan)); err != nil {
		r.faultf("the recount itself failed: %v", err)
	}
	expect := func(what string, claim *json.Number, actual, slack float64) {
		if claim != nil && !(math.Abs(claimed(claim)-actual) <= slack*actual) {
			r.faultf("%s is given as %s, but is %s", what, *claim, words.Plain(actual))
		}
	}
	r.Value, r.Uncovered = plan.Served, q.Problem.NumElements()-len(slices.CompactFunc(slices.Clone(plan.Shares), func(a, b allocation.Share) bool { return a.Element == b.Element }))
	expect("the value", answer.Value, plan.Served, amountSlack)
	expect("the total", answer.Total, plan.Total, amountSlack)
	if q.Distance != nil || q.Points != nil {
		r.Distance, r.Mean = &plan.Distance, new(plan.MeanDistance())
		expect("the distance", answer.Distance, plan.Distance, distanceSlack)
		expect("the mean distance", answer.Mean, plan.MeanDistance(), distanceSlack)
	}
	r.checkLoads(q, plan, chosen)
	needed := p.Needed()
	if answer.Needed != nil {
		needed = max(needed, claimed(answer.Needed))
	}
	if plan.Served < needed {
		r.faultf("%s of the %s to be served is left out", words.Plain(difference(needed, plan.Served)), words.Plain(needed))
	}
	r.checkServedBounds(answer, plan)
	served := map[string]float64{}
	for _, share := range plan.Shares {
		if s.ElementGroups != nil {
			served[s.ElementGroups[share.Element]] += share.Amount
		}
	}
	for _, g := range answer.By {
		if s.ElementGroups != nil {
			expect(fmt.Sprintf("the value of the group %q", g.Group), g.Value, served[g.Group], distanceSlack)
		}
	}
}

// checkLoads holds the loads to the capacities and to the value. Where trips are equally long, they may differ from those of the recount.
func (r *Recount) checkLoads(q allocation.Question, plan allocation.Plan, chosen []foundPick) {
	sum, all := 0.0, true
	for _, c := range chosen {
		if all = all && c.load != nil; c.load == nil {
			continue
		} else if sum += claimed(c.load); q.Capacities != nil && claimed(c.load) > q.Capacities[c.set] {
			r.faultf("the load of %q is given as %s, but its capacity is %s", c.name, *c.load, words.Plain(q.Capacities[c.set]))
		}
	}
	if all && math.Abs(sum-plan.Served) > amountSlack*plan.Served {
		r.faultf("the loads add up to %s, but the sites serve %s", words.Plain(significant(sum, amountDigits)), words.Plain(plan.Served))
	}
}

func (r *Recount) checkServedBounds(answer *storedAnswer, plan allocation.Plan) {
	least, slack := plan.Distance, distanceSlack
	if answer.Minimize != "distance" && answer.Cost != nil {
		least, slack = claimed(answer.Cost), 0 // which is checked apart
	}
	switch {
	case answer.Bound != nil && claimed(answer.Bound) < plan.Served:
		r.faultf("the bound %s is below the value", *answer.Bound)
	case answer.LowerBound == nil && answer.Bound != nil && answer.Optimal && claimed(answer.Bound) > plan.Served:
		r.faultf("the answer is called optimal, but its bound %s is above its value", *answer.Bound)
	case answer.LowerBound == nil:
	case claimed(answer.LowerBound) > least*(1+slack):
		r.faultf("the lower bound %s is above the answer", *answer.LowerBound)
	case answer.Optimal && claimed(answer.LowerBound) < least*(1-2*slack):
		r.faultf("the answer is called optimal, but its lower bound %s is below it", *answer.LowerBound)
	}
}

// certify returns an error unless a plan is a best allocation to its sites. It shares no code with
// the flow that made it: it checks the amounts, and that no chain of moves serves more or shortens the trips.
func certify(q allocation.Question, plan allocation.Plan) error {
	// The nodes are the sites, then the unserved, and then spare capacity.
	k, p := len(plan.Sites), q.Problem
	c := chains{steps: make([]map[int]step, k+2)}
	at, loads, left := map[problem.Set]int{}, make([]float64, k), make([]float64, p.NumElements())
	for i, site := range plan.Sites {
		at[site.Set] = i
	}
	routes := routesTo(q, at)
	leave := func(e problem.Element, from int, now step) {
		routes(e, func(to int, distance float64) { c.add(from, to, step{-now.unserved, distance - now.distance}) })
		c.add(from, k, step{1 - now.unserved, -now.distance})
	}
	for e := range p.Elements() {
		left[e] = p.WeightScale().Float(p.Weight(e))
	}
	for _, s := range plan.Shares {
		reaches := false
		routes(s.Element, func(to int, distance float64) { reaches = reaches || to == at[s.Set] && distance == s.Distance })
		if loads[at[s.Set]], left[s.Element] = loads[at[s.Set]]+s.Amount, left[s.Element]-s.Amount; !reaches || s.Amount < 0 {
			return fmt.Errorf("%q cannot serve %q", p.SetName(s.Set), p.ElementName(s.Element))
		} else if s.Amount > 0 {
			leave(s.Element, at[s.Set], step{0, s.Distance})
		}
	}
	for e := range p.Elements() {
		if slack := amountSlack * p.WeightScale().Float(p.Weight(e)); left[e] < -slack {
			return fmt.Errorf("%q is served more than once", p.ElementName(e))
		} else if left[e] > slack {
			leave(e, k, step{1, 0})
		}
	}
	c.add(k, k+1, step{})
	c.add(k+1, k, step{})
	for i, site := range plan.Sites {
		if c.add(k+1, i, step{}); loads[i] > site.Capacity*(1+amountSlack) {
			return fmt.Errorf("%q serves more than it holds", p.SetName(site.Set))
		} else if loads[i] < site.Capacity*(1-amountSlack)-amountSlack*plan.Total {
			c.add(i, k+1, step{})
		}
	}
	if c.gain(distanceSlack * plan.MeanDistance()) {
		return errors.New("there is a better allocation")
	}
	return nil
}

// routesTo returns the function that visits the chosen sites that reach an element, by their positions.
func routesTo(q allocation.Question, at map[problem.Set]int) func(problem.Element, func(to int, distance float64)) {
	if g := q.Points; g != nil {
		between, sites := spatial.Distances(g.Sites, g.Places, g.Geographic), slices.Repeat([]int{-1}, len(at))
		for s, i := range at {
			if !q.Problem.IsExcluded(s) {
				sites[i] = int(s)
			}
		}
		return func(e problem.Element, visit func(int, float64)) {
			for i, s := range sites {
				if s >= 0 {
					visit(i, between(s, int(e)))
				}
			}
		}
	}
	return func(e problem.Element, visit func(int, float64)) {
		for _, s := range q.Problem.Covering(e) {
			if i, chosen := at[s]; chosen && q.Distance == nil {
				visit(i, 0)
			} else if chosen {
				visit(i, q.Distance(s, e))
			}
		}
	}
}

// A step is what it changes to move a unit of weight. What is unserved outweighs all distance.
type step struct{ unserved, distance float64 }

func (s step) isBelow(t step, slack float64) bool {
	return s.unserved < t.unserved || s.unserved == t.unserved && s.distance < t.distance-slack
}

// chains have the best step from each node to each other.
type chains struct{ steps []map[int]step }

func (c *chains) add(from, to int, s step) {
	if c.steps[from] == nil {
		c.steps[from] = map[int]step{}
	}
	if old, known := c.steps[from][to]; !known || s.isBelow(old, 0) {
		c.steps[from][to] = s
	}
}

// gain reports whether some cycle of steps gains, by Bellman and Ford's method.
func (c *chains) gain(slack float64) bool {
	lengths := make([]step, len(c.steps))
	for range len(c.steps) + 1 {
		changed := false
		for from, steps := range c.steps {
			for to, s := range steps {
				if through := (step{lengths[from].unserved + s.unserved, lengths[from].distance + s.distance}); through.isBelow(lengths[to], slack) {
					lengths[to], changed = through, true
				}
			}
		}
		if !changed {
			return false
		}
	}
	return true
}
