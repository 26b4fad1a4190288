package tune

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/internal/solver/ranged"
)

// phases is the number of specs in an algorithm: a constructor, and a local search.
const phases = 2

// A space holds all the algorithms that may be chosen.
type space struct {
	specs [phases][]ranged.Spec
	spell func(compare.Algorithm) (compare.Algorithm, error)
}

// A point picks a spec for each phase, and a place from 0 to 1 in each of its ranges.
type point [phases]struct {
	spec   int
	places []float64
}

func newSpace(constructors, localSearches []string, spell func(compare.Algorithm) (compare.Algorithm, error)) (*space, error) {
	s := &space{spell: spell}
	if spell == nil {
		s.spell = func(a compare.Algorithm) (compare.Algorithm, error) { return a, nil }
	}
	for phase, texts := range [phases][]string{constructors, localSearches} {
		if len(texts) == 0 {
			return nil, errors.New("there must be a constructor and a local search to choose from")
		}
		for i, text := range texts {
			spec, err := ranged.Parse(text)
			if err != nil {
				return nil, err
			}
			if slices.Contains(texts[:i], text) {
				return nil, fmt.Errorf("%s is given twice", text)
			}
			s.specs[phase] = append(s.specs[phase], spec)
		}
	}
	if spell != nil {
		if err := s.probe(); err != nil {
			return nil, err
		}
	}
	if s.size() < 2 {
		return nil, errors.New("there is nothing to choose from; give a parameter a range, such as p=1..4, or give several specs")
	}
	return s, nil
}

// probe checks each spec and the ends of its ranges, and learns which ranges take fractions.
func (s *space) probe() error {
	// Parameters may depend on each other, so each value is tried beside several of the others.
	beside := []float64{0.5, 0, 1}
	var partner [phases]string // a spec that is known to be good
	var err error
	for _, first := range beside {
		for _, second := range beside {
			pair := [phases]string{s.specs[0][0].Fill(valuesAt(s.specs[0][0], first)), s.specs[1][0].Fill(valuesAt(s.specs[1][0], second))}
			if _, fault := s.algorithm(pair); fault == nil && partner[0] == "" {
				partner = pair
			} else {
				err = cmp.Or(err, fault)
			}
		}
	}
	if partner[0] == "" {
		return err
	}
	for phase, specs := range s.specs {
		for _, spec := range specs {
			try := func(change func(values []float64)) (first error) {
				for _, place := range beside {
					pair, values := partner, valuesAt(spec, place)
					change(values)
					pair[phase] = spec.Fill(values)
					_, err := s.algorithm(pair)
					if first = cmp.Or(first, err); err == nil {
						return nil
					}
				}
				return first
			}
			err := try(func([]float64) {})
			for i := range spec.Ranges {
				r := &spec.Ranges[i]
				at := func(value float64) error { return try(func(values []float64) { values[i] = value }) }
				err = cmp.Or(err, at(r.Low), at(r.High))
				r.Whole = r.Whole && (r.Low == r.High || at(r.Low+0.5) != nil)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func valuesAt(spec ranged.Spec, place float64) []float64 {
	return values(spec, slices.Repeat([]float64{place}, len(spec.Ranges)))
}

func values(spec ranged.Spec, places []float64) []float64 {
	all := make([]float64, len(places))
	for i, r := range spec.Ranges {
		all[i] = valueAt(r, places[i])
	}
	return all
}

// logSpan is the factor from which a range is searched by its logarithm: from 10 to 1,000,
// the step from 10 to 20 counts for more than that from 900 to 1,000.
const logSpan = 20

// valueAt returns the value at a place from 0 to 1. Each whole number has an equal stretch.
func valueAt(r ranged.Range, place float64) float64 {
	low, high := r.Low, r.High
	if r.Whole {
		high++
	}
	x := low + float64(place*(high-low))
	// Three digits of the value, or of the span where that is narrow, are all that a race can tell.
	digits := 3
	if r.Low > 0 && r.High >= logSpan*r.Low {
		x = low * power(high/low, place)
	} else {
		for span := high - low; 0 < span && span < math.Abs(x) && digits < 15; span *= 10 {
			digits++
		}
	}
	if r.Whole {
		x = math.Floor(x)
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return min(max(x, r.Low), r.High)
}

// power returns base to an exponent from 0 to 1. Unlike math.Pow it gives the same bits on
// every CPU: it takes a square root for each binary digit of the exponent.
func power(base, exponent float64) float64 {
	const digits = 40
	result := 1.0
	for range digits {
		if exponent >= 1 {
			result, exponent = result*base, exponent-1
		}
		base, exponent = math.Sqrt(base), 2*exponent
	}
	return result
}

func (s *space) algorithm(specs [phases]string) (compare.Algorithm, error) {
	return s.spell(compare.Algorithm{Constructor: specs[0], LocalSearch: specs[1]})
}

func (s *space) at(p point) (compare.Algorithm, error) {
	var specs [phases]string
	for phase, choice := range p {
		spec := s.specs[phase][choice.spec]
		specs[phase] = spec.Fill(values(spec, choice.places))
	}
	return s.algorithm(specs)
}

// untuned fills in what an algorithm leaves empty: the first specs without their ranges, or
// at the middle of them where a parameter has no default.
func (s *space) untuned(given compare.Algorithm) (compare.Algorithm, error) {
	first, second := s.specs[0][0], s.specs[1][0]
	if a, err := s.algorithm([phases]string{cmp.Or(given.Constructor, first.Defaults()), cmp.Or(given.LocalSearch, second.Defaults())}); err == nil {
		return a, nil
	}
	return s.algorithm([phases]string{cmp.Or(given.Constructor, first.Fill(valuesAt(first, 0.5))), cmp.Or(given.LocalSearch, second.Fill(valuesAt(second, 0.5)))})
}

func (s *space) middle() (p point) {
	for phase := range p {
		p[phase].places = slices.Repeat([]float64{0.5}, len(s.specs[phase][0].Ranges))
	}
	return p
}

// size returns the number of algorithms, which is infinite if a range has fractions.
func (s *space) size() float64 {
	size := 1.0
	for _, specs := range s.specs {
		sum := 0.0
		for _, spec := range specs {
			count := 1.0
			for _, r := range spec.Ranges {
				if !r.Whole && r.Low < r.High {
					return math.Inf(1)
				}
				count *= r.Count()
			}
			sum += count
		}
		size *= sum
	}
	return size
}

// dimensions counts the choices that one algorithm can have.
func (s *space) dimensions() (n int) {
	for _, specs := range s.specs {
		most := 0
		for _, spec := range specs {
			most = max(most, len(spec.Ranges))
		}
		if n += most; len(specs) > 1 {
			n++
		}
	}
	return max(n, 1)
}

// spread returns n points as a Latin hypercube: each spec has its share of them, and those
// of a spec divide each of its ranges evenly.
func (s *space) spread(n int, rng *rand.Rand) []point {
	points := make([]point, n)
	for phase, specs := range s.specs {
		order, turns := rng.Perm(n), rng.Perm(len(specs))
		for turn, index := range turns {
			own := order[turn*n/len(specs) : (turn+1)*n/len(specs)]
			for _, i := range own {
				points[i][phase].spec = index
			}
			for range specs[index].Ranges {
				for k, stretch := range rng.Perm(len(own)) {
					choice := &points[own[k]][phase]
					choice.places = append(choice.places, (float64(stretch)+rng.Float64())/float64(len(own)))
				}
			}
		}
	}
	return points
}

// near draws a point around p. A place moves by a normal step of the given deviation. With
// the chance of jump, a phase takes another of its specs, anywhere in its ranges.
func (s *space) near(p point, deviation, jump float64, rng *rand.Rand) point {
	for phase, specs := range s.specs {
		choice := &p[phase]
		if len(specs) > 1 && rng.Float64() < jump {
			choice.spec, choice.places = (choice.spec+1+rng.IntN(len(specs)-1))%len(specs), nil
			for range specs[choice.spec].Ranges {
				choice.places = append(choice.places, rng.Float64())
			}
			continue
		}
		choice.places = slices.Clone(choice.places)
		for i, place := range choice.places {
			// A step past an end stops there, so that the ends, which are often best, are tried.
			choice.places[i] = min(max(place+float64(deviation*normal(rng)), 0), 1)
		}
	}
	return p
}

// normal is close to a standard normal draw, and the same on every CPU.
func normal(rng *rand.Rand) float64 {
	const terms = 12 // each of variance 1/12
	sum := 0.0
	for range terms {
		sum += rng.Float64()
	}
	return sum - terms/2
}
