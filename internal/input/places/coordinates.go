package places

// This file reads where a row of a table is: from two columns, or from a geometry.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
)

// nowhere is the place of a name that was given none.
var nowhere = Point{X: math.NaN(), Y: math.NaN()}

var (
	pairHeaders = lex.Headers(`(geo|gps)?(location|coordinates?|coords|position)|geopoint(2d)?|gps|lat(itude)?(lon|lng|long|longitude)`)
	pairParts   = lex.NewPattern(`^\(?([^,;]{1,40}?[NSEW]|[^,;]{1,40}\.\d+°?)(?:\s*[,;]\s*|\s+)([^,;]{1,40}?[NSEW]|[^,;]{1,40}\.\d+°?)\)?$`)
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
	at := Point{X: lon, Y: lat}
	return at, latOK && lonOK && strings.Trim(latSide, "NS")+strings.Trim(lonSide, "EW") == "" && !notDegrees(at)
}

// locate returns the place of a row, and its outline if it is an area.
func (p *placeTable) locate(w table.Row) (Point, orb.MultiPolygon, error) {
	switch {
	case p.coordinates == nil:
		return nowhere, nil, nil
	case p.isShaped():
		return p.centre(w)
	}
	first, second := p.Column(p.coordinates[0]), p.Column(p.coordinates[1])
	if p.join != nil && lex.IsMissing(w.Cell(first)) && lex.IsMissing(w.Cell(second)) {
		return nowhere, nil, nil
	}
	point, err := p.point(w, first, second)
	return point, nil, err
}

// centre returns nowhere for a geometry that is empty.
func (p *placeTable) centre(w table.Row) (Point, orb.MultiPolygon, error) {
	var shape orb.Geometry
	if cell := w.Cell(p.Column(draft.Shape)); p.fromLayer() {
		shape = p.Layer.Shapes[w.Line-1]
	} else if !lex.IsMissing(cell) {
		parsed, code, err := layer.ParseCell(cell)
		if err != nil {
			if at, ok := parsePair(cell); ok {
				p.pairs.Add(w.Line, cell)
				return at, nil, nil
			}
			return nowhere, nil, p.Errorf(w.Line, "%s: %v", fault.Quote(cell), err)
		} else if shape, p.code = parsed, cmp.Or(p.code, code); code != 0 && code != p.code {
			return nowhere, nil, p.Errorf(w.Line, "this geometry is in EPSG:%d, and an earlier one in EPSG:%d", code, p.code).Try("export them in one system")
		}
	}
	switch shape := shape.(type) {
	case nil:
		return nowhere, nil, nil
	case orb.Point:
		return Point{X: shape[0], Y: shape[1]}, nil, nil
	}
	centre, area := layer.Centroid(shape, p.d.CRS != Plane), layer.Area(shape)
	if points, ok := shape.(orb.MultiPoint); area != nil {
		p.areasSeen.Add(w.Line, w.Name(p.Column(draft.ID)))
	} else if !ok || len(points) > 1 {
		p.linesSeen.Add(w.Line, w.Name(p.Column(draft.ID)))
	}
	return Point{X: centre[0], Y: centre[1]}, area, nil
}

// point reads the coordinates in two columns: x and y, or latitude and longitude.
func (p *placeTable) point(w table.Row, first, second int) (Point, error) {
	if p.coordinates[0] == draft.X {
		x, errX := p.Number(w, first, draft.X.Name)
		y, errY := p.Number(w, second, draft.Y.Name)
		if far := max(math.Abs(x), math.Abs(y)); far >= lex.MaxAmount {
			return Point{}, p.Errorf(w.Line, "the coordinate %g %v", far, lex.ErrTooLarge)
		}
		return Point{X: x, Y: y}, cmp.Or(errX, errY)
	}
	lat, errLat := p.degrees(w, first, draft.Lat, "NS")
	lon, errLon := p.degrees(w, second, draft.Lon, "EW")
	asPlanar := func() option.Setting { return p.AsAll(planar, table.Columns{draft.X: second, draft.Y: first}) }
	switch err := cmp.Or(errLat, errLon); {
	case err != nil:
		return Point{}, err
	case math.Abs(lat) > 90:
		return Point{}, p.Errorf(w.Line, "latitude %s is not from -90 to 90", w.Cell(first)).
			Use("if the columns are swapped", p.swapped()).Use("if they are not degrees", asPlanar())
	case lon < -180 || lon > 360:
		return Point{}, p.Errorf(w.Line, "longitude %s is not from -180 to 360", w.Cell(second)).Use("if the columns are not degrees", asPlanar())
	case lon > 180:
		lon -= 360
	}
	return Point{X: lon, Y: lat}, nil
}

func (p *placeTable) swapped() option.Setting {
	return p.AsAll(geographic, table.Columns{draft.Lat: p.Column(draft.Lon), draft.Lon: p.Column(draft.Lat)})
}

// degrees reads a latitude or a longitude, whose sides are the two letters.
func (p *placeTable) degrees(w table.Row, column int, role *table.Role, sides string) (float64, error) {
	cell := w.Cell(column)
	x, err := p.Number(w, column, role.Name)
	if err == nil && !strings.Contains(strings.TrimSuffix(cell, "°"), "°") {
		return x, nil
	}
	x, side, ok := parseCompass(cell)
	switch {
	case !ok:
		return 0, cmp.Or[error](err, p.Errorf(w.Line, "%s %s is not a number", role.Name, fault.Quote(cell)))
	case side == "O":
		return 0, p.Errorf(w.Line, "the O of %s could be east or west", fault.Quote(cell)).Try("write E or W, or a number with its sign")
	case !strings.Contains(sides, side):
		return 0, p.Errorf(w.Line, "%s is no %s", fault.Quote(cell), role.Name).Use("if the columns are swapped", p.swapped())
	}
	return x, nil
}

var compass = func() *lex.Pattern {
	const side, number = `(N|S|E|W|O|NORTH|SOUTH|EAST|WEST)?`, `(\d+(?:[.,]\d+)?)`
	return lex.NewPattern(`^` + side + `\s*([-+−]?)` + number + `(?:\s*(?:[°º˚D:]|DEG)|\b)\s*(?:` + number + `(?:\s*['′’´M:]|\b)\s*(?:` + number + `\s*(?:["″”]|''|′′|’’)?)?)?\s*` + side + `\.?$`)
}()

// parseCompass reads degrees as in 60° N, W 1.5 or 59°54'48"N. The side is a letter, or "".
func parseCompass(cell string) (degrees float64, side string, ok bool) {
	text := strings.ToUpper(strings.ReplaceAll(cell, "\u00a0", " "))
	if last := len(text) - 1; last > 0 && lex.IsDigits(text[last-1:last]) && strings.ContainsAny(text[last:], "NSEWO") {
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
		x, err := lex.ParseNumber(strings.Replace(parts[3+i], ",", ".", 1))
		if err != nil || fraction || i > 0 && x > 60 {
			return 0, "", false
		}
		degrees, fraction = degrees+x/per, !lex.IsDigits(parts[3+i])
	}
	side = parts[1] + parts[6]
	side = side[:min(len(side), 1)]
	if (parts[2] == "" || parts[2] == "+") && side != "S" && side != "W" {
		return degrees, side, true
	}
	return -degrees, side, side != "N" && side != "E"
}

// IsCoordinate reports whether a cell is a number, or degrees with their side.
func IsCoordinate(cell string) bool {
	if lex.IsNumber(cell) {
		return true
	}
	_, _, ok := parseCompass(cell)
	return ok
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

// Extent returns the longer side of the box around the points, of which there must be one.
func Extent(points ...[]Point) float64 {
	box := boxOf(points...)
	return max(box.Right()-box.Left(), box.Top()-box.Bottom())
}

// checkDegrees asks if x and y look like degrees and the radius like metres, and notes if only the first holds.
func (p *placeTable) checkDegrees(g *draft.Geometry) error {
	const (
		fewestMetres = 100 // A radius in degrees is never so large.
		gpsDecimals  = 4   // place a point within some metres
	)
	x, y, reach := p.Column(draft.X), p.Column(draft.Y), p.d.Reach
	if g.Geographic || g.System != nil || p.isShaped() || p.d.CRS != "" || p.Options.Names(planar...) || slices.ContainsFunc(g.Demand, notDegrees) || lex.HeaderUnit(p.Title(x)) != "" || len(g.Demand) < 2 {
		return nil
	}
	decimals := 0
	for w := range p.Look(table.SurveyRows) {
		if at := strings.LastIndexAny(w.Cell(x), ".,"); at >= 0 {
			decimals = max(decimals, len(w.Cell(x))-at-1)
		}
	}
	width, first := Extent(g.Demand), g.Demand[0]
	surveyed := decimals >= gpsDecimals && max(math.Abs(first.X), math.Abs(first.Y)) > 2*width // a region, far from the origin
	tooFar := func(radius float64) bool {
		return radius >= width && (surveyed || decimals > 0 && radius >= fewestMetres)
	}
	const ifDegrees = "if they are longitude and latitude"
	asDegrees := p.AsAll(geographic, table.Columns{draft.Lat: y, draft.Lon: x})
	switch {
	case reach.Fixed() && (reach.Unit != "" || tooFar(reach.Radius)):
		return p.Errorf(p.Header.Line, "%s and %s look like degrees, and %s does not", p.Heading(x), p.Heading(y), reach.By).Use(ifDegrees, asDegrees).
			Try("if they are in the unit of %s, use %s %s", reach.By, p.AsAll(planar, table.Columns{draft.X: x, draft.Y: y}), reach.As(lex.FormatNumber(reach.Radius)))
	case slices.ContainsFunc(g.Radii, tooFar):
		return p.Errorf(p.Header.Line, "%s and %s look like degrees, and the sites' radii do not", p.Heading(x), p.Heading(y)).
			Use(ifDegrees, option.CRS.Is("EPSG:4326")).Use("if they are not", option.CRS.Is(Plane))
	case surveyed:
		p.Notef(p.Header.Line, "%s and %s were taken for a plane", p.Heading(x), p.Heading(y)).Use(ifDegrees, asDegrees)
	}
	return nil
}
