package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/page"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// mostLeftOut is how many of the elements that are left out a page names.
const mostLeftOut = 10

// addLeftOut lists the heaviest elements that are not covered, and of equal ones the farthest.
func (w writer) addLeftOut() {
	p := w.in.Problem
	left := slices.DeleteFunc(slices.Collect(p.Elements()), func(e problem.Element) bool { return w.services[e].count > 0 })
	if len(left) == 0 {
		return
	}
	slices.SortFunc(left, func(a, b problem.Element) int {
		return cmp.Or(cmp.Compare(p.Weight(b), p.Weight(a)), cmp.Compare(w.services[b].distance, w.services[a].distance), cmp.Compare(a, b))
	})
	heading, text := "The largest "+w.place.many, fmt.Sprintf("The answer leaves out %s of %s", words.Grouped(float64(len(left))), w.place.count(float64(w.Elements)))
	if w.weight == w.place {
		heading = capital(w.place.many)
	} else {
		text += ", with " + w.amount(w.leftOut())
	}
	switch n := len(grasp.Uncoverable(p)); {
	case w.partial:
	case n == len(left):
		text += fmt.Sprintf(". No allowed %s %s any of them", w.site.one, w.verb.one)
	case n > 0:
		text += fmt.Sprintf(". For %s of them, there is no allowed %s that could help", words.Grouped(float64(n)), w.site.one)
	}
	w.page.Heading(heading + " left out")
	w.page.Text(text + ".")

	rows := [][]string{{w.place.one, "nearest chosen " + w.site.one, w.weights(), "distance", w.site.many + " that could " + w.verb.many + " it"}}
	for _, e := range left[:min(len(left), mostLeftOut)] {
		nearest, distance := "none", ""
		if s := w.services[e]; s.nearest >= 0 {
			nearest, distance = w.siteName(w.Selected[s.nearest].Set), w.beyond(s)
		}
		rows = append(rows, []string{w.placeName(e), nearest, words.Grouped(p.WeightScale().Float(p.Weight(e))), distance, words.Grouped(float64(len(p.Covering(e))))})
	}
	textColumns := 2
	if w.partial {
		dropColumn(rows, 4)
	}
	if !w.in.hasDistances() {
		dropColumn(rows, 3)
		dropColumn(rows, 1)
		textColumns--
	}
	if w.weight == w.place {
		dropColumn(rows, textColumns)
	}
	w.addTable(rows, textColumns, func(int, []page.Cell) {})
	if more := len(left) - mostLeftOut; more > 0 {
		w.page.Note(fmt.Sprintf("And %s more, which --assignments lists.", words.Grouped(float64(more))))
	}
}

// beyond writes the distance of a place that is left out, so that it does not seem to be in reach.
func (w writer) beyond(s service) string {
	if radius := w.in.radiusOf(w.Selected[s.nearest].Set); s.distance > radius && significant(s.distance, roughDigits) <= radius {
		return "just over " + w.distance(w.tidy(radius, pageDigits, math.Floor))
	}
	return w.atMost(s.distance)
}

// addDistances shows how much of the weight is how far from its nearest chosen site.
func (w writer) addDistances() {
	p := w.in.Problem
	routed := slices.DeleteFunc(slices.Collect(p.Elements()), func(e problem.Element) bool { return w.services[e].nearest < 0 || p.Weight(e) == 0 })
	if len(routed) == 0 {
		return
	}
	slices.SortFunc(routed, func(a, b problem.Element) int { return cmp.Compare(w.services[a].distance, w.services[b].distance) })
	trips := w.tripsOf(w.services)
	farthest := trips.longest
	_, radius := w.in.radii()
	edges := bandEdges(cmp.Or(radius, farthest/2, 1), farthest)
	bands, sum := make([]int64, len(edges)+2), int64(0) // The last two are beyond all edges, and without a route.
	tenths := []int64{5, 9}
	facts := []page.Fact{{Label: "The mean trip", Value: w.roughly(trips.mean)}}
	for _, e := range routed {
		distance := w.services[e].distance
		if w.services[e].count > 0 && distance < radius*(1+1e-4) { // Its rounding may not take it out of reach.
			distance = min(distance, radius)
		}
		band, _ := slices.BinarySearch(edges, distance)
		bands[band] += p.Weight(e)
		for sum += p.Weight(e); len(tenths) > 0 && 10*sum >= tenths[0]*p.Total(); tenths = tenths[1:] {
			facts = append(facts, page.Fact{Label: fmt.Sprintf("%d0%% of the %s within", tenths[0], w.weights()), Value: w.atMost(distance)})
		}
	}
	w.page.Heading("How far to the nearest " + w.site.one)
	w.page.Facts(append(facts, page.Fact{Label: "The farthest", Value: w.atMost(farthest)})...)

	say := func(edge float64) string { return w.distance(w.tidy(edge, pageDigits, math.Ceil)) }
	labels := []string{"up to " + say(edges[0])}
	for i, edge := range edges[1:] {
		labels = append(labels, say(edges[i])+" to "+say(edge))
	}
	labels, bands[len(edges)+1] = append(labels, "over "+say(edges[len(edges)-1]), "no route in the table"), p.Total()-sum
	const longestBar = 0.8 // of its cell, to leave room for the number
	table, sum := page.Table{Header: []string{"distance", w.weights(), "share", "share so far"}, TextColumns: 1, Wide: true}, 0
	share := func(weight int64) string { return words.Percent(float64(weight) / float64(p.Total())) }
	for i, weight := range bands {
		if sum += weight; weight == 0 && i >= len(edges) {
			continue
		}
		row := page.Cells(labels[i], words.Grouped(p.WeightScale().Float(weight)), share(weight), share(sum))
		if row[1].Bar = longestBar * float64(weight) / float64(slices.Max(bands)); i >= len(edges) || edges[i] > radius {
			row[1].Tone = page.Bad
		}
		table.Rows = append(table.Rows, row)
	}
	w.page.Table(table)
}

// bandEdges parts the radius into bands of a round width, and goes on to twice the
// radius, or to the farthest distance if that is less.
func bandEdges(radius, farthest float64) (edges []float64) {
	parts, fewestDigits := 0.0, math.MaxInt
	for _, n := range []float64{4, 3, 5} {
		if digits := len(strings.Trim(words.Plain(significant(radius/n, 12)), "0.")); digits < fewestDigits {
			parts, fewestDigits = n, digits
		}
	}
	for i := 1.0; i <= 2*parts && (i == 1 || edges[len(edges)-1] < farthest); i++ {
		if i == parts {
			edges = append(edges, radius)
		} else {
			edges = append(edges, significant(radius*i/parts, 6))
		}
	}
	return edges
}
