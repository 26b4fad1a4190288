package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// WriteText writes the answer for a terminal.
func (a *Answer) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	line := func(label, text string) { fmt.Fprintf(w, "%-9s %s\n", label, safetext.Terminal(text)) }
	if a.Suite != nil {
		a.writeSuiteHead(line)
	} else {
		a.writeHead(line)
	}
	if a.Rules != nil {
		line("Rules", a.Rules.String())
	}
	if a.Unfloored != nil {
		line("Floors", a.sayFloorsCost(words.Plain, nounOf("sets")))
	}
	line("Stopped", a.sayStop())
	if strings.HasPrefix(a.LocalSearch, "auto:") {
		line("Jobs", a.sayJobs())
	}
	for _, note := range a.Notes {
		line("Note", note)
	}
	sets := nounOf("sets")
	if a.Suite != nil {
		sets = a.in.vocabulary().site
		a.writeSuiteTables(w)
	} else if len(a.Selected) > 0 {
		fmt.Fprintln(w)
		safetext.WriteColumns(w, a.pickRows(), 1)
	}
	a.writeRuleTables(w)
	if a.Start != nil {
		fmt.Fprintln(w)
		a.writeStart(line)
	}
	if a.Alternatives != nil {
		fmt.Fprintf(w, "\nAlternatives: %s\n\n", a.sayAlternatives(sets))
		safetext.WriteColumns(w, a.alternativeRows(words.Plain), 4, 5)
		fmt.Fprintln(w)
		safetext.WriteColumns(w, a.frequencyRows(sets), 0)
	}
	return w.Flush()
}

func (a *Answer) writeHead(line func(label, text string)) {
	if a.isRadius() {
		line("Radius", a.sayDistance(a.tidy(*a.Radius, textDigits, math.Ceil)))
	}
	line("Covered", a.sayCovered())
	if a.Optimal {
		line("Gap", "0%, "+a.sayGap())
	} else {
		line("Gap", a.sayGap())
	}
	line("Left out", fmt.Sprintf("%d of %s%s", a.Uncovered, words.Counted(a.Elements, "element"), a.sayUncoverable()))
}

// textDigits are those of a radius that was found. The JSON has them all.
const textDigits = 7

// tidy cuts a radius that was found, and not given, to so many digits. round is the way that keeps a sentence true.
func (a *Answer) tidy(radius float64, digits int, round func(float64) float64) float64 {
	if !a.isRadius() {
		return radius
	}
	return rounded(radius, digits, round)
}

// rounded cuts a number, zero or more, to so many digits, upwards or downwards.
func rounded(x float64, digits int, round func(float64) float64) float64 {
	if significant(x, digits) == x {
		return x
	}
	step := math.Pow10(int(math.Floor(math.Log10(x))) + 1 - digits)
	return significant(round(x/step)*step, digits)
}

func (a *Answer) sayCovered() string {
	text := fmt.Sprintf("%s of %s (%s) with %s", words.Plain(a.Value), words.Plain(a.Total), words.Percent(words.ShareOf(a.Value, a.Total)), words.Counted(len(a.Selected), "set"))
	if a.K != nil && a.Budget != nil {
		text += fmt.Sprintf(" of the %d allowed,", *a.K)
	}
	switch {
	case a.Budget == nil:
		return text
	case a.Goal != nil && !a.isRadius():
		return fmt.Sprintf("%s at a cost of %s", text, words.Plain(a.Cost))
	}
	return fmt.Sprintf("%s at a cost of %s, from a budget of %s", text, words.Plain(a.Cost), words.Plain(*a.Budget))
}

func (a *Answer) sayGap() string {
	if a.Goal == nil {
		if a.Optimal {
			return "proven optimal: no choice " + a.within() + " covers more"
		}
		return fmt.Sprintf("at most %s below the optimum: no choice %s covers more than %s", words.GapPercent(a.Gap()), a.within(), words.Plain(a.Bound))
	}
	goal := words.ExactPercent(a.Cover)
	if a.All {
		goal = "all that can be covered"
	}
	switch {
	case a.isRadius() && a.Optimal:
		return "proven optimal: no choice " + a.within() + " covers " + goal + " at a smaller radius"
	case a.isRadius():
		return fmt.Sprintf("not proven optimal: the lower bound for %s is a radius of %s", goal, a.sayDistance(a.tidy(a.LowerBound, textDigits, math.Floor)))
	case a.Optimal && a.Budget == nil:
		return "proven optimal: fewer sets cannot cover " + goal
	case a.Optimal && a.K != nil:
		return "proven optimal: within the limit, cheaper sets cannot cover " + goal
	case a.Optimal:
		return "proven optimal: cheaper sets cannot cover " + goal
	case a.Budget == nil:
		return fmt.Sprintf("not proven optimal: the lower bound for %s is %s", goal, words.Counted(int(a.LowerBound), "set"))
	}
	return fmt.Sprintf("not proven optimal: the lower bound for %s is a cost of %s", goal, words.Plain(a.LowerBound))
}

func (a *Answer) sayUncoverable() string {
	if a.Goal == nil || len(a.Uncoverable) == 0 {
		return ""
	}
	return ", which no allowed set covers: " + words.Some(a.Uncoverable, mostLeftOut)
}

func (a *Answer) sayStop() string {
	return fmt.Sprintf("%s, after %s and %.2f s (seed %d)", stopReasons[a.Stop], words.Counted(a.Iterations, "iteration"), a.Seconds, a.Seed)
}

// sayJobs shows what a search that joined auto has added, beside the others.
func (a *Answer) sayJobs() string {
	jobs := make([]string, len(a.Jobs))
	for i, job := range a.Jobs {
		jobs[i] = fmt.Sprintf("%s %d of %d", job.Name, job.Improvements, job.Turns)
	}
	return "turns that improved the answer: " + strings.Join(jobs, ", ")
}

var stopReasons = map[grasp.Stop]string{
	grasp.StopOptimal:     "at a proven optimum",
	grasp.StopTarget:      "at the target",
	grasp.StopIterations:  "at the iteration limit",
	grasp.StopStall:       "at a stall, with no better answer in sight",
	grasp.StopTime:        "at the time limit",
	grasp.StopInterrupted: "when it was interrupted",
}

// writeStart puts the plan that the answer started from beside it.
func (a *Answer) writeStart(line func(label, text string)) {
	labels := [...]string{"Start", "Dropped", "Added"}
	if a.ruled.Rules().Change != nil {
		labels = [...]string{"Today", "Closes", "Opens"}
	}
	line(labels[0], a.sayStart())
	line(labels[1], words.Listed(a.Start.Dropped))
	line(labels[2], words.Listed(a.Start.Added))
	who := func(label string, value float64, elements int) {
		if elements > 0 {
			line(label, fmt.Sprintf("%s, in %s", words.Plain(value), words.Counted(elements, "element")))
		}
	}
	who("Gained", a.Start.Gained, a.Start.GainedElements)
	who("Lost", a.Start.Lost, a.Start.LostElements)
}

func (a *Answer) sayStart() string {
	text := fmt.Sprintf("covered %s (%s)", words.Plain(a.Start.StartValue), words.Percent(words.ShareOf(a.Start.StartValue, a.Total)))
	if a.Budget != nil {
		text += " at a cost of " + words.Plain(a.Start.StartCost)
	}
	if more := minus(a.ruled, a.Value, a.Start.StartValue); more > 0 {
		text += fmt.Sprintf("; the answer covers %s more", words.Plain(more))
	} else if more < 0 {
		text += fmt.Sprintf("; the answer covers %s less", words.Plain(-more))
	}
	return text
}

// minus returns the difference of two weights, without the error of floats.
func minus(p *problem.Problem, a, b float64) float64 {
	scale := p.WeightScale()
	return scale.Float(scale.Floor(a) - scale.Floor(b))
}

func (a *Answer) sayAlternatives(set noun) string {
	text := fmt.Sprintf("%s, each with at least %s that each other lacks", words.Counted(len(a.Alternatives), "answer"), set.count(float64(a.variety.Differ)))
	if len(a.Alternatives) < a.variety.Count {
		text += fmt.Sprintf(" (%d were asked for, but no more were found)", a.variety.Count)
	}
	return text
}

// alternativeRows has a header, and says how each alternative differs from the best.
func (a *Answer) alternativeRows(number func(float64) string) [][]string {
	rows := [][]string{{"#", "covers", "less", "cost", "without", "with"}}
	for i, other := range a.Alternatives {
		change, _ := grasp.Changes(a.ruled, a.Sets(), grasp.Result{Selected: other.Selected}.Sets()) // both are answers to it
		rows = append(rows, []string{
			fmt.Sprint(i + 1), number(other.Value), number(minus(a.ruled, a.Value, other.Value)), number(other.Cost),
			strings.Join(change.Dropped, ", "), strings.Join(change.Added, ", "),
		})
	}
	return rows
}

// frequencyRows has a header, and a row for each set that some alternative has.
func (a *Answer) frequencyRows(set noun) [][]string {
	rows := [][]string{{set.one, "appears in"}}
	for _, f := range a.Frequencies {
		rows = append(rows, []string{f.Name, fmt.Sprintf("%d of %d", f.Count, len(a.Alternatives))})
	}
	return rows
}

// pickRows has a header, and a row for each chosen set.
func (a *Answer) pickRows() [][]string {
	rows := [][]string{{"#", "set", "gain", "covered so far", "lost without it", "cost"}}
	scale, sum := a.ruled.WeightScale(), int64(0)
	for i, pick := range a.Selected {
		sum += scale.Floor(pick.Gain)
		name := pick.Name
		if a.in.Problem.IsIncluded(pick.Set) {
			name += " (included)"
		} else if a.ruled.Rules().Change != nil && !a.inStart[pick.Set] {
			name += " (new)"
		}
		rows = append(rows, []string{
			strconv.Itoa(i + 1), name, words.Plain(pick.Gain), words.Percent(words.ShareOf(scale.Float(sum), a.Total)), words.Plain(pick.Loss), words.Plain(pick.Cost),
		})
	}
	if rows = a.foldKept(rows); a.Budget == nil {
		for i, row := range rows {
			rows[i] = row[:len(row)-1]
		}
	}
	return rows
}

// foldKept gives today's sets one row of pickRows if they are many, so that the new ones stand out. They rank first.
func (a *Answer) foldKept(rows [][]string) [][]string {
	const most = 20
	kept, gain, cost := 0, int64(0), int64(0)
	for ; a.ruled.Rules().Change != nil && kept < len(a.Selected) && a.inStart[a.Selected[kept].Set]; kept++ {
		pick := a.Selected[kept]
		gain, cost = gain+a.ruled.WeightScale().Floor(pick.Gain), cost+a.ruled.Cost(pick.Set)
	}
	if kept <= most {
		return rows
	}
	all := []string{"", fmt.Sprintf("%d of today's", kept), a.ruled.WeightScale().Format(gain), rows[kept][3], "", a.ruled.CostScale().Format(cost)}
	return append([][]string{rows[0], all}, rows[kept+1:]...)
}
