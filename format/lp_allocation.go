package format

import (
	"iter"
	"strconv"

	"github.com/grasp/grasp/problem"
)

// An Allocation makes an integer program decide how much of each element each set serves. A set can serve its members.
type Allocation struct {
	// Capacities has the most weight that each set serves, or is nil.
	Capacities []float64
	// Distance, if it is not nil, asks that all is served, by the least sum of weight times distance.
	Distance func(problem.Set, problem.Element) float64
	// Needed is the weight that a [Cover] must serve.
	Needed float64
}

// serves is the variable for the weight of an element that a set serves.
func serves(s problem.Set, e problem.Element) string {
	return "z" + strconv.Itoa(int(s)+1) + "_" + strconv.Itoa(int(e)+1)
}

func exactly(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// routes yields the memberships that weight can take.
func (l *lpWriter) routes() iter.Seq2[problem.Set, problem.Element] {
	return func(yield func(problem.Set, problem.Element) bool) {
		for e := range l.p.Elements() {
			for _, s := range l.p.Covering(e) {
				if l.p.Weight(e) > 0 && !yield(s, e) {
					return
				}
			}
		}
	}
}

// allocation writes the strong form, with a row for each route that ties it to its set.
func (l *lpWriter) allocation() error {
	a := l.Allocation
	begin := func(title, objective string) {
		l.head(title)
		l.print("\\ zS_E is the weight of element E that set S serves\n", objective, " 0 x1")
	}
	served := func() {
		for s, e := range l.routes() {
			l.term(" + ", serves(s, e))
		}
	}
	switch {
	case l.Cover != nil:
		least, err := l.unlimit()
		if err != nil {
			return err
		}
		l.head(least + " sets that serve " + exactly(a.Needed))
		l.print("Minimize\n cost:")
		l.costs()
		l.print("\nSubject To\n served: 0 x1")
		served()
		l.print(" >= ", exactly(a.Needed), "\n")
	case a.Distance != nil:
		begin("The least distance, "+l.p.Limit().String(), "Minimize\n distance:")
		for s, e := range l.routes() {
			l.term(" + ", exactly(a.Distance(s, e)), " ", serves(s, e))
		}
	default:
		begin("The most served, "+l.p.Limit().String(), "Maximize\n served:")
		served()
	}
	if l.Cover == nil {
		l.print("\nSubject To\n limit:")
		l.costs()
		l.print(" <= ", l.p.CostScale().Format(l.p.Budget()), "\n")
	}
	l.shares()
	l.capacities()
	l.allowed()
	return nil
}

// shares writes the rows by which an element is served once, and only by chosen sets.
func (l *lpWriter) shares() {
	relation := " <= "
	if l.Allocation.Distance != nil {
		relation = " = "
	}
	for e := range l.p.Elements() {
		if l.p.Weight(e) == 0 {
			continue
		}
		weight := l.p.WeightScale().Format(l.p.Weight(e))
		if l.row("element" + strconv.Itoa(int(e)+1)); len(l.p.Covering(e)) == 0 {
			l.print(" 0 x1")
		}
		for _, s := range l.p.Covering(e) {
			l.term(" + ", serves(s, e))
		}
		l.print(relation, weight, "\n")
		for _, s := range l.p.Covering(e) {
			l.print(" open_", serves(s, e), ": ", serves(s, e), " - ", weight, " ", chooses(s), " <= 0\n")
		}
	}
}

func (l *lpWriter) capacities() {
	total := l.p.WeightScale().Float(l.p.Total())
	for i, capacity := range l.Allocation.Capacities {
		s := problem.Set(i)
		if l.p.IsExcluded(s) || capacity >= total {
			continue
		}
		l.row("capacity_" + chooses(s))
		for _, e := range l.p.Members(s) {
			if l.p.Weight(e) > 0 {
				l.term(" + ", serves(s, e))
			}
		}
		l.print(" - ", exactly(capacity), " ", chooses(s), " <= 0\n")
	}
}
