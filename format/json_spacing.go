package format

// This file stores a spacing in a JSON instance, by the places of the sets.

import (
	"math"
	"slices"
	"strconv"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/problem"
)

// storedPlaces are the fields "places" and "geographic" of the rules.
type storedPlaces struct {
	places     []problem.Place // by set; nil if the file has none
	geographic bool
}

func (r *reader) jsonPlaces(v source.Value) error {
	r.stored.places = slices.Repeat([]problem.Place{noPlace}, r.NumSets())
	return r.eachNamed(v, `"places"`, draft.Sets, func(s int, value source.Value) error {
		var xy []float64
		err := jsonItems("a place", &xy, jsonCoordinate)(value)
		if err == nil && len(xy) != 2 {
			return value.Errorf(`a place must be [x, y], but this has %d numbers`, len(xy))
		} else if err == nil {
			r.stored.places[s] = problem.Place{X: xy[0], Y: xy[1]}
		}
		return err
	})
}

func jsonCoordinate(v source.Value) (float64, error) {
	const largest = 1e150 // Its square is still a number.
	x, err := strconv.ParseFloat(v.Text, 64)
	if err != nil || !(math.Abs(x) <= largest) {
		return 0, v.Errorf("%s stands for a coordinate, but is none", fault.Quote(v.Text))
	}
	return x, nil
}

// spacing returns nil if the file has no places. The sets that a file beside it has added have none.
func (s storedPlaces) spacing(sets int, apart float64) *problem.Spacing {
	if s.places == nil {
		return nil
	}
	return problem.NewSpacing(append(s.places, slices.Repeat([]problem.Place{noPlace}, sets-len(s.places))...), s.geographic, apart)
}

// placeJSON returns "" for a set without a place.
func placeJSON(at problem.Place) string {
	if !Point(at).Known() {
		return ""
	}
	return "[" + strconv.FormatFloat(at.X, 'g', -1, 64) + ", " + strconv.FormatFloat(at.Y, 'g', -1, 64) + "]"
}
