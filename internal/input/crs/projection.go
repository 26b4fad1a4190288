package crs

// The formulas are those of Snyder, Map Projections: A Working Manual (1987), and for the
// transverse Mercator Krüger's series to the third order.

import (
	"cmp"
	"math"
	"math/cmplx"
	"strings"
)

const degree = math.Pi / 180

// A parameter of a projection is in degrees or in metres.
type parameter int

const (
	easting parameter = iota
	northing
	meridian // from Greenwich; of a geographic system, its prime meridian
	origin   // its latitude
	firstParallel
	secondParallel
	azimuth
	skew // of the grid against the azimuth's line
	scale
)

type parameters map[parameter]float64

// A projection maps radians, with the longitude from the central meridian, to a plane
// whose unit is the Earth's equatorial radius.
type projection interface {
	forward(lon, lat float64) (x, y float64)
	inverse(x, y float64) (lon, lat float64)
}

const webMercator = "popularvisualisationpseudomercator"

// newProjection returns one name for all the spellings of a method, and its projection if we have it.
// Of another method it brings the parameters into one form.
func newProjection(method string, e ellipsoid, p parameters) (string, projection) {
	lat0, lat1, lat2 := p[origin]*degree, p[firstParallel]*degree, p[secondParallel]*degree
	if _, given := p[firstParallel]; !given {
		lat1 = lat0
	}
	if _, given := p[secondParallel]; !given {
		lat2 = lat1
	}
	switch method {
	case "transversemercator", "gausskruger", "transversemercatorsouthorientated", "transversemercator3d", "transversemercatorcomplex":
		return "transversemercator", newTransverse(e, lat0, p[scale])
	case webMercator, "mercatorauxiliarysphere":
		return webMercator, mercator{ellipsoid{}, 1}
	case "mercator", "mercator1sp", "mercator2sp", "mercatorvarianta", "mercatorvariantb":
		return "mercator", mercator{e, p[scale] * e.parallel(lat1)}
	case "lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp", "lambertconicconformal1sp", "lambertconicconformal2sp",
		"lambertconicconformal2spmichigan":
		return "lambertconformalconic", newConformalConic(e, lat0, lat1, lat2, p[scale])
	case "albers", "albersconicequalarea", "albersequalarea":
		return "albers", newAlbers(e, lat0, lat1, lat2)
	case "lambertazimuthalequalarea", "lambertazimuthalequalareaspherical":
		return "lambertazimuthalequalarea", newAzimuthal(e, lat0)
	}
	method = cmp.Or(methodSpellings[method], method)
	switch {
	case strings.HasPrefix(method, "hotine"):
		p[azimuth], p[skew] = math.Remainder(p[azimuth], 360), math.Remainder(cmp.Or(p[skew], p[azimuth]), 360)
	case method == "polarstereographic" || method == "stereographic" && math.Abs(p[origin]) == 90:
		method, p[origin], p[firstParallel] = "polarstereographic", cmp.Or(p[firstParallel], p[origin]), 0
	case method == "bonne":
		p[origin], p[firstParallel] = cmp.Or(p[firstParallel], p[origin]), 0
	case method == "behrmann":
		method, p[firstParallel] = "cylindricalequalarea", 30
	case method == "krovak":
		p[skew] = 0 // The axes say the same.
	}
	return method, nil
}

// methodSpellings has one name for the methods that we do not compute, and that dialects spell differently.
var methodSpellings = map[string]string{
	"doublestereographic":                       "obliquestereographic",
	"hotineobliquemercatorazimuthcenter":        "hotineobliquemercatorvariantb",
	"rectifiedskeworthomorphiccenter":           "hotineobliquemercatorvariantb",
	"hotineobliquemercator":                     "hotineobliquemercatorvarianta",
	"hotineobliquemercatorazimuthnaturalorigin": "hotineobliquemercatorvarianta",
	"rectifiedskeworthomorphicnaturalorigin":    "hotineobliquemercatorvarianta",
	"krovaknorthorientated":                     "krovak",
	"cassini":                                   "cassinisoldner",
	"igacplanocartesiano":                       "colombiaurban",
	"americanpolyconic":                         "polyconic",
	"polarstereographicvarianta":                "polarstereographic",
	"polarstereographicvariantb":                "polarstereographic",
	"stereographicnorthpole":                    "polarstereographic",
	"stereographicsouthpole":                    "polarstereographic",
	"equirectangular":                           "equidistantcylindrical",
	"equidistantcylindricalspherical":           "equidistantcylindrical",
	"equidistantcylindricalellipsoidal":         "equidistantcylindrical",
	"orthographicspherical":                     "orthographic",
	"vandergrinteni":                            "vandergrinten",
	"platecarree":                               "equidistantcylindrical",
	"lambertcylindricalequalarea":               "cylindricalequalarea",
	"lambertcylindricalequalareaspherical":      "cylindricalequalarea",
	"modifiedazimuthalequidistant":              "azimuthalequidistant",
	"lambertconicconformal2spbelgium":           "lambertconformalconic2spbelgium",
	"tunisiamappinggrid":                        "tunisiamininggrid",
}

// An ellipsoid has an equatorial radius in metres, and an eccentricity.
type ellipsoid struct{ a, e float64 }

func newEllipsoid(a, inverseFlattening float64) ellipsoid {
	if inverseFlattening == 0 {
		return ellipsoid{a: a}
	}
	f := 1 / inverseFlattening
	return ellipsoid{a, math.Sqrt(f * (2 - f))}
}

// squash is the term 1 - e² sin² of most formulas.
func (e ellipsoid) squash(lat float64) float64 {
	es := e.e * math.Sin(lat)
	return 1 - es*es
}

// parallel returns the radius of a circle of latitude.
func (e ellipsoid) parallel(lat float64) float64 { return math.Cos(lat) / math.Sqrt(e.squash(lat)) }

// step returns the metres of a short way.
func (e ellipsoid) step(lat, east, north float64) float64 {
	return e.a * math.Hypot(east*e.parallel(lat), north*(1-e.e*e.e)/math.Pow(e.squash(lat), 1.5))
}

// isometric returns the northing of Mercator's map.
func (e ellipsoid) isometric(lat float64) float64 {
	return math.Asinh(math.Tan(lat)) - e.e*math.Atanh(e.e*math.Sin(lat))
}

// latitudeRounds are enough for a micrometre, since each gains more than two digits.
const latitudeRounds = 6

func (e ellipsoid) fromIsometric(y float64) float64 {
	spherical := y
	for i := 0; i < latitudeRounds && e.e > 0; i++ {
		spherical = y + e.e*math.Atanh(e.e*math.Tanh(spherical))
	}
	return math.Atan(math.Sinh(spherical))
}

// zone returns Snyder's q, which goes with the area between the equator and a latitude.
func (e ellipsoid) zone(lat float64) float64 { return math.Sin(lat) * e.zoneBySine(math.Sin(lat)) }

func (e ellipsoid) zoneBySine(sin float64) float64 {
	es, ratio := e.e*sin, 1.0
	if es != 0 {
		ratio = math.Atanh(es) / es
	}
	return (1 - e.e*e.e) * (1/(1-es*es) + ratio)
}

func (e ellipsoid) fromZone(q float64) float64 {
	sin := q / 2
	for range latitudeRounds {
		sin = q / e.zoneBySine(sin)
	}
	return math.Asin(sin)
}

type mercator struct {
	ellipsoid
	k float64
}

func (m mercator) forward(lon, lat float64) (x, y float64) { return m.k * lon, m.k * m.isometric(lat) }
func (m mercator) inverse(x, y float64) (lon, lat float64) { return x / m.k, m.fromIsometric(y / m.k) }

// transverse is the transverse Mercator, of UTM and most national grids.
type transverse struct {
	ellipsoid
	k, y0       float64
	there, back [3]float64 // the terms of the series
}

func newTransverse(e ellipsoid, lat0, k float64) transverse {
	b := math.Sqrt(1 - e.e*e.e)
	n := (1 - b) / (1 + b)
	n2, n3 := n*n, n*n*n
	t := transverse{
		ellipsoid: e, k: k * (1 + n2/4 + n2*n2/64) / (1 + n),
		there: [3]float64{n/2 - 2*n2/3 + 5*n3/16, 13*n2/48 - 3*n3/5, 61 * n3 / 240},
		back:  [3]float64{-n/2 + 2*n2/3 - 37*n3/96, -n2/48 - n3/15, -17 * n3 / 480},
	}
	_, t.y0 = t.forward(0, lat0)
	return t
}

func series(z complex128, terms [3]float64) complex128 {
	sum := z
	for i, term := range terms {
		sum += complex(term, 0) * cmplx.Sin(complex(float64(2*i+2), 0)*z)
	}
	return sum
}

func (t transverse) forward(lon, lat float64) (x, y float64) {
	tan := math.Sinh(t.isometric(lat))
	z := series(complex(math.Atan2(tan, math.Cos(lon)), math.Atanh(math.Sin(lon)/math.Hypot(1, tan))), t.there)
	return t.k * imag(z), t.k*real(z) - t.y0
}

func (t transverse) inverse(x, y float64) (lon, lat float64) {
	if y += t.y0; math.Abs(x) > t.k || math.Abs(y) > t.k*math.Pi { // The series does not hold so far out.
		return math.NaN(), math.NaN()
	}
	z := series(complex(y/t.k, x/t.k), t.back)
	return math.Atan2(math.Sinh(imag(z)), math.Cos(real(z))), t.fromIsometric(math.Atanh(math.Sin(real(z)) / math.Cosh(imag(z))))
}

// A conic draws each latitude as an arc around the apex, and narrows longitudes by n.
type conic struct {
	n, apex          float64
	radius, latitude func(float64) float64 // inverses of each other; a radius has the sign of n
}

func (c conic) forward(lon, lat float64) (x, y float64) {
	sin, cos := math.Sincos(c.n * lon)
	r := c.radius(lat)
	return r * sin, c.apex - r*cos
}

func (c conic) inverse(x, y float64) (lon, lat float64) {
	sign := math.Copysign(1, c.n)
	return math.Atan2(sign*x, sign*(c.apex-y)) / c.n, c.latitude(sign * math.Hypot(x, c.apex-y))
}

func newConformalConic(e ellipsoid, lat0, lat1, lat2, k float64) conic {
	n, y1 := math.Sin(lat1), e.isometric(lat1)
	if lat1 != lat2 {
		n = math.Log(e.parallel(lat1)/e.parallel(lat2)) / (e.isometric(lat2) - y1)
	}
	r1 := k * e.parallel(lat1) / n
	radius := func(lat float64) float64 { return r1 * math.Exp(n*(y1-e.isometric(lat))) }
	return conic{n, radius(lat0), radius, func(r float64) float64 { return e.fromIsometric(y1 - math.Log(r/r1)/n) }}
}

func newAlbers(e ellipsoid, lat0, lat1, lat2 float64) conic {
	n, m1, m2 := math.Sin(lat1), e.parallel(lat1), e.parallel(lat2)
	if lat1 != lat2 {
		n = (m1*m1 - m2*m2) / (e.zone(lat2) - e.zone(lat1))
	}
	c := m1*m1 + n*e.zone(lat1)
	radius := func(lat float64) float64 { return math.Sqrt(c-n*e.zone(lat)) / n }
	return conic{n, radius(lat0), radius, func(r float64) float64 { return e.fromZone((c - r*r*n*n) / n) }}
}

// azimuthal is Lambert's equal-area map, which Europe's statistics use. It goes by way of a sphere of the same area.
type azimuthal struct {
	ellipsoid
	pole, r    float64 // the zone up to the pole, and the sphere's radius
	sin0, cos0 float64 // of the origin's latitude on the sphere
	stretch    float64 // makes the scale true at the origin
}

func newAzimuthal(e ellipsoid, lat0 float64) azimuthal {
	z := azimuthal{ellipsoid: e, pole: e.zone(math.Pi / 2), stretch: 1}
	z.r, z.sin0 = math.Sqrt(z.pole/2), e.zone(lat0)/z.pole
	if z.cos0 = math.Sqrt(1 - z.sin0*z.sin0); z.cos0 > 0 {
		z.stretch = e.parallel(lat0) / (z.r * z.cos0)
	}
	return z
}

func (z azimuthal) forward(lon, lat float64) (x, y float64) {
	sin := z.zone(lat) / z.pole
	cos := math.Sqrt(1 - sin*sin)
	b := z.r * math.Sqrt(2/(1+z.sin0*sin+z.cos0*cos*math.Cos(lon)))
	return b * z.stretch * cos * math.Sin(lon), b / z.stretch * (z.cos0*sin - z.sin0*cos*math.Cos(lon))
}

func (z azimuthal) inverse(x, y float64) (lon, lat float64) {
	x, y = x/z.stretch, y*z.stretch
	r := cmp.Or(math.Hypot(x, y), 1e-30) // The origin has no direction.
	sin, cos := math.Sincos(2 * math.Asin(r/(2*z.r)))
	return math.Atan2(x*sin, r*z.cos0*cos-y*z.sin0*sin), z.fromZone(z.pole * (cos*z.sin0 + y*sin*z.cos0/r))
}
