package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// splitIntoBands makes an element for each band of each element, the innermost bands first.
// It weighs what that band's share adds to the next one's, and the sets within the band cover it.
func (m *model) splitIntoBands() error {
	bands, distance, whole := m.rules.Bands, m.rules.Distance, m.plain
	shares := make([]float64, len(bands))
	for i, band := range bands {
		if err := checkAmount(band.Radius); err != nil {
			return fmt.Errorf("the radius of band %d %w", i+1, err)
		}
		if shares[i] = band.Share; i > 0 && band.Radius <= bands[i-1].Radius {
			return fmt.Errorf("bands must go outwards, but a radius of %g follows %g", band.Radius, bands[i-1].Radius)
		}
	}
	n := len(whole.weights.units)
	switch err := checkFalling("share", shares); {
	case err != nil:
		return err
	case distance == nil:
		return errors.New("bands need the distances between sets and elements")
	case len(bands) > math.MaxInt32/(1+max(n, len(whole.members.items))):
		return fmt.Errorf("%d bands make more than the %d memberships that a problem holds", len(bands), math.MaxInt32)
	}
	product, err := newProducts(whole.weights, float64(whole.weights.total), shares)
	if err != nil {
		return err
	}
	weights := make([]int64, 0, n*len(bands))
	for i := range bands {
		for _, weight := range whole.weights.units {
			weights = append(weights, product.of(weight, i)-product.of(weight, i+1))
		}
	}
	m.weights, m.members = newAmounts(weights, product.scale), lists[Element]{starts: make([]int32, 1, len(m.roles)+1)}
	m.weights.rounded = product.rounded
	var distances []float64
	for s := range len(m.roles) {
		members := whole.members.at(s)
		distances = slices.Grow(distances[:0], len(members))
		for _, e := range members {
			distances = append(distances, distance(Set(s), e))
		}
		for i, band := range bands {
			for j, e := range members {
				if distances[j] <= band.Radius {
					m.members.items = append(m.members.items, Element(i*n)+e)
				}
			}
		}
		m.members.close()
	}
	m.index()
	return nil
}
