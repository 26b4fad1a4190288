package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/internal/solver/spatial"
)

const (
	earthRadius = spatial.EarthRadius
	degree      = math.Pi / 180
)

// circle returns n points, counterclockwise, at the radius from a site. Longitudes
// are within 180 degrees of the site's, and so may lie past the date line.
func circle(g *format.Geometry, site format.Point, radius float64, n int) []format.Point {
	points := make([]format.Point, n)
	sinLat, cosLat := math.Sincos(site.Y * degree)
	sinArc, cosArc := math.Sincos(min(radius/earthRadius, math.Pi))
	for i := range points {
		north, east := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		if !g.Geographic {
			points[i] = format.Point{X: site.X + radius*east, Y: site.Y + radius*north}
			continue
		}
		x, y, z := cosLat*cosArc-sinLat*sinArc*north, sinArc*east, sinLat*cosArc+cosLat*sinArc*north
		points[i] = format.Point{X: site.X + math.Atan2(y, x)/degree, Y: math.Atan2(z, math.Hypot(x, y)) / degree}
	}
	return points
}

// projection returns a function from the input's coordinates to a plane. For
// longitude and latitude it is the azimuthal equidistant projection about the
// middle of the demand, in metres, which has no seam at the date line or a pole.
func projection(g *format.Geometry) func(format.Point) format.Point {
	if !g.Geographic {
		return func(p format.Point) format.Point { return p }
	}
	var x, y, z float64
	points := g.Demand
	if !slices.ContainsFunc(points, format.Point.Known) {
		points = g.Sites
	}
	for _, p := range points {
		if !p.Known() {
			continue
		}
		sinLat, cosLat := math.Sincos(p.Y * degree)
		sinLon, cosLon := math.Sincos(p.X * degree)
		x, y, z = x+cosLat*cosLon, y+cosLat*sinLon, z+sinLat
	}
	middle := math.Atan2(y, x)
	sinMiddle, cosMiddle := math.Sincos(math.Atan2(z, math.Hypot(x, y)))
	return func(p format.Point) format.Point {
		sinLat, cosLat := math.Sincos(p.Y * degree)
		sinLon, cosLon := math.Sincos(p.X*degree - middle)
		east, north := cosLat*sinLon, cosMiddle*sinLat-sinMiddle*cosLat*cosLon
		metres := earthRadius * math.Atan2(math.Hypot(east, north), sinMiddle*sinLat+cosMiddle*cosLat*cosLon)
		sin, cos := math.Sincos(math.Atan2(north, east))
		return format.Point{X: metres * cos, Y: metres * sin}
	}
}

// wrap brings a longitude into the range from -180 to 180.
func wrap(p format.Point) format.Point {
	return format.Point{X: math.Remainder(p.X, 360), Y: p.Y}
}

// area returns the outlines of what a site reaches, as RFC 7946 wants them:
// counterclockwise, and cut at the date line. It returns none for a radius that
// takes in both poles, where no outline has the area on its inside.
func area(g *format.Geometry, site format.Point, radius float64, n int) (rings [][]format.Point) {
	if !g.Geographic {
		return [][]format.Point{circle(g, site, radius, n)}
	}
	ring, arc := circle(g, wrap(site), radius, n), radius/earthRadius/degree
	switch north, south := site.Y+arc > 90, site.Y-arc < -90; {
	case north && south:
		return nil
	case north:
		return [][]format.Point{polarCap(ring, 90)}
	case south:
		ring = polarCap(ring, -90)
		slices.Reverse(ring)
		return [][]format.Point{ring}
	}
	for _, turn := range []float64{0, -360, 360} {
		part := slices.Clone(ring)
		for i := range part {
			part[i].X += turn
		}
		if part = clip(clip(part, 180), -180); len(part) >= 3 {
			rings = append(rings, part)
		}
	}
	return rings
}

// polarCap returns a ring around a pole from west to east, and closes it there.
func polarCap(ring []format.Point, pole float64) []format.Point {
	for i := range ring {
		ring[i] = wrap(ring[i])
	}
	slices.SortFunc(ring, func(a, b format.Point) int { return cmp.Compare(a.X, b.X) })
	first, last := ring[0], ring[len(ring)-1]
	first.X += 360
	edge := crossing(last, first, 180).Y
	return slices.Concat([]format.Point{{X: -180, Y: edge}}, ring, []format.Point{{X: 180, Y: edge}, {X: 180, Y: pole}, {X: -180, Y: pole}})
}

// clip returns the part of a ring that is on Greenwich's side of a meridian.
func clip(ring []format.Point, meridian float64) (part []format.Point) {
	inside := func(p format.Point) bool { return p.X/meridian < 1 }
	for i, p := range ring {
		next := ring[(i+1)%len(ring)]
		if inside(p) {
			part = append(part, p)
		}
		if inside(p) != inside(next) {
			part = append(part, crossing(p, next, meridian))
		}
	}
	return part
}

func crossing(a, b format.Point, meridian float64) format.Point {
	if a.X == b.X {
		return format.Point{X: meridian, Y: a.Y}
	}
	return format.Point{X: meridian, Y: a.Y + (b.Y-a.Y)*(meridian-a.X)/(b.X-a.X)}
}
