package format

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/problem"
)

// An lpWriter writes the integer program in CPLEX's LP format. The variable xN chooses set
// N, and yN counts element N. Names appear only in comments, as quoted ASCII.
type lpWriter struct {
	*writer
	p     *problem.Problem // under its rules, so with an element for each band
	terms int              // since the row began
}

// A tier is a variable that counts so many covers of an element, which are all worth the same.
// Levels never rise, so a solver fills the earlier tiers first.
type tier struct {
	name   string
	level  int64
	covers int
}

func (w *writer) lp() (err error) {
	l := &lpWriter{writer: w, p: w.ruled}
	switch {
	case w.Allocation != nil:
		err = l.allocation()
	case w.Cover != nil:
		err = l.leastCover()
	default:
		l.mostCovered()
	}
	if err != nil {
		return err
	}
	w.print("Binaries\n")
	for s := range w.p.Sets() {
		w.print(" ", chooses(s), "\n")
	}
	w.print("End\n")
	return nil
}

func chooses(s problem.Set) string { return "x" + strconv.Itoa(int(s)+1) }

func (l *lpWriter) mostCovered() {
	l.head("Maximum coverage, " + l.p.Limit().String())
	l.print("Maximize\n covered:")
	l.value()
	l.print("\nSubject To\n limit:")
	l.costs()
	l.print(" <= ", l.p.CostScale().Format(l.p.Budget()), "\n")
	l.counts()
	l.floors()
	l.allowed()
	l.bounds()
}

// unlimit puts the problem under a limit that only says what the sets of a cover cost, and returns the word for the best.
func (l *lpWriter) unlimit() (least string, err error) {
	goal, unlimited, least := l.Cover, problem.AtMost(l.p.NumSets()), "The fewest"
	if goal.ByCost {
		unlimited, least = problem.Budget(math.MaxFloat64), "The cheapest"
		if goal.MaxSets != nil {
			unlimited = unlimited.And(problem.AtMost(*goal.MaxSets))
		}
	}
	l.p, err = l.p.WithLimit(unlimited)
	return least, err
}

func (l *lpWriter) leastCover() error {
	goal := l.Cover
	if !(goal.Share >= 0 && goal.Share <= 1) {
		return fmt.Errorf("the share is %g; it must be from 0 to 1", goal.Share)
	}
	least, err := l.unlimit()
	if err != nil {
		return err
	}
	p, scale, share := l.p, l.p.WeightScale(), lex.FormatNumber(lex.Round(100*goal.Share))+"%"
	need := p.Total()
	if goal.All {
		need, share = p.Coverable(), "all that can be covered"
	} else if goal.Share < 1 {
		need = scale.Ceil(lex.Round(goal.Share * scale.Float(need)))
	}
	l.head(least + " sets that cover " + share)
	l.print("Minimize\n cost:")
	l.costs()
	l.print("\nSubject To\n")
	if need == p.Coverable() && p.CheckFloors() == nil && l.demands(goal.All) {
		l.allowed()
		return nil
	}
	l.row("covered")
	l.value()
	l.print(" >= ", scale.Format(need), "\n")
	l.counts()
	l.floors()
	l.allowed()
	l.bounds()
	return nil
}

func (l *lpWriter) head(title string) {
	l.print("\\ ", title, "\n")
	if len(l.p.Rules().Bands) > 0 {
		l.print("\\ Each band has a y for each of the ", strconv.Itoa(l.p.Plain().NumElements()), " elements, the innermost band first\n")
	}
	shortened := false
	for s := range l.p.Sets() {
		const most = 200 // Some solvers read no line above 255 bytes.
		name := strconv.QuoteToASCII(l.p.SetName(s))
		if len(name) > most {
			name, shortened = name[:most]+"...", true
		}
		l.print("\\ ", chooses(s), " is ", name, "\n")
	}
	l.cannotHold(shortened, "the longest names of sets in full")
}

func (l *lpWriter) row(name string) {
	l.terms = 0
	l.print(" ", name, ":")
}

func (l *lpWriter) term(parts ...string) {
	const perLine = 6
	if l.terms++; l.terms%perLine == 0 {
		l.print("\n")
	}
	l.print(parts...)
}

func (l *lpWriter) sum(sign string, sets []problem.Set) {
	for _, s := range sets {
		l.term(sign, chooses(s))
	}
}

// tiers returns none for an element that is worth nothing, or that no set covers.
func (l *lpWriter) tiers(e problem.Element) (tiers []tier) {
	name := "y" + strconv.Itoa(int(e)+1)
	for n, level := range l.p.Levels(e) {
		switch {
		case level == 0 || n >= len(l.p.Covering(e)):
		case n == 0:
			tiers = append(tiers, tier{name, level, 1})
		case level == tiers[len(tiers)-1].level:
			tiers[len(tiers)-1].covers++
		default:
			tiers = append(tiers, tier{name + "_" + strconv.Itoa(n+1), level, 1})
		}
	}
	return tiers
}

// value writes the sum that is covered.
func (l *lpWriter) value() {
	for e := range l.p.Elements() {
		for _, t := range l.tiers(e) {
			l.term(" + ", l.p.WeightScale().Format(t.level), " ", t.name)
		}
	}
	if l.p.Coverable() == 0 {
		l.print(" 0 x1")
	}
}

func (l *lpWriter) costs() {
	for s := range l.p.Sets() {
		l.term(" + ", l.p.CostScale().Format(l.p.Cost(s)), " ", chooses(s))
	}
}

// counts writes the rows by which an element counts no more often than it is covered.
func (l *lpWriter) counts() {
	for e := range l.p.Elements() {
		tiers := l.tiers(e)
		if tiers == nil {
			continue
		}
		l.row("c" + tiers[0].name)
		l.print(" ", tiers[0].name)
		for _, t := range tiers[1:] {
			l.term(" + ", t.name)
		}
		l.sum(" - ", l.p.Covering(e))
		l.print(" <= 0\n")
	}
}

// floors writes a row for each: what its elements count is at least what it needs.
func (l *lpWriter) floors() {
	elements, scale := make([][]problem.Element, l.p.NumFloors()), l.p.WeightScale()
	for e := range l.p.Elements() {
		if floor := l.p.FloorOf(e); floor >= 0 {
			elements[floor] = append(elements[floor], e)
		}
	}
	for floor, group := range elements {
		l.row("floor" + strconv.Itoa(floor+1))
		for _, e := range group {
			for _, t := range l.tiers(e) {
				l.term(" + ", scale.Format(t.level), " ", t.name)
			}
		}
		if l.terms == 0 {
			l.print(" 0 x1")
		}
		l.print(" >= ", scale.Format(l.p.Needed(floor)), "\n")
	}
}

// demands writes the rows of set cover, or multicover, which need no y. It reports whether there are any.
func (l *lpWriter) demands(weightless bool) (some bool) {
	demanding := l.p
	if weightless {
		demanding = l.p.Unweighted()
	}
	for e := range l.p.Elements() {
		levels := demanding.Levels(e)
		if end := slices.Index(levels, 0); end >= 0 {
			levels = levels[:end]
		}
		if times := min(len(levels), len(l.p.Covering(e))); times > 0 {
			l.row("cover" + strconv.Itoa(int(e)+1))
			l.sum(" + ", l.p.Covering(e))
			l.print(" >= ", strconv.Itoa(times), "\n")
			some = true
		}
	}
	return some
}

// allowed writes the rows of the decided sets and of the rules.
func (l *lpWriter) allowed() {
	for _, s := range l.p.Included() {
		l.print(" with_", chooses(s), ": ", chooses(s), " = 1\n")
	}
	for _, s := range l.excluded() {
		l.print(" without_", chooses(s), ": ", chooses(s), " = 0\n")
	}
	for c := range l.p.Constraints() {
		sets := l.p.Counted(c)
		row := func(name, relation string, count int) {
			l.row(name + strconv.Itoa(int(c)+1))
			l.sum(" + ", sets)
			l.print(relation, strconv.Itoa(count), "\n")
		}
		least, most := l.p.Range(c)
		if least > 0 {
			row("least", " >= ", least)
		}
		if most < len(sets) {
			row("most", " <= ", most)
		}
	}
	for pair := range l.p.Rules().Spacing.Pairs() {
		if a, b := chooses(pair[0]), chooses(pair[1]); l.p.TooClose(pair[0], pair[1]) {
			l.print(" apart_", a, "_", b, ": ", a, " + ", b, " <= 1\n")
		}
	}
}

func (l *lpWriter) bounds() {
	l.print("Bounds\n")
	for e := range l.p.Elements() {
		for _, t := range l.tiers(e) {
			l.print(" 0 <= ", t.name, " <= ", strconv.Itoa(t.covers), "\n")
		}
	}
}
