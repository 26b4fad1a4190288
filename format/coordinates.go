package format

// This file reads where a row of a table is: from two columns, or from a geometry.

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/table"
)

// The kinds of coordinates.
var (
	planar     = []*table.Role{xRole, yRole}
	geographic = []*table.Role{latRole, lonRole}
	shaped     = []*table.Role{geometryRole}
)

// nowhere is the place of a name that was given none.
var nowhere = Point{math.NaN(), math.NaN()}

// findShapes makes a schema take the geometry of a layer, or else of a column that holds some
// where the table has no other coordinates. Coordinates that the user has named go first.
func (r *reader) findShapes(d *table.Document, s *table.Schema) {
	_, isLayer := r.layers[d]
	header := shapesHeader
	switch {
	case s.Named[geometryRole.Name] != "":
		s.Needs = [][]*table.Role{shaped}
		return
	case slices.ContainsFunc(slices.Concat(planar, geographic), func(role *table.Role) bool { return s.Named[role.Name] != "" }):
		return
	case !isLayer:
		if header = shapesColumn(d); header == "" {
			return
		} else if _, _, ok := d.FindHeader(s); ok {
			return
		}
	}
	s.Needs, s.Named[geometryRole.Name] = [][]*table.Role{shaped}, header
}

// shapesColumn returns the header of the first column that holds geometries, or "".
func shapesColumn(d *table.Document) string {
	l := d.Layouts()[0]
	for i := l.Top() + 1; i < len(l.Rows); i++ {
		for column, cell := range l.Rows[i].Cells[:min(len(l.Rows[i].Cells), widestPlaces)] {
			header := l.Rows[l.Top()].Cell(column - max(0, l.Rows[i].Width-l.Rows[l.Top()].Width)) // R's header has no corner.
			if layer.IsShape(cell) && !layer.IsShape(header) {
				return header
			} else if _, ok := parsePair(cell); ok && pairHeaders.MatchString(table.Fold(header)) {
				return header
			}
		}
	}
	return ""
}

// widestPlaces is how many columns are searched for geometries. A table that has more is a matrix.
const widestPlaces = 1000

// isListOfShapes reports whether each line is a geometry, but for a header of one word.
func isListOfShapes(d *table.Document) bool {
	lines := d.Sample()
	isShape := func(line string) bool { return layer.IsShape(table.Unquote(line)) && !strings.Contains(line, "\t") }
	if len(lines) > 1 && !strings.ContainsAny(lines[0], ",;|\t") && !isShape(lines[0]) {
		lines = lines[1:]
	}
	return table.All(lines, func(line string) bool {
		return isShape(line) && !strings.HasPrefix(line, "{") && strings.Count(line, "(") == strings.Count(line, ")")
	})
}

var (
	pairHeaders = table.Headers(`(geo|gps)?(location|coordinates?|coords|position)|geopoint(2d)?|gps|lat(itude)?(lon|lng|long|longitude)`)
	pairParts   = regexp.MustCompile(`^\(?([^,;]{1,40}?[NSEW]|[^,;]{1,40}\.\d+°?)(?:\s*[,;]\s*|\s+)([^,;]{1,40}?[NSEW]|[^,;]{1,40}\.\d+°?)\)?$`)
)

// parsePair reads a latitude and a longitude in one cell, in that order unless their letters say otherwise.
func parsePair(cell string) (Point, bool) {
	parts := pairParts.FindStringSubmatch(cell)
	if parts == nil {
		return nowhere, false
	}
	lat, latSide, latOK := parseCompass(strings.TrimSpace(parts[1]))
	lon, lonSide, lonOK := parseCompass(strings.TrimSpace(parts[2]))
	if latSide == "E" || latSide == "W" {
		lat, lon, latSide, lonSide = lon, lat, lonSide, latSide
	}
	at := Point{lon, lat}
	return at, latOK && lonOK && strings.Trim(latSide, "NS")+strings.Trim(lonSide, "EW") == "" && !notDegrees(at)
}

// locate returns the place of a row, and its outline if it is an area.
func (p *places) locate(w table.Row) (Point, orb.MultiPolygon, error) {
	switch {
	case p.coordinates == nil:
		return nowhere, nil, nil
	case p.isShaped():
		return p.centre(w)
	}
	first, second := p.Columns[p.coordinates[0]], p.Columns[p.coordinates[1]]
	if p.join != nil && table.IsMissing(w.Cell(first)) && table.IsMissing(w.Cell(second)) {
		return nowhere, nil, nil
	}
	point, err := p.point(w, first, second)
	return point, nil, err
}

func (p *places) isShaped() bool { return len(p.coordinates) == 1 }

// centre returns nowhere for a geometry that is empty.
func (p *places) centre(w table.Row) (Point, orb.MultiPolygon, error) {
	var shape orb.Geometry
	if cell := w.Cell(p.Columns[geometryRole]); p.features.Layer != nil {
		shape = p.features.Shapes[w.Line-1]
	} else if !table.IsMissing(cell) {
		parsed, code, err := layer.ParseCell(cell)
		if err != nil {
			if at, ok := parsePair(cell); ok {
				p.pairs.Add(w.Line, cell)
				return at, nil, nil
			}
			return nowhere, nil, p.Errorf(w.Line, "%s: %v", table.Quote(cell), err)
		} else if shape, p.code = parsed, cmp.Or(p.code, code); code != 0 && code != p.code {
			return nowhere, nil, p.Errorf(w.Line, "this geometry is in EPSG:%d, and an earlier one in EPSG:%d; export them in one system", code, p.code)
		}
	}
	switch shape := shape.(type) {
	case nil:
		return nowhere, nil, nil
	case orb.Point:
		return Point{shape[0], shape[1]}, nil, nil
	}
	centre, area := layer.Centroid(shape, p.r.CRS != Plane), layer.Area(shape)
	if points, ok := shape.(orb.MultiPoint); area != nil {
		p.areasSeen.Add(w.Line, w.Name(p.Columns.Of(idRole)))
	} else if !ok || len(points) > 1 {
		p.linesSeen.Add(w.Line, w.Name(p.Columns.Of(idRole)))
	}
	return Point{centre[0], centre[1]}, area, nil
}

// point reads the coordinates in two columns: x and y, or latitude and longitude.
func (p *places) point(w table.Row, first, second int) (Point, error) {
	if p.coordinates[0] == xRole {
		x, errX := p.Number(w, first, xRole.Name)
		y, errY := p.Number(w, second, yRole.Name)
		if far := max(math.Abs(x), math.Abs(y)); far >= table.MaxAmount {
			return Point{}, p.Errorf(w.Line, "the coordinate %g %v", far, table.ErrTooLarge)
		}
		return Point{x, y}, cmp.Or(errX, errY)
	}
	lat, errLat := p.degrees(w, first, latRole, "NS")
	lon, errLon := p.degrees(w, second, lonRole, "EW")
	asPlanar := func() string { return p.UseAll(planar, table.Columns{xRole: second, yRole: first}) }
	switch err := cmp.Or(errLat, errLon); {
	case err != nil:
		return Point{}, err
	case math.Abs(lat) > 90:
		return Point{}, p.Errorf(w.Line, "latitude %s is not from -90 to 90; if the columns are swapped, use %s; if they are not degrees, use %s",
			w.Cell(first), p.swapped(), asPlanar())
	case lon < -180 || lon > 360:
		return Point{}, p.Errorf(w.Line, "longitude %s is not from -180 to 360; if the columns are not degrees, use %s", w.Cell(second), asPlanar())
	case lon > 180:
		lon -= 360
	}
	return Point{lon, lat}, nil
}

func (p *places) swapped() string {
	return p.UseAll(geographic, table.Columns{latRole: p.Columns[lonRole], lonRole: p.Columns[latRole]})
}

// degrees reads a latitude or a longitude, whose sides are the two letters.
func (p *places) degrees(w table.Row, column int, role *table.Role, sides string) (float64, error) {
	cell := w.Cell(column)
	x, err := p.Number(w, column, role.Name)
	if err == nil && !strings.Contains(strings.TrimSuffix(cell, "°"), "°") {
		return x, nil
	}
	x, side, ok := parseCompass(cell)
	switch {
	case !ok:
		return 0, cmp.Or(err, p.Errorf(w.Line, "%s %s is not a number", role.Name, table.Quote(cell)))
	case side == "O":
		return 0, p.Errorf(w.Line, "the O of %s could be east or west; write E or W, or a number with its sign", table.Quote(cell))
	case !strings.Contains(sides, side):
		return 0, p.Errorf(w.Line, "%s is no %s; if the columns are swapped, use %s", table.Quote(cell), role.Name, p.swapped())
	}
	return x, nil
}

var compass = func() *regexp.Regexp {
	const side, number = `(N|S|E|W|O|NORTH|SOUTH|EAST|WEST)?`, `(\d+(?:[.,]\d+)?)`
	return regexp.MustCompile(`^` + side + `\s*([-+−]?)` + number + `(?:\s*(?:[°º˚D:]|DEG)|\b)\s*(?:` + number + `(?:\s*['′’´M:]|\b)\s*(?:` + number + `\s*(?:["″”]|''|′′|’’)?)?)?\s*` + side + `\.?$`)
}()

// parseCompass reads degrees as in 60° N, W 1.5 or 59°54'48"N. The side is a letter, or "".
func parseCompass(cell string) (degrees float64, side string, ok bool) {
	text := strings.ToUpper(strings.ReplaceAll(cell, "\u00a0", " "))
	if last := len(text) - 1; last > 0 && table.IsDigits(text[last-1:last]) && strings.ContainsAny(text[last:], "NSEWO") {
		text = text[:last] + " " + text[last:]
	}
	parts := compass.FindStringSubmatch(text)
	if parts == nil || parts[1] != "" && parts[6] != "" {
		return 0, "", false
	}
	fraction := false
	for i, per := range []float64{1, 60, 3600} {
		if parts[3+i] == "" {
			break
		}
		x, err := table.ParseNumber(strings.Replace(parts[3+i], ",", ".", 1))
		if err != nil || fraction || i > 0 && x > 60 {
			return 0, "", false
		}
		degrees, fraction = degrees+x/per, !table.IsDigits(parts[3+i])
	}
	side = parts[1] + parts[6]
	side = side[:min(len(side), 1)]
	if (parts[2] == "" || parts[2] == "+") && side != "S" && side != "W" {
		return degrees, side, true
	}
	return -degrees, side, side != "N" && side != "E"
}

func isCoordinate(cell string) bool {
	_, _, ok := parseCompass(cell)
	return ok || table.IsNumber(cell)
}

func notDegrees(p Point) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 }

// boxOf returns the box around the points that are known. It is empty if none is.
func boxOf(points ...[]Point) orb.Bound {
	box := orb.Bound{Min: orb.Point{math.Inf(1), math.Inf(1)}, Max: orb.Point{math.Inf(-1), math.Inf(-1)}}
	for _, some := range points {
		for _, p := range some {
			if p.Known() {
				box = orb.Bound{Min: orb.Point{min(box.Min[0], p.X), min(box.Min[1], p.Y)}, Max: orb.Point{max(box.Max[0], p.X), max(box.Max[1], p.Y)}}
			}
		}
	}
	return box
}

// extent returns the longer side of the box around the points, of which there must be one.
func extent(points ...[]Point) float64 {
	box := boxOf(points...)
	return max(box.Right()-box.Left(), box.Top()-box.Bottom())
}

// checkDegrees asks if x and y look like degrees and the radius like metres, and notes if only the first holds.
func (p *places) checkDegrees(g *Geometry) error {
	r := p.r
	if g.Geographic || g.System != nil || p.isShaped() || r.CRS != "" || r.namesAny(xRole, yRole) || slices.ContainsFunc(g.Demand, notDegrees) {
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
	tooFar := func(radius float64) bool {
		return radius >= width && (surveyed || decimals > 0 && radius >= fewestMetres)
	}
	switch {
	case table.HeaderUnit(p.Header.Cell(x)) != "" || len(g.Demand) < 2:
	case r.Radius != nil && (r.RadiusUnit != "" || tooFar(*r.Radius)):
		return p.Errorf(p.Header.Line, "%s and %s look like degrees, and --radius does not; if they are longitude and latitude, use %s; if they are in the unit of --radius, use %s --radius %s",
			p.Heading(x), p.Heading(y), asDegrees, p.UseAll(planar, p.Columns), table.FormatNumber(*r.Radius))
	case slices.ContainsFunc(g.Radii, tooFar):
		return p.Errorf(p.Header.Line, "%s and %s look like degrees, and the sites' radii do not; if they are longitude and latitude, use --crs EPSG:4326; if they are not, use --crs plane", p.Heading(x), p.Heading(y))
	case surveyed:
		p.Notef(p.Header.Line, "%s and %s were taken for a plane; if they are longitude and latitude, use %s", p.Heading(x), p.Heading(y), asDegrees)
	}
	return nil
}
