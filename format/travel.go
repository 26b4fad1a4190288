package format

// This file reads what is particular to a router's table of pairs: which end is
// the site, and which of its numbers is the distance.

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/table"
)

// The folded headers of ArcGIS, QGIS, QNEAT, r5, pgRouting and their like.
var (
	originHeaders      = table.Headers(`(origin|orig|from|start)(o?id|vid|fid|name|node|zone|code)|origins?|inputid|infid|sourceid`)
	destinationHeaders = table.Headers(`(destination|dest|to|end)(o?id|vid|fid|name|node|zone|code)|destinations?|dest|targetid|nearfid|did|incident(o?id|name)?`)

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

// orient swaps the sets and the elements if --transpose or the names in --sites say so.
func (p *pairsTable) orient() {
	sets, elements := p.Columns[setRole], p.Columns[elementRole]
	if p.r.Transpose || p.sitesColumn == elements {
		p.Columns[setRole], p.Columns[elementRole] = elements, sets
	}
	if p.travel && p.r.Radius != nil {
		p.noteMissingRoutes()
	}
	if p.travel && !p.r.Transpose && p.sites == nil && !p.r.namesAny(setRole) && !setRole.Fits(p.Header.Cell(sets)) && !elementRole.Fits(p.Header.Cell(elements)) {
		p.Notef(p.Header.Line, "the origins, in %s, were taken for the sites; if the sites are in %s, use --transpose", p.Heading(sets), p.Heading(elements))
	}
}

// readSiteNames finds the column of --sites, and the end of the routes, that have
// the most names in common. Only those sites may be chosen.
func (p *pairsTable) readSiteNames() error {
	d, err := p.r.loadFile(p.r.Sites)
	if err != nil {
		return err
	}
	ends := []int{p.Columns[setRole], p.Columns[elementRole]}
	if p.r.Transpose {
		ends = ends[1:]
	} else if p.r.namesAny(setRole) {
		ends = ends[:1]
	}
	names := []map[string]bool{{}, {}}
	p.First(math.MaxInt, func(w table.Row) {
		for i, column := range ends {
			names[i][w.Name(column)] = true
		}
	})
	l := d.Layouts()[0]
	if len(l.Rows) == 0 {
		return d.NoRows(l)
	}
	var listed []map[string]bool // by column
	err = d.TableAt(l, l.Top(), false, table.Columns{}).Each(func(w table.Row) error {
		for column := range w.Cells {
			if column == len(listed) {
				listed = append(listed, map[string]bool{})
			}
			if name := w.Name(column); name != "" {
				listed[column][name] = true
			}
		}
		return nil
	})
	best, from := 0.0, 0
	for i, end := range ends {
		for column, sites := range listed {
			shared := 0
			for name := range sites {
				if names[i][name] {
					shared++
				}
			}
			// Where both ends are numbered from 1, the one with just these names wins.
			if likeness := float64(shared) / float64(len(sites)+len(names[i])-shared); likeness > best {
				best, from, p.sites, p.sitesColumn = likeness, column, sites, end
			}
		}
	}
	if p.sites == nil {
		return cmp.Or(err, d.Errorf(0, "no column has the names that %s of %s has", p.Heading(ends[0]), p.Name))
	}
	d.Notef(0, "column %d lists the sites, which are in %s of %s; its other columns are not used", from+1, p.Heading(p.sitesColumn), p.Name)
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
