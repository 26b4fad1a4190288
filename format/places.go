package format

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/table"
	"github.com/grasp/grasp/problem"
)

// places is a table of demand points, of sites, or of places that are both.
type places struct {
	*table.Table
	r           *reader
	flag        string
	coordinates []*table.Role
}

func (r *reader) openPlaces(d *table.Document, s *table.Schema) (*places, error) {
	t, err := d.OpenTable(s)
	if err != nil {
		return nil, err
	}
	p := &places{Table: t, r: r, flag: s.Flag, coordinates: planar}
	if t.Columns.Of(latRole) >= 0 {
		p.coordinates = geographic
	}
	if _, named := s.Named["id"]; !named && t.Columns.Of(idRole) < 0 {
		if !t.Uses(0) && p.hasDistinct(0) {
			t.Columns[idRole] = 0
		} else {
			d.Notef(t.Header.Line, "no column is known to hold the id, so places are numbered from 1")
		}
	}
	r.noteSynonyms(t, s)
	p.noteColumns(s)
	return p, nil
}

// hasDistinct reports whether every row has a cell of its own in that column.
func (p *places) hasDistinct(column int) bool {
	seen, distinct := map[string]bool{"": true}, true
	err := p.Each(func(w table.Row) error {
		distinct = distinct && !seen[w.Cell(column)]
		seen[w.Cell(column)] = true
		return nil
	})
	return distinct && err == nil
}

// read adds each place as an element, as a set or as both, with the amounts of those kinds.
func (p *places) read(kinds ...*side) ([]Point, error) {
	amounts := make([]*amountColumn, len(kinds))
	for i, kind := range kinds {
		amounts[i] = p.r.amountsOf(p.Table, kind)
		p.r.sources.from(kind, p.source())
		p.r.keepHeader(kind.owner, p.Table, p.Columns.Of(idRole))
	}
	var points []Point
	var lines, rows []int // of each place: its first, and how many
	unweighted := kinds[0] == elementSide && amounts[0].column < 0
	counted := unweighted && p.r.Conflicts == SumRows
	var sum Point
	var repeats table.Tally
	ids, first, second := p.Columns.Of(idRole), p.Columns[p.coordinates[0]], p.Columns[p.coordinates[1]]
	err := p.Each(func(w table.Row) error {
		if p.isSumRow(w, amounts[0], len(points), sum) {
			amounts[0].sums.EndGroup()
			return nil
		}
		point, err := p.point(w, first, second)
		if err != nil {
			return err
		}
		name := w.Name(ids)
		if ids < 0 {
			name = strconv.Itoa(len(points) + 1)
		} else if name == "" {
			return p.Errorf(w.Line, "the id is missing; to number the rows instead, use %s id=", p.flag)
		}
		var id int
		for _, l := range amounts {
			if id = l.add(p.r.b, name); id < len(points) && points[id] != point {
				return p.Errorf(w.Line, "the id %s is at another place on line %d; name another column as the id, or to number the rows, use %s",
					table.Quote(name), lines[id], p.Use(idRole))
			}
			if err := l.take(w, id, name); err != nil {
				return err
			}
		}
		if id < len(points) {
			repeats.Add(w.Line, name)
			if rows[id]++; counted {
				p.r.b.SetWeight(problem.Element(id), float64(rows[id]))
			}
		} else {
			points, lines, rows = append(points, point), append(lines, w.Line), append(rows, 1)
			sum = Point{sum.X + point.X, sum.Y + point.Y}
		}
		return p.r.countMemberships(p.Document, w.Line, 0)
	})
	for _, l := range amounts {
		err = cmp.Or(err, l.close())
	}
	if len(points) == 0 {
		err = cmp.Or(err, p.Errorf(p.Header.Line, "the table has no rows under this header"))
	}
	if p.NoteTally(repeats, "%s is listed again at the same place, and is one place"); counted {
		p.r.sources.weights = "the number of each place's rows"
	} else if unweighted && repeats.Count > 0 {
		p.Notef(repeats.Line, "such a place counts once; to weigh it by the number of its rows, use --conflicts sum")
	}
	p.First(1, func(w table.Row) {
		for _, role := range p.coordinates {
			p.r.sources.add(role.Name, p.of(p.Heading(p.Columns[role])), w.Cell(p.Columns[role]))
		}
	})
	return points, err
}

// isSumRow reports whether a row is a total or a subtotal, and leaves it out if so. It is no
// place, since its coordinate is missing or is the sum over the n places above, and either
// its label calls it a sum or its amount adds up.
func (p *places) isSumRow(w table.Row, amounts *amountColumn, n int, sum Point) bool {
	column, labelled := p.Columns[p.coordinates[1]], table.SaysSum(w.Label())
	if table.IsMissing(w.Cell(column)) {
		return (labelled || amounts.isSum(w, w.Cell(p.Columns.Of(idRole)) == "")) && p.LeaveOut(w)
	}
	if !labelled {
		return false
	}
	x, err := p.Number(w, column, "")
	summed := err == nil && n > 1 && min(math.Abs(x-sum.X), math.Abs(x-sum.Y)) < 0.01
	return (summed || err != nil && table.IsTotalLabel(w.Label()) || strings.HasSuffix(strings.ToLower(w.Label()), "total") && amounts.isSum(w, false)) && p.LeaveOut(w)
}

// point reads the coordinates in two columns: x and y, or latitude and longitude.
func (p *places) point(w table.Row, first, second int) (Point, error) {
	a, errA := p.Number(w, first, p.coordinates[0].Name)
	b, errB := p.Number(w, second, p.coordinates[1].Name)
	if err := cmp.Or(errA, errB); err != nil {
		return Point{}, err
	}
	if p.coordinates[0] == xRole {
		if far := max(math.Abs(a), math.Abs(b)); far >= table.MaxAmount {
			return Point{}, p.Errorf(w.Line, "the coordinate %g %v", far, table.ErrTooLarge)
		}
		return Point{a, b}, nil
	}
	asPlanar := func() string { return p.UseAll(planar, table.Columns{xRole: second, yRole: first}) }
	switch {
	case math.Abs(a) > 90:
		return Point{}, p.Errorf(w.Line, "latitude %s is not from -90 to 90; if the columns are swapped, use %s; if they are not degrees, use %s",
			w.Cell(first), p.UseAll(geographic, table.Columns{latRole: second, lonRole: first}), asPlanar())
	case b < -180 || b > 360:
		return Point{}, p.Errorf(w.Line, "longitude %s is not from -180 to 360; if the columns are not degrees, use %s", w.Cell(second), asPlanar())
	case b > 180:
		b -= 360
	}
	return Point{b, a}, nil
}

// source says where the places' names are.
func (p *places) source() string {
	if ids := p.Columns.Of(idRole); ids >= 0 {
		return p.of(p.Heading(ids))
	}
	return p.of("the rows")
}

func (p *places) of(source string) string {
	if p.Beside {
		return source + " of " + filepath.Base(p.Name)
	}
	return source
}

// noteColumns says what the columns without a role could be: an amount, or better names than numbers.
func (p *places) noteColumns(s *table.Schema) {
	var open []*table.Role
	for role, file := range map[*table.Role]string{weightRole: p.r.Weights, costRole: p.r.Costs} {
		if _, named := s.Named[role.Name]; !named && file == "" && p.Columns.Of(role) < 0 && slices.Contains(s.Optional, role) {
			open = append(open, role)
		}
	}
	slices.SortFunc(open, func(a, b *table.Role) int { return strings.Compare(b.Name, a.Name) })
	numbered := p.Columns.Of(idRole) < 0
	p.First(1, func(w table.Row) { numbered = numbered || table.IsDigits(w.Cell(p.Columns[idRole])) })
	_, named := s.Named[idRole.Name]
	var noted []int
	for _, c := range p.Survey(table.SurveyRows, p.Unused(), [2]int{-1, -1}).Profiles {
		switch header := p.Header.Cell(c.Column); {
		case c.Constant || c.Counter && c.Filled > 2 || p.r.declines(header):
		case c.IsNumeric() && !isIdentifier(header):
			if noteCouldBe(p.Table, c.Column, open) {
				noted = append(noted, c.Column)
			}
		case numbered && !named && !c.IsNumeric() && idRole.Fits(header):
			p.Notef(p.Header.Line, "the places go by their numbers; to call them by %s, use %s", p.Heading(c.Column), p.Use(idRole, c.Column))
			numbered, noted = false, append(noted, c.Column)
		}
	}
	p.NoteUnused(noted...)
}

// checkDegrees asks if x and y look like degrees and the radius like metres, and notes if only the first holds.
func (p *places) checkDegrees(g *Geometry) error {
	r := p.r
	if g.Geographic || r.Radius == nil || r.namesAny(xRole, yRole) || slices.ContainsFunc(g.Demand, notDegrees) {
		return nil
	}
	x, y := p.Columns[xRole], p.Columns[yRole]
	decimals := 0
	p.First(table.SurveyRows, func(w table.Row) {
		if at := strings.LastIndexAny(w.Cell(x), ".,"); at >= 0 {
			decimals = max(decimals, len(w.Cell(x))-at-1)
		}
	})
	const (
		fewestMetres = 100 // A radius in degrees is never so large.
		gpsDecimals  = 4   // place a point within some metres
	)
	width, first := extent(g.Demand), g.Demand[0]
	surveyed := decimals >= gpsDecimals && max(math.Abs(first.X), math.Abs(first.Y)) > 2*width // a region, far from the origin
	asDegrees := p.UseAll(geographic, table.Columns{latRole: y, lonRole: x})
	switch {
	case table.HeaderUnit(p.Header.Cell(x)) != "" || len(g.Demand) < 2:
	case r.RadiusUnit != "" || *r.Radius >= width && (surveyed || decimals > 0 && *r.Radius >= fewestMetres):
		return p.Errorf(p.Header.Line, "%s and %s look like degrees, and --radius does not; if they are longitude and latitude, use %s; if they are in the unit of --radius, use %s --radius %s",
			p.Heading(x), p.Heading(y), asDegrees, p.UseAll(planar, p.Columns), table.FormatNumber(*r.Radius))
	case surveyed:
		p.Notef(p.Header.Line, "%s and %s were taken for a plane; if they are longitude and latitude, use %s", p.Heading(x), p.Heading(y), asDegrees)
	}
	return nil
}
