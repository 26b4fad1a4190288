package spatial

import "math"

// Distances returns the function that measures from a place of one list to a place of the
// other, in metres along a great circle if they are on the Earth. An [Index] with that
// distance as its radius has the one in reach of the other.
func Distances[P Place](from, to []P, onEarth bool) func(i, j int) float64 {
	if !onEarth {
		return func(i, j int) float64 {
			a, b := struct{ X, Y float64 }(from[i]), struct{ X, Y float64 }(to[j])
			return hypot(a.X-b.X, a.Y-b.Y)
		}
	}
	a, b := vectorsOf(from, onEarth), vectorsOf(to, onEarth)
	return func(i, j int) float64 { return alongEarth(a[i], b[j]) }
}

func vectorsOf[P Place](places []P, onEarth bool) []Vector {
	all, locate := make([]Vector, len(places)), inPlane
	if onEarth {
		locate = onSphere
	}
	for i, p := range places {
		place := struct{ X, Y float64 }(p)
		all[i] = locate(place.X, place.Y)
	}
	return all
}

func alongEarth(a, b Vector) float64 {
	const upwards = 1 + 4e-15 // past the rounding of the way to the arc, and of the way back to a chord
	return Arc(math.Sqrt(squared(&a, &b))) * upwards
}

// squared returns the square of the distance in a straight line.
func squared(a, b *Vector) float64 {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

// hypot equals [length] in the plane, at a small part of its cost. It corrects the plain
// root by a step of Newton's method, whose residual it works out in twice the precision.
func hypot(x, y float64) float64 {
	x, y = max(math.Abs(x), math.Abs(y)), min(math.Abs(x), math.Abs(y))
	xx, xRest := square(x)
	yy, yRest := square(y)
	sum := xx + yy
	if y == 0 || sum == 0 {
		return x
	}
	root := math.Sqrt(sum)
	rr, rootRest := square(root)
	return root + ((sum-rr)+((yy-(sum-xx))+xRest+yRest-rootRest))/float64(2*root)
}

// square returns x*x rounded, and exactly what the rounding lost, by Dekker's method.
func square(x float64) (rounded, rest float64) {
	const splitter = 1<<27 + 1
	scaled := float64(x * splitter)
	high := scaled - (scaled - x)
	low := x - high
	rounded = float64(x * x)
	return rounded, float64(high*high) - rounded + float64(2*high*low) + float64(low*low)
}

// Arc returns the metres along a great circle between places that are so many apart in a straight line.
func Arc(chord float64) float64 { return 2 * EarthRadius * asin(min(chord/(2*EarthRadius), 1)) }

// asin takes x from 0 to 1.
func asin(x float64) float64 {
	if x > 0.5 { // Beyond this, the series is slow.
		return math.Pi/2 - float64(2*asin(math.Sqrt((1-x)/2)))
	}
	tail := 0.0
	for n, term := 1.0, x; term > 1e-18*x; n += 2 {
		term = term * (x * x) * (n * n) / ((n + 1) * (n + 2))
		tail += term
	}
	return x + tail
}
