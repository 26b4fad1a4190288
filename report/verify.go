package report

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// A Recount is what an answer is worth, counted from the sets' members alone. It
// shares no code with problem.Solution, so that it can find that type's faults.
type Recount struct {
	Label     string   `json:"label,omitempty"` // which of a file's several answers it is
	Value     float64  `json:"value"`
	Cost      float64  `json:"cost"`
	Sets      int      `json:"sets"`
	Uncovered int      `json:"uncovered"`
	Faults    []string `json:"faults"`
	// Trips has the distance and the mean distance of an allocation.
	Trips
	// Lost is what other sets would cover, if the answer falls short of [Stored.Goal].
	Lost []FileLoss `json:"lost_by_file,omitempty"`

	limit problem.Limit
}

// A Verdict holds a recount of each answer in a file. Its fields are its JSON.
type Verdict struct {
	FormatVersion int       `json:"format_version"`
	Valid         bool      `json:"valid"`
	Total         float64   `json:"total"`
	Rules         *Rules    `json:"rules,omitempty"` // those of the instance, which were checked
	Answers       []Recount `json:"answers"`
}

// Verify recounts an answer with its alternatives, or the points of a curve. It
// holds an answer to the given limit, or to its own if that is the zero Limit. The
// error names the first fault, and the verdict has them all.
func (s *Stored) Verify(given problem.Limit) (v Verdict, err error) {
	v = Verdict{FormatVersion: FormatVersion, Total: s.p.WeightScale().Float(s.p.Total()), Rules: RulesOf(Instance{Problem: s.p})}
	add := func(label string, answer *storedAnswer, stated, limit problem.Limit) {
		r := Recount{Label: label, Faults: []string{}, limit: limit}
		chosen := r.choose(s.p, answer)
		r.countValue(s.p, answer, chosen)
		r.countCost(s.p.Plain(), answer, chosen, cmp.Or(stated, limit))
		r.checkRules(s.p, answer, chosen)
		r.checkChange(s.p, answer, chosen)
		r.checkGroups(s, answer, chosen)
		r.checkLeast(s, answer, chosen)
		r.checkGoal(s, chosen)
		if v.Answers = append(v.Answers, r); err == nil && len(r.Faults) > 0 {
			err = fmt.Errorf("%s is wrong: %s", cmp.Or(map[string]string{"-": "the answer"}[s.file], s.file), r.Faults[0])
		}
	}
	stated := s.answer.limit()
	if s.answer.Selected != nil {
		add("", s.answer, stated, cmp.Or(given, stated))
	}
	for i, other := range s.answer.Alternatives {
		add("alternative "+strconv.Itoa(i+1), &other, stated, cmp.Or(given, stated))
	}
	for i, point := range s.answer.Points {
		point.Total = s.answer.Total
		add("point "+strconv.Itoa(i+1), &point, point.limit(), cmp.Or(point.limit(), given))
	}
	if len(v.Answers) == 0 {
		err = fmt.Errorf("%s: there is no answer to check", s.file)
	}
	v.Valid = err == nil
	return v, err
}

// WriteJSON writes the verdict as one JSON object on one line.
func (v Verdict) WriteJSON(w io.Writer) error { return safetext.WriteJSON(w, v) }

// WriteText writes a line for each answer, and one for each fault.
func (v Verdict) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	for _, r := range v.Answers {
		outcome := "valid"
		if len(r.Faults) > 0 {
			outcome = "WRONG"
		}
		fmt.Fprintf(w, "%s: %s of %s (%s) with %s at a cost of %s, under %s\n", strings.TrimSpace(r.Label+" "+outcome),
			words.Plain(r.Value), words.Plain(v.Total), words.Percent(words.ShareOf(r.Value, v.Total)), words.Counted(r.Sets, "set"), words.Plain(r.Cost), r.limit)
		if r.Mean != nil {
			fmt.Fprintf(w, "  the mean trip is %s\n", words.Plain(significant(*r.Mean, tripDigits)))
		}
		for _, fault := range slices.Concat(r.Faults, r.lostLines()) {
			fmt.Fprintln(w, " ", safetext.Terminal(fault))
		}
	}
	if v.Rules != nil {
		fmt.Fprintln(w, "rules:", safetext.Terminal(v.Rules.String()))
	}
	return w.Flush()
}

// limit returns the limit that an answer says it was found under, or the zero Limit.
func (s *storedAnswer) limit() (limit problem.Limit) {
	if s.K != nil {
		limit = problem.AtMost(*s.K)
	}
	if s.Budget != nil {
		limit = limit.And(problem.Budget(claimed(s.Budget)))
	}
	return limit
}

// claimed returns a number of the result; one that is out of range is infinite.
func claimed(n *json.Number) float64 {
	x, _ := n.Float64()
	return x
}

func (r *Recount) faultf(format string, args ...any) {
	r.Faults = append(r.Faults, fmt.Sprintf(format, args...))
}

// expect checks a claim, if it was made. It forgives the rounding of a tool that
// adds floats, but never as much as one unit.
func (r *Recount) expect(what string, claim *json.Number, units int64, scale problem.Scale) {
	actual := scale.Float(units)
	if claim != nil && math.Abs(claimed(claim)-actual) > min(1e-9*actual, scale.Float(1)/2) {
		r.faultf("%s is given as %s, but is %s", what, *claim, scale.Format(units))
	}
}

// A foundPick is a pick whose set was found.
type foundPick struct {
	storedPick
	set problem.Set
}

// choose returns the known sets of an answer, each once, and checks which they are.
func (r *Recount) choose(p *problem.Problem, answer *storedAnswer) []foundPick {
	const mostSuggestions = 5 // Each searches all names.
	var chosen []foundPick
	has := map[problem.Set]bool{}
	for _, pick := range answer.Selected {
		s, _, err := decode.Find(pick.name, p.FindSet)
		switch {
		case err != nil && len(r.Faults) < mostSuggestions:
			r.faultf("%v", err)
		case err != nil:
			r.faultf("there is no set %q", pick.name)
		case has[s]:
			r.faultf("set %q is chosen twice", pick.name)
		default:
			if has[s], chosen = true, append(chosen, foundPick{pick, s}); p.IsExcluded(s) {
				r.faultf("set %q is chosen, but excluded", pick.name)
			}
		}
	}
	for _, s := range p.Plain().Included() {
		if !has[s] {
			r.faultf("set %q is included, but not chosen", p.SetName(s))
		}
	}
	r.Sets = len(chosen)
	return chosen
}

func (r *Recount) countValue(p *problem.Problem, answer *storedAnswer, chosen []foundPick) {
	plain, scale, tally := p.Plain(), p.WeightScale(), newTally(p)
	gains, value, total := make([]int64, len(chosen)), int64(0), tally.total()
	for i, c := range chosen {
		gains[i] = tally.add(c.set)
		value += gains[i]
	}
	for e := range plain.Elements() {
		if tally.covers(e) {
			continue
		}
		if r.Uncovered++; answer.All && tally.coverable(e) && len(r.Faults) == 0 {
			r.faultf("element %q can be covered, but is not", p.ElementName(e))
		}
	}
	expectValue := func(what string, claim *json.Number, units int64) {
		if claim != nil && math.Abs(claimed(claim)-scale.Float(units)) > scale.Float(tally.slack) {
			r.expect(what, claim, units, scale)
		}
	}
	r.Value = scale.Float(value)
	expectValue("the value", answer.Value, value)
	expectValue("the total", answer.Total, total)
	r.expect("the number of uncovered elements", answer.Uncovered, int64(r.Uncovered), problem.Scale{})
	for i, c := range chosen {
		expectValue(fmt.Sprintf("the gain of set %q", c.name), c.gain, gains[i])
		expectValue(fmt.Sprintf("the loss of set %q", c.name), c.loss, tally.loss(c.set))
	}
	switch {
	case answer.Needed != nil && r.Value < claimed(answer.Needed):
		r.faultf("the value is below the %s that is needed", *answer.Needed)
	case answer.Bound == nil:
	case claimed(answer.Bound) < r.Value:
		r.faultf("the bound %s is below the value", *answer.Bound)
	case answer.Optimal && answer.Needed == nil && claimed(answer.Bound) > r.Value:
		r.faultf("the answer is called optimal, but its bound %s is above its value", *answer.Bound)
	}
}

// countCost checks the limit, and the claimed cost, which under a stated limit of
// k sets alone is their number.
func (r *Recount) countCost(p *problem.Problem, answer *storedAnswer, chosen []foundPick, stated problem.Limit) {
	priced, _ := p.WithLimit(problem.Budget(math.MaxFloat64)) // Everything fits this budget.
	scale, cost := priced.CostScale(), int64(0)
	for _, c := range chosen {
		cost += priced.Cost(c.set)
	}
	r.Cost = scale.Float(cost)
	if k, ok := r.limit.K(); ok && len(chosen) > k {
		r.faultf("%d sets are chosen, but %s", len(chosen), r.limit)
	}
	if budget, ok := r.limit.Budget(); ok && r.Cost > budget {
		r.faultf("the chosen sets cost %s, but %s", scale.Format(cost), r.limit)
	}
	_, counts := stated.K()
	if _, money := stated.Budget(); counts && !money || stated == (problem.Limit{}) && answer.Cost != nil && claimed(answer.Cost) == float64(len(chosen)) {
		cost, scale = int64(len(chosen)), problem.Scale{}
		r.Cost = float64(cost)
	}
	r.expect("the cost", answer.Cost, cost, scale)
}
