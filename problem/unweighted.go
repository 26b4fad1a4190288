package problem

import "slices"

// Unweighted returns the problem whose full covers are those of everything that can be covered. They have
// all the value that there is, and cover even an element that weighs nothing, once. They need no
// further cover, and no nearer band, that would add nothing.
func (p *Problem) Unweighted() *Problem {
	weights, n := make([]int64, p.NumElements()), p.Plain().NumElements()
	for e, last := 0, p.LastBand(); e < len(weights); e++ {
		if e/n == last || p.Weight(Element(e)) > 0 {
			weights[e] = 1
		}
	}
	return p.Reweighted(weights)
}

// LastBand returns the number, from 0, of the outermost band whose share is above zero; 0 without bands.
func (p *Problem) LastBand() int {
	bands := p.rules.Bands
	if i := slices.IndexFunc(bands, func(band Band) bool { return band.Share == 0 }); i >= 0 {
		bands = bands[:i]
	}
	return max(len(bands)-1, 0)
}
