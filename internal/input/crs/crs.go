// Package crs reads the coordinate system that a layer states, tells whether its grid is
// to scale, and takes its points to longitude and latitude and back.
//
// It shifts no datum. Systems whose datums are not known to agree are for GDAL to bring together.
package crs

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/grasp/grasp/internal/input/lex"
)

// A System is a coordinate system. Its points have the easting, or the longitude, first.
type System struct {
	Name      string
	Authority string // such as "EPSG", or "" if it has no code
	Code      int
	WKT       string
	// Geographic says that the coordinates are angles.
	Geographic bool
	// Unit is the size of a coordinate's unit, in metres or in degrees.
	Unit float64

	datum      string // see datumKey; "" for a site's own grid, which is not tied to the Earth
	ellipsoid  ellipsoid
	method     string // folded
	parameters parameters
	axes       axes
	projection projection // nil if the method is not one of ours
}

// axes say where a grid's first and second coordinate grow, each by a letter of the compass.
type axes string

const eastNorth axes = "en"

// fromMap returns the coordinates of a point that lies so far east and north.
func (a axes) fromMap(east, north float64) (p orb.Point) {
	for i, way := range a {
		p[i] = [...]float64{east, north, -east, -north}[strings.IndexRune("enws", way)]
	}
	return p
}

// toMap is the inverse of fromMap.
func (a axes) toMap(p orb.Point) (east, north float64) {
	e, n := a.fromMap(1, 0), a.fromMap(0, 1)
	return e[0]*p[0] + e[1]*p[1], n[0]*p[0] + n[1]*p[1]
}

// WGS84 is the longitude and latitude of GPS and of GeoJSON.
var WGS84 = &System{
	Name: "WGS 84", Authority: "EPSG", Code: 4326, WKT: definition(4326), Geographic: true, Unit: 1,
	datum: modernDatum, ellipsoid: newEllipsoid(datums[4326].a, datums[4326].flattening),
}

var codeName = lex.NewPattern(`(?i)^(?:(?:urn:(?:x-)?ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?epsg[:/](?:[\d.]*[:/])?)?(\d{1,6})$`)

// Parse reads a name such as EPSG:25832 or its URN, or a definition in well-known text:
// version 1, Esri's dialect of that, or version 2.
func Parse(text string) (*System, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	if parts := codeName.FindStringSubmatch(text); parts != nil {
		code, _ := strconv.Atoi(parts[1]) // It is a few digits.
		return ByCode(code)
	}
	if upper := strings.ToUpper(text); strings.HasSuffix(upper, "CRS84") || strings.HasSuffix(upper, "CRS84H") {
		return WGS84, nil
	}
	root, err := parseWKT(text)
	if err != nil {
		return nil, err
	}
	return root.system(text)
}

// String names the system for a message.
func (s *System) String() string {
	if s.Authority == "" {
		return s.Name
	}
	return fmt.Sprintf("%s (%s:%d)", s.Name, s.Authority, s.Code)
}

// Same reports whether a point has the same coordinates in both systems.
func (s *System) Same(other *System) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-8*max(1, math.Abs(a)) } // Files round to some ten digits.
	if !s.SharesDatum(other) || s.Geographic != other.Geographic || !near(s.Unit, other.Unit) || s.method != other.method || s.axes != other.axes {
		return false
	}
	if s.projection != nil {
		return s.projectsLike(other)
	}
	for p := range scale + 1 { // One that is not given is 0.
		if !near(s.parameters[p], other.parameters[p]) {
			return false
		}
	}
	return true
}

// projectsLike tries points around the middle of the map, since many sets of parameters give one projection.
func (s *System) projectsLike(other *System) bool {
	const tolerance, farthestLatitude = 0.1, 80 // metres; degrees
	lat := max(-farthestLatitude, min(cmp.Or(s.parameters[firstParallel], s.parameters[origin]), farthestLatitude))
	for _, step := range []orb.Point{{0, 0}, {2, 1}, {-1, -2}} {
		at := orb.Point{s.parameters[meridian] + step[0], lat + step[1]}
		if p, q := s.FromDegrees(at), other.FromDegrees(at); !(math.Hypot(p[0]-q[0], p[1]-q[1])*s.Unit <= tolerance) {
			return false
		}
	}
	return true
}

// SharesDatum reports whether longitude and latitude mean the same in both, within about two metres.
func (s *System) SharesDatum(other *System) bool {
	const tolerance = 2 // metres; it tells apart datums that a file only calls unknown
	return s.datum == other.datum && (s.datum == modernDatum || math.Abs(s.ellipsoid.a-other.ellipsoid.a) < tolerance)
}

// InDegrees reports whether the coordinates are degrees from Greenwich as they stand.
func (s *System) InDegrees() bool { return s.Geographic && s.Unit == 1 && s.parameters[meridian] == 0 }

// HasDegrees reports whether [System.ToDegrees] and [System.FromDegrees] can be called.
func (s *System) HasDegrees() bool { return s.Geographic || s.projection != nil }

// ToDegrees returns the longitude from Greenwich and the latitude. They are NaN or out of range for a
// point that is not on the map. A projection's are rounded to a tenth of a millimetre, far
// above the digits in which the sines and logarithms of CPUs differ.
func (s *System) ToDegrees(p orb.Point) orb.Point {
	if s.Geographic {
		return orb.Point{float64(p[0]*s.Unit) + s.parameters[meridian], p[1] * s.Unit}
	}
	lon, lat := s.unproject(p)
	round := func(degrees float64) float64 { return math.Round(degrees*1e9) / 1e9 }
	return orb.Point{round(math.Remainder(lon/degree+s.parameters[meridian], 360)), round(lat / degree)}
}

// unproject returns radians, with the longitude from the central meridian.
func (s *System) unproject(p orb.Point) (lon, lat float64) {
	x, y := s.axes.toMap(orb.Point{p[0]*s.Unit - s.parameters[easting], p[1]*s.Unit - s.parameters[northing]})
	return s.projection.inverse(x/s.ellipsoid.a, y/s.ellipsoid.a)
}

// FromDegrees returns the point at a longitude and latitude.
func (s *System) FromDegrees(p orb.Point) orb.Point {
	if s.Geographic {
		return orb.Point{(p[0] - s.parameters[meridian]) / s.Unit, p[1] / s.Unit}
	}
	x, y := s.projection.forward(math.Remainder(p[0]-s.parameters[meridian], 360)*degree, p[1]*degree)
	p = s.axes.fromMap(x*s.ellipsoid.a, y*s.ellipsoid.a)
	return orb.Point{(p[0] + s.parameters[easting]) / s.Unit, (p[1] + s.parameters[northing]) / s.Unit}
}

// scaleTolerance is how far from true a grid may be and still be measured on. The sphere
// that takes its place is off by as much in most latitudes.
const scaleTolerance = 0.0025

// nationalMethods are those that we do not compute, and that are used only for grids
// of a country or a town, which are made to be to scale.
var nationalMethods = lex.NewPattern(`obliquestereographic|obliquemercator|rectifiedskew|swiss|krovak|cassini|newzealandmap|laborde|` +
	`colombiaurban|igacplano|orientated|nearconformal|belgium|^local$`)

// ToScale reports whether distances on the grid are those on the ground, throughout a box.
func (s *System) ToScale(box orb.Bound) bool {
	if s.Geographic || s.projection == nil {
		return !s.Geographic && (s.datum == "" || nationalMethods.MatchString(s.method))
	}
	const parts, stride = 4, 10 // of each side; metres
	for i := range (parts + 1) * (parts + 1) {
		p := orb.Point{box.Left() + (box.Right()-box.Left())*float64(i%(parts+1))/parts, box.Bottom() + (box.Top()-box.Bottom())*float64(i/(parts+1))/parts}
		lon, lat := s.unproject(p)
		for _, way := range [][2]float64{{1, 0}, {0, 1}, {math.Sqrt2 / 2, math.Sqrt2 / 2}} {
			toLon, toLat := s.unproject(orb.Point{p[0] + way[0]*stride/s.Unit, p[1] + way[1]*stride/s.Unit})
			if ground := s.ellipsoid.step(lat, math.Remainder(toLon-lon, 2*math.Pi), toLat-lat); !(math.Abs(ground/stride-1) <= scaleTolerance) {
				return false
			}
		}
	}
	return true
}
