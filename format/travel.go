package format

// This file reads what is particular to a router's table of pairs: which end is
// the site, and which of its numbers is the distance.

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

// The folded headers of ArcGIS, QGIS, QNEAT, r5, pgRouting and their like.
var (
	originHeaders      = table.Headers(`(origin|orig|from|start)(o?id|vid|fid|name|node|zone|code)|(origin|from)(index|idx)|origins?|inputf?id|infid|sourceid`)
	destinationHeaders = table.Headers(`(destination|dest|to|end)(o?id|vid|fid|name|node|zone|code)|(destination|to)(index|idx)|destinations?|dest|targetid|nearfid|did|incident(o?id|name)?`)

	timeHeaders   = table.Headers(`(total|net|network)?(travel|drive|driving|walk|walking|transit|truck|trip|response|journey|bike|cycle)?(time|duration|minutes|mins|seconds|hours)(in)?(s|sec|secs|seconds|min|mins|minutes|h|hours)?(p\d+)?|fahrzeit|reisezeit`)
	lengthHeaders = table.Headers(`(total|near|net|network|road|route|walk|drive|driving)?(distance|dist|length|km|kilomet(er|re)s|met(er|re)s|miles|feet)(in)?(m|km|mi|ft|miles|met(er|re)s|kilomet(er|re)s)?|entfernung|distanz`)
	// routeCostHeaders are distances only where nothing else is.
	routeCostHeaders = table.Headers(`(total|agg|travel|route)?cost|impedance|value`)
)

// travelFallbacks let an origin be the set and a destination the element, or else
// the other way round, as beside a column "customer".
func (r *reader) travelFallbacks() []table.Fallback {
	fallbacks := []table.Fallback{
		{Role: setRole, Headers: originHeaders}, {Role: elementRole, Headers: destinationHeaders},
		{Role: setRole, Headers: table.Headers("oid"), Beside: table.Headers("did")},          // Elsewhere, an OID counts the rows.
		{Role: elementRole, Headers: table.Headers("node"), Beside: table.Headers("aggcost")}, // pgr_drivingDistance
		{Role: elementRole, Headers: originHeaders}, {Role: setRole, Headers: destinationHeaders},
	}
	if r.Radius != nil { // Without one, these may be a graph's, or anything's.
		fallbacks = append(fallbacks, table.Fallback{Role: setRole, Headers: fromHeader}, table.Fallback{Role: elementRole, Headers: toHeader},
			table.Fallback{Role: setRole, Headers: nameHeader})
	}
	return fallbacks
}

var fromHeader, toHeader, nameHeader = table.Headers("from"), table.Headers("to"), table.Headers("name")

// isTravel reports whether the sets or the elements are the ends of routes.
func isTravel(header []string, found table.Columns) bool {
	return slices.ContainsFunc([]*table.Role{setRole, elementRole}, func(role *table.Role) bool {
		h := table.Fold(table.Row{Cells: header}.Cell(found.Of(role)))
		return originHeaders.MatchString(h) || destinationHeaders.MatchString(h) || h == "from" || h == "to"
	})
}

// orient swaps the sets and the elements if --transpose or the names in --sites and --demand say so.
func (p *pairsTable) orient() {
	sets, elements := p.Columns[setRole], p.Columns[elementRole]
	if p.r.Transpose || p.swapped {
		p.Columns[setRole], p.Columns[elementRole] = elements, sets
	}
	if p.travel && p.r.Radius != nil {
		p.noteMissingRoutes()
	}
	if p.travel && !p.r.Transpose && p.r.sites == nil && p.r.demand == nil && !p.r.namesAny(setRole) && !setRole.Fits(p.Header.Cell(sets)) && !elementRole.Fits(p.Header.Cell(elements)) {
		p.Notef(p.Header.Line, "the origins, in %s, were taken for the sites; if the sites are in %s, use --transpose", p.Heading(sets), p.Heading(elements))
	}
}

// hasRoutes reports whether a table has the headers of a set and an element: those of a router,
// or the usual ones beside a distance.
func (c *clues) hasRoutes() bool {
	header, found := c.findHeader(c.r.pairsSchema())
	return found != nil && (isTravel(header, found) || c.r.Demand != "" ||
		c.r.Radius != nil && slices.ContainsFunc(header, func(h string) bool {
			return distanceRole.Fits(h) || timeHeaders.MatchString(table.Fold(h)) || lengthHeaders.MatchString(table.Fold(h)) && table.Fold(h) != "length"
		}))
}

// layerFormat returns that of a layer: places, unless it has a line for each route.
func (r *reader) layerFormat(d *table.Document) Format {
	c := &clues{Document: d, r: r}
	if header, found := c.findHeader(r.pairsSchema()); r.namesAny(setRole, elementRole, distanceRole) || found != nil && (r.Demand != "" || isRoute(header, found)) {
		return Pairs
	}
	return Points
}

// isRoute reports whether both ends have a router's headers, or one has and the table a distance.
func isRoute(header []string, found table.Columns) bool {
	ends := count(isTravel(header, table.Columns{setRole: found[setRole]})) + count(isTravel(header, table.Columns{elementRole: found[elementRole]}))
	return ends == 2 || ends == 1 && found.Of(distanceRole) >= 0
}

// matchEnds joins --sites and --demand to the ends of the routes.
func (p *pairsTable) matchEnds() (err error) {
	if p.r.Sites+p.r.Demand == "" && len(p.r.SiteColumns) == 0 {
		return nil
	}
	columns := [2]int{p.Columns[setRole], p.Columns[elementRole]}
	if p.r.Transpose {
		slices.Reverse(columns[:])
	}
	ends := [2]end{{p.Heading(columns[0]), map[string]bool{}}, {p.Heading(columns[1]), map[string]bool{}}}
	p.First(math.MaxInt, func(w table.Row) {
		for i, column := range columns {
			if name := w.Name(column); name != "" {
				ends[i].names[name] = true
			}
		}
	})
	p.swapped, err = p.r.matchEnds(p.Document, ends, !p.r.Transpose && !p.r.namesAny(setRole))
	return err
}

// matchMatrix joins --sites and --demand to the rows and the columns of a matrix, and transposes it if their names say so.
func (r *reader) matchMatrix(d *table.Document) error {
	if r.Sites+r.Demand == "" && len(r.SiteColumns) == 0 {
		return nil
	}
	notes := len(r.notes)
	g, err := d.OpenGrid(table.GridSchema{Distances: r.Radius != nil, Counts: r.Counts, NoHeader: r.NoHeader, RowAmount: costRole, IsLabel: isLabel, Attributes: matrixAttributes})
	if err != nil {
		return err
	}
	ends := [2]end{{"the first column", map[string]bool{}}, {"the header", map[string]bool{}}}
	g.First(math.MaxInt, func(w table.Row) {
		ends[0].names[cmp.Or(w.Name(g.NameColumn), strconv.Itoa(len(ends[0].names)+1))] = true
	})
	for _, name := range g.Headers {
		ends[1].names[name] = true
	}
	if r.notes = r.notes[:notes]; r.Transpose { // The notes come again when the matrix is read.
		slices.Reverse(ends[:])
	}
	swap, err := r.matchEnds(d, ends, !r.Transpose)
	if swap {
		r.Transpose, r.sources.sets, r.sources.elements = true, r.sources.elements, r.sources.sets
	}
	if r.demandFile == nil {
		err = table.WithAdvice(err, "if that is a table of places and no matrix, name its coordinates with --columns")
	}
	return err
}

// distanceRank says how surely a header is the distance, from 0 for not at all.
func (p *pairsTable) distanceRank(c table.Profile) int {
	header, h := p.Header.Cell(c.Column), p.header(c.Column)
	base := table.Unit(p.r.RadiusUnit).Base()
	switch unit := p.distanceUnit(c.Column).Base(); {
	case base != "" && unit == base:
		return 5
	case base == "s" && timeHeaders.MatchString(h) && unit == "":
		return 4
	case h == distanceRole.Name:
		return 3
	case distanceRole.Fits(header) || h == "traveltimep50":
		return 2
	case c.IsNumeric() && (timeHeaders.MatchString(h) || lengthHeaders.MatchString(h)):
		return 1
	}
	return 0
}

// r5Time is the header of R5's times, which are minutes.
var r5Time = regexp.MustCompile(`^travel_time(_p\d+)?$`)

// distanceUnit returns the unit that a column's header states, or that its tool always has.
func (p *pairsTable) distanceUnit(column int) table.Unit {
	header := p.Header.Cell(p.Parts(column)[0])
	r5 := r5Time.MatchString(header) && slices.Contains(p.Header.Cells, "from_id") && slices.Contains(p.Header.Cells, "to_id")
	if r5 || strings.EqualFold(header, "Total_TravelTime") || strings.EqualFold(header, "Total_WalkTime") { // ArcGIS's travel modes
		return "min"
	}
	return table.HeaderUnit(header)
}

// findDistances gives the distances their column, and sees that it goes with --radius.
func (p *pairsTable) findDistances(s table.Survey) error {
	radius, line := p.r.Radius != nil, p.Header.Line
	var best, numbers []table.Profile
	if !p.r.namesAny(distanceRole) {
		p.Assign(distanceRole)
		best, numbers = p.distanceCandidates(s)
	}
	uses := func(columns []table.Profile) (flags []string) {
		for _, c := range columns[:min(len(columns), 4)] {
			flags = append(flags, p.Use(distanceRole, c.Column))
		}
		return flags
	}
	switch named := p.Columns.Of(distanceRole); {
	case !radius && named >= 0:
		example := ""
		p.First(1, func(w table.Row) { example = w.Cell(named) })
		return p.Errorf(line, "there is a column of distances; say with --radius how far a set covers, for example, use --radius %s", exampleRadius(example))
	case !radius && best != nil:
		return p.Errorf(line, "there is a column of distances, %s; if every row covers, use %s; to say how far a set covers, for example, use --radius %s",
			p.Heading(best[0].Column), p.Use(distanceRole), exampleRadius(best[0].Example))
	case !radius || named >= 0:
	case len(best) > 1:
		return p.Errorf(line, "both %s and %s could be the distance; use %s", p.Heading(best[0].Column), p.Heading(best[1].Column), table.List(uses(best), "or"))
	case best != nil:
		if p.Columns.Of(costRole) == best[0].Column {
			p.Assign(costRole)
		}
		p.Assign(distanceRole, best[0].Column)
	case numbers != nil:
		return p.Errorf(line, "--radius needs a column of distances; the headers are %s; use %s", table.QuoteAll(p.Header.Cells), table.List(uses(numbers), "or"))
	default:
		return p.Errorf(line, "--radius needs a column of distances, and there is none; the headers are %s", table.QuoteAll(p.Header.Cells))
	}
	return nil
}

// distanceCandidates returns the columns that are likeliest to hold the distances, and all that could.
func (p *pairsTable) distanceCandidates(s table.Survey) (best, numbers []table.Profile) {
	var costs []table.Profile
	top := 1
	for _, c := range s.Profiles {
		if p.Uses(c.Column) && c.Column != p.Columns.Of(costRole) {
			continue
		}
		// Without a radius, a time may be how long a test runs.
		expected := p.r.Radius != nil || p.travel || distanceRole.Fits(p.Header.Cell(c.Column)) || c.Varies[bySet] && p.heads(setRole, placeHeaders)
		switch rank := p.distanceRank(c); {
		case !expected:
		case rank > top:
			best, top = []table.Profile{c}, rank
		case rank == top:
			best = append(best, c)
		case c.IsNumeric() && !c.IsYesOrNo() && routeCostHeaders.MatchString(p.header(c.Column)) && (p.travel || p.r.Radius != nil && (c.Varies[bySet] || !p.Uses(c.Column))):
			costs = append(costs, c)
		}
		if c.IsNumeric() && !p.Uses(c.Column) && !isIdentifier(p.Header.Cell(c.Column)) {
			numbers = append(numbers, c)
		}
	}
	if best == nil {
		best = costs
	} else if len(best) == 1 && p.travel && p.r.Radius != nil && p.r.RadiusUnit == "" && !p.r.namesAny(setRole, elementRole) {
		// A router gives both, and a bare radius does not say whether it is a time or a length.
		isTime := func(c table.Profile) bool { return timeHeaders.MatchString(p.header(c.Column)) }
		if i := slices.IndexFunc(numbers, func(c table.Profile) bool { return p.distanceRank(c) > 0 && isTime(c) != isTime(best[0]) }); i >= 0 {
			best = append(best, numbers[i])
		}
	}
	return best, numbers
}

// exampleRadius returns a distance from a table as --radius takes it.
func exampleRadius(cell string) string {
	x, unit, err := ParseQuantity(strings.Replace(cell, ",", ".", 1))
	switch {
	case err != nil || x == 0:
		return "10"
	case unit == Unit(table.Clock):
		return cell
	}
	return fmt.Sprint(table.FormatNumber(math.Ceil(x)), unit)
}
