package spatial

import "math"

// EarthRadius is the mean radius of the Earth, in metres.
const EarthRadius = 6_371_008.8

func onSphere(lon, lat float64) Vector {
	sinLon, cosLon := sinCos(lon)
	sinLat, cosLat := sinCos(lat)
	return Vector{EarthRadius * (cosLat * cosLon), EarthRadius * (cosLat * sinLon), EarthRadius * sinLat}
}

// chord returns the straight distance between places that are so many metres
// apart along a great circle.
func chord(metres float64) float64 {
	if metres >= math.Pi*EarthRadius {
		return math.Inf(1)
	}
	sin, _ := sinCos(metres * (90 / (math.Pi * EarthRadius)))
	return 2 * EarthRadius * sin
}

// sinCos takes degrees. It is exact at right angles, so all longitudes meet at a
// pole, and 180 is -180.
func sinCos(degrees float64) (sin, cos float64) {
	quarters := math.Round(degrees / 90)
	x := (degrees - float64(90*quarters)) * (math.Pi / 180)
	// Taylor's series by Horner's rule. For |x| <= pi/4, later terms are below 1e-20.
	sin, cos = 1, 1
	for n := 18.0; n > 0; n -= 2 {
		sin = 1 - float64(x*x*sin)/(n*(n+1))
		cos = 1 - float64(x*x*cos)/(n*(n-1))
	}
	sin *= x
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}
