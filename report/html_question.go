package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// This file has the top of the page, in words: the answer, its proof, and the question.

// headline is "8 clinics reach 66,657 people within 900 m."
func (w writer) headline() string {
	verb := w.verb.many
	if len(w.Selected) == 1 {
		verb = w.verb.one
	}
	reached, _ := w.reached()
	text := fmt.Sprintf("%s %s %s%s", w.site.count(float64(len(w.Selected))), verb, w.amount(reached), w.within())
	if w.timed() {
		text += " in " + words.Grouped(*w.Suite.ChosenSeconds) + " s"
	} else if w.Budget != nil {
		text += ", at a cost of " + w.money(w.Cost)
	}
	return text + "."
}

// within is " within 900 m", if all sites have one radius.
func (w writer) within() string {
	if w.in.hasDistances() {
		if least, most := w.in.radii(); least == most && !math.IsInf(most, 1) {
			most = w.tidy(most, pageDigits, math.Ceil)
			if w.unit == "" {
				return " within a distance of " + w.distance(most)
			}
			return " within " + w.distance(most)
		}
	}
	return ""
}

// pageDigits are those of a radius that was found, on a page.
const pageDigits = 5

// proof says in plain words how good the answer is known to be.
func (w writer) proof() string {
	reached, total := w.reached()
	share, verb := fmt.Sprintf("That is %s of %s. ", words.Percent(words.ShareOf(reached, total)), words.Grouped(total)), w.worth().one
	if w.scored() {
		share += fmt.Sprintf("Under the rules it scores %s of %s. ", words.Grouped(w.Value), words.Grouped(w.Total))
	}
	switch {
	case w.isRadius() && w.Optimal:
		return share + fmt.Sprintf("It is proven optimal: no choice %s %s %s at a smaller radius.", w.within(), w.verb.one, w.goal())
	case w.isRadius():
		return share + fmt.Sprintf("It is not proven optimal: to %s %s takes a radius of at least %s.", w.verb.many, w.goal(), w.distance(w.tidy(w.LowerBound, pageDigits, math.Floor)))
	case w.Goal == nil && w.Optimal:
		return share + fmt.Sprintf("It is proven optimal: no other choice %s %s more.", w.within(), verb)
	case w.Goal == nil:
		return share + fmt.Sprintf("It is at most %s below the optimum: no choice %s %s more than %s.",
			words.GapPercent(w.Gap()), w.within(), verb, words.Grouped(w.Bound))
	case w.Optimal && w.Budget == nil:
		return share + fmt.Sprintf("It is proven optimal: fewer %s cannot %s %s.", w.site.many, w.verb.many, w.goal())
	case w.Optimal && w.K != nil:
		return share + fmt.Sprintf("It is proven optimal: within the limit, %s %s cannot %s %s.", w.cheaper(), w.site.many, w.verb.many, w.goal())
	case w.Optimal:
		return share + fmt.Sprintf("It is proven optimal: %s %s cannot %s %s.", w.cheaper(), w.site.many, w.verb.many, w.goal())
	case w.Budget == nil:
		return share + fmt.Sprintf("It is not proven optimal: to %s %s takes at least %s.", w.verb.many, w.goal(), w.site.count(w.LowerBound))
	}
	return share + fmt.Sprintf("It is not proven optimal: to %s %s costs at least %s.", w.verb.many, w.goal(), w.money(w.LowerBound))
}

func (w writer) goal() string {
	if w.All {
		return "all that can be " + w.done
	}
	if w.scored() {
		return words.ExactPercent(w.Cover) + " of the full score"
	}
	return words.ExactPercent(w.Cover)
}

// worth is the verb for a value: "reaches", or "scores" if levels or bands weigh what is reached.
func (w writer) worth() noun {
	if w.scored() {
		return noun{"scores", "score"}
	}
	return w.verb
}

// value returns "66,657 people", or just the number of a score.
func (w writer) value(x float64) string {
	if w.scored() {
		return words.Grouped(x)
	}
	return w.amount(x)
}

// values returns "people reached", or "score".
func (w writer) values() string {
	if w.scored() {
		return "score"
	}
	return w.weights() + " " + w.done
}

// most returns "reach the most people", or "score the most".
func (w writer) most() string {
	if w.scored() {
		return "score the most"
	}
	return w.verb.many + " the most " + w.weights()
}

// leftOut returns the weight that no chosen set covers.
func (w writer) leftOut() float64 {
	reached, total := w.reached()
	return minus(w.in.Problem, total, reached)
}

func (w writer) addFacts() {
	p := w.in.Problem
	reached, total := w.reached()
	facts := []page.Fact{
		{Label: capital(w.weights()) + " " + w.done, Value: words.Percent(words.ShareOf(reached, total))},
		{Label: capital(w.weights()) + " left out", Value: words.Grouped(w.leftOut())},
		{Label: capital(w.site.many) + " chosen", Value: words.Grouped(float64(len(w.Selected))) + " of " + words.Grouped(float64(p.NumSets()))},
	}
	if !w.in.priced().UnitCosts() {
		facts = append(facts, page.Fact{Label: capital(w.costs()), Value: w.money(w.statedCost())})
	}
	if w.before != nil && w.Value != w.before.Value {
		sign, change := "+", minus(w.ruled, w.Value, w.before.Value)
		if change < 0 {
			sign = "−"
		}
		facts = append(facts, page.Fact{Label: "Against " + w.then(), Value: sign + words.Grouped(math.Abs(change))})
	}
	w.page.Facts(facts...)
}

// statedCost returns what the chosen sets cost by the input, whatever the limit.
func (a *Answer) statedCost() float64 {
	priced, cost := a.in.priced(), int64(0)
	for _, pick := range a.Selected {
		cost += priced.Cost(pick.Set)
	}
	return priced.CostScale().Float(cost)
}

// priced returns the problem with the costs that its input states, whatever its limit.
func (in Instance) priced() *problem.Problem {
	return in.under(problem.Budget(math.MaxFloat64)).Problem
}

// aim is the first sentence of the question.
func (w writer) aim() string {
	sites, budget := "the "+w.site.many, ""
	if w.K != nil {
		sites = "at most " + w.site.count(float64(*w.K))
	}
	if w.Budget != nil {
		budget = ", within a budget of " + w.money(*w.Budget)
	}
	switch {
	case w.isRadius():
		return fmt.Sprintf("Choose %s that %s %s at the least radius%s.", sites, w.verb.many, w.goalOfWeight(), budget)
	case w.Goal != nil && w.Budget == nil:
		return fmt.Sprintf("Choose the fewest %s that %s %s.", w.site.many, w.verb.many, w.goalOfWeight())
	case w.Goal != nil && w.K != nil:
		return fmt.Sprintf("Choose %s that %s %s at the least cost.", sites, w.verb.many, w.goalOfWeight())
	case w.Goal != nil && w.timed():
		return fmt.Sprintf("Choose the quickest %s that %s %s.", w.site.many, w.verb.many, w.goalOfWeight())
	case w.Goal != nil:
		return fmt.Sprintf("Choose the cheapest %s that %s %s.", w.site.many, w.verb.many, w.goalOfWeight())
	case w.Budget != nil:
		return fmt.Sprintf("Choose %s that %s%s.", sites, w.most(), budget)
	}
	return fmt.Sprintf("Choose %s, to %s.", sites, w.most())
}

func (w writer) goalOfWeight() string {
	if w.All {
		return fmt.Sprintf("every %s that can be %s", w.place.one, w.done)
	}
	if w.scored() {
		return w.goal()
	}
	return w.goal() + " of the " + w.weights()
}

// addQuestion states all that the answer depends on, a sentence for each rule.
func (w writer) addQuestion(aim string) {
	p := w.in.Problem
	demand := w.place.count(float64(w.Elements))
	if _, total := w.reached(); w.weight != w.place {
		demand += " with " + w.amount(total)
	}
	items := []string{aim, fmt.Sprintf("The input has %s to choose from, and %s.", w.site.count(float64(p.NumSets())), demand)}
	switch {
	case w.allocated != nil:
		items = append(items, w.servingRules()...)
	case w.in.hasDistances():
		items = append(items, w.reachRule())
	case w.in.hasCatchments():
		items = append(items, fmt.Sprintf("Each %s %s every %s that lies in its catchment area, or on its edge.", w.site.one, w.verb.one, w.place.one))
	}
	items = append(items, w.ruleSentences()...)
	if sets := p.Included(); len(sets) > mostOldShown {
		items = append(items, fmt.Sprintf("Fixed in advance, and counted among the chosen: %s.", w.site.count(float64(len(sets)))))
	} else if len(sets) > 0 {
		items = append(items, fmt.Sprintf("Fixed in advance, and counted among the chosen: %s.", w.someSites(sets, longestList)))
	}
	if sets := slices.DeleteFunc(slices.Collect(p.Sets()), func(s problem.Set) bool { return !p.IsExcluded(s) }); len(sets) > 0 {
		items = append(items, fmt.Sprintf("Ruled out in advance: %s.", w.someSites(sets, longestList)))
	}
	if w.Start != nil && !w.changing() {
		items = append(items, w.sayFreedom())
	}
	w.page.Heading("The question")
	w.page.List(items...)
}

// sayFreedom says how much of the plan that the search started from it could change.
func (w writer) sayFreedom() string {
	text := "The search started from an earlier plan of " + w.site.count(float64(len(w.today)))
	switch free := len(slices.DeleteFunc(slices.Clone(w.today), w.in.Problem.IsIncluded)); free {
	case len(w.today):
		return text + ", and was free to change it."
	case 0:
		return text + ", all of them fixed."
	default:
		return fmt.Sprintf("%s. It had to keep the fixed ones, and could replace the other %s.", text, words.Grouped(float64(free)))
	}
}

// atMost writes a measured distance, rounded up, so that what is said to be within it is. One in
// reach is never shown beyond the radius, and one at the radius is shown as the headline has that.
func (w writer) atMost(distance float64) string {
	shown := rounded(distance, roughDigits, math.Ceil)
	if least, radius := w.in.radii(); least == radius && !math.IsInf(radius, 0) {
		slack, headline := radius*1e-9, w.tidy(radius, pageDigits, math.Ceil)
		if w.in.hasCircles() && w.in.Geometry.Geographic {
			slack += 0.005 // Such distances are kept to the centimetre.
		}
		if distance <= radius+slack && (distance >= radius-slack || shown > headline) {
			shown = headline
		}
	}
	return w.distance(shown)
}

func (w writer) reachRule() string {
	least, most := w.in.radii()
	limit, measured := w.distance(w.tidy(most, pageDigits, math.Ceil)), "in a straight line"
	if least != most {
		limit = fmt.Sprintf("its own radius, from %s to %s,", w.distance(least), w.distance(most))
	}
	if w.in.Travel != nil {
		measured = "by the travel table"
	} else if w.in.Geometry.Areas != nil {
		measured += " to the centre of its area"
	}
	return fmt.Sprintf("Each %s %s every %s that is at most %s away, %s.", w.site.one, w.verb.one, w.place.one, limit, measured)
}
