package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/internal/version"
	"github.com/grasp/grasp/problem"
)

// An allocationWriter builds the page of an allocation. It shares the map and some sections with that of an answer.
type allocationWriter struct {
	writer
	a     *Allocation
	style style
}

func (a *Allocation) newWriter(title string) allocationWriter {
	w := a.searched().newWriter(title)
	w.verb, w.done = noun{"serves", "serve"}, "served"
	return allocationWriter{w, a, style{words.Grouped, w.roughly, w.site, w.siteName}}
}

// WriteHTML writes the allocation as a page to show or to print, which needs no other file.
func (a *Allocation) WriteHTML(out io.Writer) error {
	w := a.newWriter("Who is served where in ")
	w.page.Lead(w.headline(), fmt.Sprintf("That is %s of %s. %s.", words.Percent(words.ShareOf(a.Value, a.Total)), words.Grouped(a.Total), w.proof()))
	w.addFacts()
	w.addMap()
	w.addQuestion(w.aim())
	w.addService()
	w.addNotes(a.Notes)
	w.page.Heading("The search")
	w.page.Text(fmt.Sprintf("It stopped %s.", w.sayStop()))
	w.page.Note(fmt.Sprintf("grasp %s, constructor %s, local search %s.", version.String(), a.Constructor, a.LocalSearch))
	return w.page.Write(out)
}

// headline is "8 clinics serve 66,657 people, with a mean trip of 540 m."
func (w allocationWriter) headline() string {
	verb := w.verb.many
	if len(w.Selected) == 1 {
		verb = w.verb.one
	}
	text := fmt.Sprintf("%s %s %s", w.site.count(float64(len(w.Selected))), verb, w.amount(w.Value))
	if w.a.Mean != nil {
		text += ", with a mean trip of " + w.roughly(*w.a.Mean)
	}
	if w.Budget != nil {
		text += ", at a cost of " + w.money(w.Cost)
	}
	return text + "."
}

func (w allocationWriter) proof() string {
	if w.a.Minimize == "distance" && !w.a.Optimal {
		return "The gap is " + w.a.sayProof(w.style)
	}
	return "It is " + w.a.sayProof(w.style)
}

func (w allocationWriter) addFacts() {
	a := w.a
	facts := []page.Fact{{Label: capital(w.weights()) + " served", Value: words.Percent(words.ShareOf(a.Value, a.Total))}}
	if a.Mean != nil {
		facts = append(facts, page.Fact{Label: "Mean trip", Value: w.roughly(*a.Mean)}, page.Fact{Label: "Longest trip", Value: w.roughly(*a.Longest)})
	}
	capacity := 0.0
	for _, site := range a.Selected {
		capacity += *cmp.Or(site.Capacity, new(float64))
	}
	if capacity > 0 {
		facts = append(facts, page.Fact{Label: "Capacity used", Value: words.Percent(words.ShareOf(a.Value, capacity))})
	}
	w.page.Facts(append(facts, page.Fact{
		Label: capital(w.site.many) + " chosen", Value: words.Grouped(float64(len(a.Selected))) + " of " + words.Grouped(float64(w.in.Problem.NumSets())),
	})...)
}

// aim is the first sentence of the question.
func (w allocationWriter) aim() string {
	sites, budget := "the "+w.site.many, ""
	if w.K != nil {
		sites = "at most " + w.site.count(float64(*w.K))
	}
	if w.Budget != nil {
		budget = ", within a budget of " + w.money(*w.Budget)
	}
	switch w.a.Minimize {
	case "":
		return fmt.Sprintf("Choose %s, to serve the most %s%s.", sites, w.weights(), budget)
	case "distance":
		return fmt.Sprintf("Choose %s, to serve every %s with the shortest mean trip%s.", sites, w.place.one, budget)
	case "sets":
		return fmt.Sprintf("Choose the fewest %s that serve %s.", w.site.many, w.amount(*w.a.Needed))
	}
	return fmt.Sprintf("Choose %s that serve %s at the least cost.", sites, w.amount(*w.a.Needed))
}

// servingRules say whom a site can serve, for the question.
func (w writer) servingRules() (rules []string) {
	a := w.allocated
	if measured := "in a straight line"; a.Mean != nil && w.in.hasDistances() {
		if w.in.Travel != nil {
			measured = "by the travel table"
		}
		text := "Trips are measured " + measured
		if _, own := w.in.radius(); a.Within != nil {
			text += ", and none may be longer than " + w.distance(*a.Within)
		} else if own != nil {
			text += fmt.Sprintf(", and none may be longer than the radius of its %s", w.site.one)
		}
		rules = append(rules, text+".")
	}
	if a.Capacity == nil && !a.OwnCapacity {
		return append(rules, fmt.Sprintf("Each %s goes to its nearest %s.", w.place.one, w.site.one))
	}
	most := "its own capacity"
	if a.Capacity != nil {
		most = w.amount(*a.Capacity)
	}
	return append(rules, fmt.Sprintf("Each %s serves at most %s. A %s may be shared among %s, and need not go to the nearest.", w.site.one, most, w.place.one, w.site.many))
}

// addService has the sections on who is served where.
func (w allocationWriter) addService() {
	w.addLoads()
	w.addRuleTables()
	if rows := w.a.groupRows(w.style); len(rows) > 1 {
		w.page.Heading("By " + rows[0][0])
		w.addTable(rows, 1, func(int, []page.Cell) {})
	}
	if w.a.Start != nil {
		w.page.Heading("Changes to the plan")
		w.page.Text("The earlier plan " + w.a.sayStart(w.style) + ".")
		fresh := slices.DeleteFunc(w.Sets(), func(s problem.Set) bool { return w.inStart[s] })
		w.page.List("New: "+w.someSites(fresh, longestList), "Dropped: "+w.someSites(w.droppedSets(), longestList))
	}
	w.addTrips()
	w.addParts()
}

func (w allocationWriter) addLoads() {
	if len(w.Selected) == 0 {
		return
	}
	w.page.Heading("The chosen " + w.site.many)
	w.addTable(w.a.loadRows(w.style), 2, func(i int, row []page.Cell) {
		site := w.a.Selected[i]
		if whole := *cmp.Or(site.Capacity, &w.a.Selected[0].Load); whole > 0 {
			row[2].Bar = site.Load / whole
		}
	})
	w.page.Note(fmt.Sprintf("“Load” counts the %s that it serves.", w.weights()))
}

// addTrips shows how much of the weight goes how far.
func (w allocationWriter) addTrips() {
	a := w.a
	if a.Mean == nil || *a.Longest == 0 {
		return
	}
	step := roundedUp(*a.Longest / 8)
	var bands []float64
	for _, s := range a.plan.Shares {
		if s.Amount > 0 {
			band := max(int(math.Ceil(significant(s.Distance/step, measuredDigits)))-1, 0)
			bands = append(bands, make([]float64, max(band+1-len(bands), 0))...)
			bands[band] += s.Amount
		}
	}
	const longestBar = 0.8 // of its cell, to leave room for the number
	table, sum := page.Table{Header: []string{"trip", w.weights(), "share", "share so far"}, TextColumns: 1, Wide: true}, 0.0
	for i, weight := range bands {
		sum += weight
		share := func(weight float64) string { return words.Percent(significant(weight/a.Value, measuredDigits)) }
		row := page.Cells("up to "+w.distance(significant(float64(i+1)*step, measuredDigits)), words.Grouped(significant(weight, measuredDigits)), share(weight), share(sum))
		row[1].Bar = longestBar * weight / slices.Max(bands)
		table.Rows = append(table.Rows, row)
	}
	w.page.Heading("How long the trips are")
	w.page.Table(table)
}

// roundedUp returns 1, 2 or 5 times a power of ten.
func roundedUp(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// addParts lists the places that are shared, and those of which the most is left out.
func (w allocationWriter) addParts() {
	type lack struct {
		row    []string
		weight float64
	}
	p, shared := w.in.Problem, [][]string{{w.place.one, "goes to", w.weights()}}
	var left []lack
	for e, shares := range w.a.byElement() {
		unserved := w.a.unserved(e, shares)
		if len(shares) < 2 && unserved == 0 {
			continue
		}
		row := []string{w.placeName(e), cmp.Or(w.sayParts(shares), "none"), words.Grouped(p.WeightScale().Float(p.Weight(e)))}
		if len(shares) > 1 {
			shared = append(shared, row)
		}
		if unserved > 0 {
			left = append(left, lack{append(slices.Clip(row), words.Grouped(unserved)), unserved})
		}
	}
	list := func(rows [][]string, most int) {
		w.addTable(rows[:min(len(rows), 1+most)], 2, func(int, []page.Cell) {})
		if more := len(rows) - 1 - most; more > 0 {
			w.page.Note(fmt.Sprintf("And %s more, which --assignments lists.", words.Grouped(float64(more))))
		}
	}
	if len(shared) > 1 {
		w.page.Heading(fmt.Sprintf("The %s that are shared", w.place.many))
		list(shared, longestList)
	}
	if len(left) == 0 {
		return
	}
	slices.SortStableFunc(left, func(a, b lack) int { return cmp.Compare(b.weight, a.weight) })
	rows := [][]string{append(slices.Clip(shared[0]), "left out")}
	for _, l := range left {
		rows = append(rows, l.row)
	}
	w.page.Heading("Who is left out")
	w.page.Text(fmt.Sprintf("The answer leaves out %s, with %s.", w.a.sayLeftOut(w.place, words.Grouped), w.amount(difference(w.Total, w.Value))))
	list(rows, mostLeftOut)
}
