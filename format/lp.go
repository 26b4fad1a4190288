package format

import (
	"slices"
	"strconv"

	"github.com/grasp/grasp/problem"
)

// lp writes the integer program in CPLEX's LP format. The variable xN chooses set
// N, and yN counts element N. Names appear only in comments, as quoted ASCII.
func (w *writer) lp() {
	p := w.p
	x := func(s problem.Set) string { return "x" + strconv.Itoa(int(s)+1) }
	y := func(e problem.Element) string { return "y" + strconv.Itoa(int(e)+1) }
	counted := slices.DeleteFunc(slices.Collect(p.Elements()), func(e problem.Element) bool { return p.Weight(e) == 0 || len(p.Covering(e)) == 0 })

	w.print("\\ Maximum coverage, ", p.Limit().String(), "\n")
	shortened := false
	for s := range p.Sets() {
		const most = 200 // Some solvers read no line above 255 bytes.
		name := strconv.QuoteToASCII(p.SetName(s))
		if len(name) > most {
			name, shortened = name[:most]+"...", true
		}
		w.print("\\ ", x(s), " is ", name, "\n")
	}
	w.cannotHold(shortened, "the longest names of sets in full")

	terms := 0
	term := func(parts ...string) {
		if terms++; terms%6 == 0 {
			w.print("\n")
		}
		w.print(parts...)
	}
	w.print("Maximize\n covered:")
	for _, e := range counted {
		term(" + ", w.weight(e), " ", y(e))
	}
	if len(counted) == 0 {
		w.print(" 0 x1")
	}
	w.print("\nSubject To\n limit:")
	for s := range p.Sets() {
		term(" + ", p.CostScale().Format(p.Cost(s)), " ", x(s))
	}
	w.print(" <= ", p.CostScale().Format(p.Budget()), "\n")
	for _, e := range counted {
		terms = 0
		w.print(" c", y(e), ": ", y(e))
		for _, s := range p.Covering(e) {
			term(" - ", x(s))
		}
		w.print(" <= 0\n")
	}
	for _, s := range p.Included() {
		w.print(" with_", x(s), ": ", x(s), " = 1\n")
	}
	for _, s := range w.excluded() {
		w.print(" without_", x(s), ": ", x(s), " = 0\n")
	}
	w.print("Bounds\n")
	for _, e := range counted {
		w.print(" 0 <= ", y(e), " <= 1\n")
	}
	w.print("Binaries\n")
	for s := range p.Sets() {
		w.print(" ", x(s), "\n")
	}
	w.print("End\n")
}
