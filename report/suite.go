package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/safetext"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/solver/order"
	"github.com/grasp/grasp/problem"
)

// Savings hold the chosen tests against the whole suite, whose excluded tests count too.
type Savings struct {
	Tests  int `json:"tests"`
	Chosen int `json:"chosen"`
	// The run times are nil unless they are known.
	Seconds       *float64 `json:"seconds,omitempty"`
	ChosenSeconds *float64 `json:"chosen_seconds,omitempty"`
	// Covered is the weight that the whole suite covers, and Lost the part of it that the chosen tests do not.
	Covered    float64    `json:"covered"`
	Lost       float64    `json:"lost"`
	LostByFile []FileLoss `json:"lost_by_file"` // the greatest first
	// Unrecorded are the tests that have a run time but no coverage, and that were not chosen. What they cover is not in Lost.
	Unrecorded []string `json:"unrecorded,omitempty"`
}

// A FileLoss is what the chosen tests no longer cover in one source file.
type FileLoss struct {
	File     string   `json:"file"`    // empty if the coverage names none
	Covered  float64  `json:"covered"` // by the whole suite
	Lost     float64  `json:"lost"`
	Elements []string `json:"elements"`
}

// describeSuite sets what an answer has besides if its sets are tests.
func (a *Answer) describeSuite() {
	suite, p := a.in.Suite, a.in.Problem
	if suite == nil {
		return
	}
	a.Suite = &Savings{Tests: p.NumSets(), Chosen: len(a.Selected), LostByFile: []FileLoss{}}
	if suite.TimeUnit != "" {
		priced := a.in.priced()
		seconds := func(sets []problem.Set) *float64 {
			var sum int64
			for _, s := range sets {
				sum += priced.Cost(s)
			}
			return new(a.in.seconds(priced.CostScale().Float(sum)))
		}
		a.Suite.Seconds, a.Suite.ChosenSeconds = seconds(slices.Collect(p.Sets())), seconds(a.Sets())
		if !a.scored() {
			a.Selected = inRunningOrder(priced, a.Selected)
		}
	}
	a.countLosses()
	chosen := map[string]bool{}
	for _, pick := range a.Selected {
		chosen[pick.Name] = true
	}
	a.Suite.Unrecorded = slices.DeleteFunc(slices.Clone(suite.Unrecorded), func(name string) bool { return chosen[name] })
}

// inRunningOrder puts first the test that adds the most in a second, so that a run which is
// cut short has covered much.
func inRunningOrder(p *problem.Problem, picks []grasp.Pick) []grasp.Pick {
	covered, scale := make([]bool, p.NumElements()), p.WeightScale()
	gain := func(s problem.Set, take bool) (weight int64) {
		for _, e := range p.Members(s) {
			if !covered[e] {
				weight, covered[e] = weight+p.Weight(e), take
			}
		}
		return weight
	}
	left := map[problem.Set]grasp.Pick{}
	for _, pick := range picks {
		left[pick.Set] = pick
	}
	sets, ordered := grasp.Result{Selected: picks}.Sets(), make([]grasp.Pick, 0, len(picks))
	place := func(s problem.Set) {
		if pick, ok := left[s]; ok {
			pick.Gain = scale.Float(gain(s, true))
			ordered = append(ordered, pick)
			delete(left, s)
		}
	}
	perSecond := func(s problem.Set) order.Ratio { return order.Ratio{Amount: gain(s, false), Per: p.Cost(s)} }
	for s := range order.BestFirst(slices.Values(sets), len(sets), perSecond) {
		place(s)
	}
	for _, s := range sets { // those that add nothing
		place(s)
	}
	return ordered
}

func (a *Answer) countLosses() {
	p := a.in.Problem
	reached, kept := make([]bool, p.NumElements()), make([]bool, p.NumElements())
	mark := func(marks []bool, sets []problem.Set) {
		for _, s := range sets {
			for _, e := range p.Members(s) {
				marks[e] = true
			}
		}
	}
	mark(reached, slices.Collect(p.Sets()))
	mark(kept, a.Sets())
	a.Suite.Covered, a.Suite.Lost, a.Suite.LostByFile = lossesByFile(p, a.in.Suite.Files, func(e problem.Element) (_, _ bool) { return reached[e], !kept[e] })
}

// seconds converts a cost that is a run time.
func (in Instance) seconds(cost float64) float64 {
	seconds, _ := lex.Convert(cost, lex.Unit(in.Suite.TimeUnit), "s") // Both are times.
	return seconds
}

// suiteWords returns the words of a test suite, where the user has given none.
func (in Instance) suiteWords() Words {
	w := in.Words
	if in.Suite == nil {
		return w
	}
	counts := in.Suite.Counts + "s"
	if in.Suite.Branches {
		counts = in.Suite.Counts + " or branch/" + counts + " and branches"
	}
	place := counts
	if in.Suite.Counts == "statement" {
		place = "blocks"
	}
	w.Site, w.Place, w.Cost = cmp.Or(w.Site, "tests"), cmp.Or(w.Place, place), cmp.Or(w.Cost, string(in.Suite.TimeUnit))
	if in.Headers["weight"] == "" {
		w.Weight = cmp.Or(w.Weight, counts)
	}
	return w
}

// timed reports whether the costs are the run times of tests.
func (a *Answer) timed() bool { return a.Suite != nil && a.Suite.Seconds != nil }

func (a *Answer) cheaper() string {
	if a.timed() {
		return "quicker"
	}
	return "cheaper"
}

// costs is what a page calls the costs.
func (a *Answer) costs() string {
	if a.timed() {
		return "time"
	}
	return "cost"
}

// saySaved is "2 of 5 tests (40%), and 1.5 s of 2 s (75%)".
func (a *Answer) saySaved(v vocabulary) string {
	s, share := a.Suite, func(part, whole float64) string { return words.Percent(1 - words.ShareOf(whole-part, whole)) }
	fewer := float64(s.Tests - s.Chosen)
	text := fmt.Sprintf("%s of %s (%s)", words.Grouped(fewer), v.site.count(float64(s.Tests)), share(fewer, float64(s.Tests)))
	if s.Seconds != nil {
		less := significant(*s.Seconds-*s.ChosenSeconds, 12)
		text += fmt.Sprintf(", and %s s of %s s (%s)", words.Grouped(less), words.Grouped(*s.Seconds), share(less, *s.Seconds))
	}
	return text
}

func (a *Answer) sayLost(v vocabulary) string {
	text := "nothing that the whole suite covers"
	if a.Suite.Lost > 0 {
		text = fmt.Sprintf("%s, of the %s that the whole suite covers", v.amount(a.Suite.Lost), words.Grouped(a.Suite.Covered))
	}
	const mostNamed = 3
	if left, all := a.Suite.Unrecorded, a.in.Suite.Unrecorded; len(left) > 0 {
		if a.Suite.Lost == 0 {
			text = "none of what was recorded"
		}
		text += fmt.Sprintf("; NOT KNOWN for %s with no recorded coverage (%s)", v.site.count(float64(len(left))), words.Some(left, mostNamed))
	} else if len(all) > 0 {
		text += fmt.Sprintf(", with %s kept for having no recorded coverage (%s)", v.site.count(float64(len(all))), words.Some(all, mostNamed))
	}
	_, total := a.reached()
	if unreached := minus(a.in.Problem, total, a.Suite.Covered); unreached > 0 {
		text += "; the suite itself misses " + v.amount(unreached)
	}
	return text
}

// lossRows has a header, and a row for each of the first files. It is nil if no file is named.
func (a *Answer) lossRows(most int) [][]string {
	const examples = 6 // places on a row
	losses := a.Suite.LostByFile
	if len(losses) == 0 || len(losses) == 1 && losses[0].File == "" {
		return nil
	}
	rows := [][]string{{"file", "no longer covered at", "lost", "of"}}
	for _, loss := range losses[:min(len(losses), most)] {
		rows = append(rows, []string{cmp.Or(loss.File, "(no file)"), words.Some(loss.places(), examples), words.Grouped(loss.Lost), words.Grouped(loss.Covered)})
	}
	return rows
}

// linesOfElement matches what follows the file in the name of a line, or of a Go block.
var linesOfElement = regexp.MustCompile(`^:(\d{1,9})(?:\.\d+,(\d{1,9})\.\d+)?$`)

// lineWithDetail matches "7 mutant 2", which in a list would read as a count.
var lineWithDetail = regexp.MustCompile(`^(\d+) (.+)$`)

// places returns where the elements are in their file. Lines that follow each other are joined, as in "7-9".
func (loss FileLoss) places() (places []string) {
	from, to := 0, -1 // of the last place; to is -1 unless that is lines
	for _, name := range loss.Elements {
		name = strings.TrimPrefix(name, loss.File)
		lines := linesOfElement.FindStringSubmatch(name)
		if lines == nil {
			places, to = append(places, lineWithDetail.ReplaceAllString(strings.TrimLeft(name, ": "), "$1 ($2)")), -1
			continue
		}
		first, _ := strconv.Atoi(lines[1]) // Both are a few digits.
		last, _ := strconv.Atoi(cmp.Or(lines[2], lines[1]))
		if first > to+1 || to < 0 {
			places, from = append(places, lines[1]), first
		}
		if to = max(to, last); to > from {
			places[len(places)-1] = fmt.Sprintf("%d-%d", from, to)
		}
	}
	return places
}

// writeSuiteHead writes the first lines of the text, in the words of a test suite.
func (a *Answer) writeSuiteHead(line func(label, text string)) {
	v := a.in.vocabulary()
	reached, total := a.reached()
	text := fmt.Sprintf("%s of %s (%s) with %s", words.Grouped(reached), v.amount(total), words.Percent(words.ShareOf(reached, total)), v.site.count(float64(len(a.Selected))))
	switch {
	case a.Suite.Seconds != nil:
		text += fmt.Sprintf(" in %s s", words.Grouped(*a.Suite.ChosenSeconds))
	case a.Budget != nil:
		text += " at a cost of " + v.money(a.Cost)
	}
	if a.Budget != nil && a.Goal == nil {
		text += ", from a budget of " + v.money(*a.Budget)
	}
	if line("Covered", text); a.scored() {
		line("Score", fmt.Sprintf("%s of %s (%s)", words.Grouped(a.Value), words.Grouped(a.Total), words.Percent(words.ShareOf(a.Value, a.Total))))
	}
	gap := strings.NewReplacer("cheaper sets", a.cheaper()+" "+v.site.many, " sets", " "+v.site.many, " set", " "+v.site.one).Replace(a.sayGap())
	if a.Optimal {
		gap = "0%, " + gap
	}
	line("Gap", gap)
	line("Saved", a.saySaved(v))
	line("Lost", a.sayLost(v))
}

// suiteRows has a header, and a row for each chosen test.
func (a *Answer) suiteRows() [][]string {
	rows := a.pickRows()
	rows[0][1] = a.in.vocabulary().site.one
	if a.Suite.Seconds != nil {
		rows[0] = append(rows[0][:5], "seconds")
		for i, pick := range a.Selected {
			rows[i+1] = append(rows[i+1][:5], words.Plain(a.in.seconds(a.in.Problem.StatedCost(pick.Set))))
		}
	}
	return rows
}

// writeSuiteTables writes the chosen tests, and what is lost in each file.
func (a *Answer) writeSuiteTables(w io.Writer) {
	const mostFiles = 20
	if len(a.Selected) > 0 {
		fmt.Fprintln(w)
		safetext.WriteColumns(w, a.suiteRows(), 1)
	}
	if rows := a.lossRows(mostFiles); rows != nil {
		fmt.Fprintln(w)
		safetext.WriteColumns(w, rows, 0, 1)
		if more := len(a.Suite.LostByFile) - mostFiles; more > 0 {
			fmt.Fprintf(w, "and %s more, which --json lists\n", words.Counted(more, "file"))
		}
	}
}

// addSavings says on a page what the chosen tests save and lose.
func (w writer) addSavings() {
	if w.Suite == nil {
		return
	}
	w.page.Heading("Against the whole suite")
	w.page.List("Saved: "+w.saySaved(w.vocabulary)+".", "Lost: "+w.sayLost(w.vocabulary)+".")
	if rows := w.lossRows(len(w.Suite.LostByFile)); rows != nil {
		w.addTable(rows, 2, func(i int, row []page.Cell) { row[2].Bar = w.Suite.LostByFile[i].Lost / w.Suite.LostByFile[0].Lost })
	}
	w.page.Note("Equal coverage does not mean equal power to find faults: two tests can run the same lines, and check different things.")
}

// WriteNames writes the name of each chosen set on a line, in the answer's order.
func (a *Answer) WriteNames(out io.Writer) error {
	w := bufio.NewWriter(out)
	for _, pick := range a.Selected {
		fmt.Fprintln(w, safetext.Terminal(pick.Name))
	}
	return w.Flush()
}
