package sets

// This file finds which numbers of a table of pairs are the distances, or the scores.

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
)

// distanceRank says how surely a header is the distance, from 0 for not at all.
func (p *pairsPlan) distanceRank(c table.Profile) int {
	header, base := p.Title(c.Column), p.d.Reach.Unit.Base()
	switch unit, h := p.distanceUnit(c.Column).Base(), lex.Fold(header); {
	case base != "" && unit == base:
		return 5
	case base == "s" && timeHeaders.Fits(header) && unit == "":
		return 4
	case h == draft.Distance.Name:
		return 3
	case draft.Distance.Fits(header) || h == "traveltimep50":
		return 2
	}
	return lex.Count(c.IsNumeric() && IsMeasure(header))
}

// r5Time is the header of R5's times, which are minutes.
var r5Time = lex.NewPattern(`^travel_time(_p\d+)?$`)

// distanceUnit returns the unit that a column's header states, or that its tool always has.
func (p *pairsPlan) distanceUnit(column int) lex.Unit {
	header := p.Title(p.Parts(column)[0])
	r5 := slices.Contains(p.Header.Cells, "from_id") && slices.Contains(p.Header.Cells, "to_id") && r5Time.MatchString(header)
	if r5 || strings.EqualFold(header, "Total_TravelTime") || strings.EqualFold(header, "Total_WalkTime") { // ArcGIS's travel modes
		return "min"
	}
	return lex.HeaderUnit(header)
}

// ways returns the settings that give a role one of the first columns.
func (p *pairsPlan) ways(r *table.Role, columns []table.Profile) (ways fault.Either) {
	const most = 4
	for _, c := range columns[:min(len(columns), most)] {
		ways = append(ways, []option.Setting{p.As(r, c.Column)})
	}
	return ways
}

// findDistances gives the distances their column, and sees that it goes with a radius.
func (p *pairsPlan) findDistances() error {
	reach, line := p.d.Reach, p.Header.Line
	var best, numbers []table.Profile
	if !p.Options.Names(draft.Distance) {
		p.Drop(draft.Distance)
		best, numbers = p.distanceCandidates()
	}
	switch named := p.Column(draft.Distance); {
	case !reach.Given() && named >= 0:
		return p.Errorf(line, "there is a column of distances").Try("say with %s how far a set covers, for example, use %s", option.Radius, draft.ExampleRadius(p.Example(named)))
	case !p.d.Measures() && best != nil:
		return p.Errorf(line, "there is a column of distances, %s", p.Heading(best[0].Column)).
			Use("if every row covers", p.As(draft.Distance)).Use("to say how far a set covers, for example", draft.ExampleRadius(best[0].Example))
	case !reach.Given() || named >= 0:
	case len(best) > 1:
		return p.Errorf(line, "both %s and %s could be the distance", p.Heading(best[0].Column), p.Heading(best[1].Column)).Try("use %s", p.ways(draft.Distance, best))
	case best != nil:
		if p.Column(draft.Cost.Role) == best[0].Column {
			p.Drop(draft.Cost.Role)
		}
		p.Assign(draft.Distance, "its header is the likeliest for the radius", best[0].Column)
	default:
		m := p.Errorf(line, "%s needs a column of distances", reach.By).Try("the headers are %s", fault.QuoteAll(p.Header.Cells))
		if numbers != nil || slices.ContainsFunc(p.Header.Cells, draft.Score.Fits) {
			m.Try("if higher is nearer, give %s in its place", option.AtLeast)
		}
		if numbers = slices.DeleteFunc(numbers, func(c table.Profile) bool { return draft.Score.Fits(p.Title(c.Column)) }); len(numbers) > 0 {
			m.Try("for distances, use %s", p.ways(draft.Distance, numbers))
		}
		return m
	}
	return nil
}

// distanceCandidates returns the columns that are likeliest to hold the distances, and all that could.
func (p *pairsPlan) distanceCandidates() (best, numbers []table.Profile) {
	var costs []table.Profile
	top, radius := 1, p.d.Reach.Given()
	for _, c := range p.survey.Profiles {
		if p.Uses(c.Column) && c.Column != p.Column(draft.Cost.Role) {
			continue
		}
		header := p.Title(c.Column)
		// Without a radius, a time may be how long a test runs.
		expected := radius || p.travel || draft.Distance.Fits(header) || c.Varies[bySet] && p.heads(draft.Set, placeHeaders)
		switch rank := p.distanceRank(c); {
		case !expected:
		case rank > top:
			best, top = []table.Profile{c}, rank
		case rank == top:
			best = append(best, c)
		case c.IsNumeric() && !c.IsYesOrNo() && routeCostHeaders.Fits(header) && (p.travel || radius && (c.Varies[bySet] || !p.Uses(c.Column))):
			costs = append(costs, c)
		}
		if c.IsNumeric() && !p.Uses(c.Column) && !draft.IsIdentifier(header) {
			numbers = append(numbers, c)
		}
	}
	if best == nil {
		best = costs
	} else if len(best) == 1 && p.travel && radius && p.d.Reach.Unit == "" && !p.Options.Names(draft.Set, draft.Element) {
		// A router gives both, and a bare radius does not say whether it is a time or a length.
		isTime := func(c table.Profile) bool { return timeHeaders.Fits(p.Title(c.Column)) }
		if i := slices.IndexFunc(numbers, func(c table.Profile) bool { return p.distanceRank(c) > 0 && isTime(c) != isTime(best[0]) }); i >= 0 {
			best = append(best, numbers[i])
		}
	}
	return best, numbers
}

// findScores sees that the scores have one column, and that it goes with a least score.
func (p *pairsPlan) findScores() error {
	column, line := p.Column(draft.Score), p.Header.Line
	others := slices.DeleteFunc(slices.Clone(p.survey.Profiles), func(c table.Profile) bool { return p.Uses(c.Column) || !c.IsNumeric() })
	rival := slices.IndexFunc(others, func(c table.Profile) bool { return draft.Score.Fits(p.Title(c.Column)) })
	switch {
	case p.d.AtLeast == nil && column >= 0:
		return p.Errorf(line, "there is a column of scores").Use("to say from which on a pair counts, for example", draft.ExampleScore(p.Example(column)))
	case p.d.AtLeast == nil:
	case column >= 0 && rival >= 0 && !p.Options.Names(draft.Score) && lex.Fold(p.Title(column)) != draft.Score.Name:
		return p.Errorf(line, "both %s and %s could be the score", p.Heading(column), p.Heading(others[rival].Column)).
			Try("use %s", p.ways(draft.Score, []table.Profile{{Column: column}, others[rival]}))
	case column < 0:
		if weight := p.Column(draft.Weight.Role); weight >= 0 && !p.Options.Names(draft.Weight.Role) {
			others = append(others, table.Profile{Column: weight}) // as the edges of a graph have it
		}
		m := p.Errorf(line, "%s needs a column of scores", option.AtLeast).Try("the headers are %s", fault.QuoteAll(p.Header.Cells))
		if len(others) > 0 {
			m.Try("use %s", p.ways(draft.Score, others))
		}
		return m
	}
	return nil
}

// noteMissingRoutes looks at the first rows of a table whose two ends are the same places.
// QGIS leaves out the way from a place to itself, and some tables list each pair once.
// The ends may just be numbered alike, so no route is made up.
func (p *pairsPlan) noteMissingRoutes() {
	routes, ends := map[[2]string]bool{}, [2]map[string]bool{{}, {}}
	rows, own, back := 0, false, false
	for w := range p.Look(table.SurveyRows) {
		from, to := w.Name(p.Column(draft.Set)), w.Name(p.Column(draft.Element))
		rows++
		own, back = own || from == to, back || routes[[2]string{to, from}] && from != to
		routes[[2]string{from, to}], ends[0][from], ends[1][to] = true, true, true
	}
	shared := 0
	for name := range ends[0] {
		shared += lex.Count(ends[1][name])
	}
	if shared == 0 || shared < len(ends[0])-1 { // The first of a triangle is no destination.
		return
	}
	if !own {
		p.Notef(p.Header.Line, "no row leads from a place to itself, so a site does not cover its own place").Try("if it should, add those rows")
	}
	if !back && rows < table.SurveyRows && shared >= len(ends[1])-1 && (!own || len(ends[0]) > 2) {
		p.Notef(p.Header.Line, "no pair of places is listed both ways, and each row covers one way only").Try("if routes hold both ways, add the rows back")
	}
}
