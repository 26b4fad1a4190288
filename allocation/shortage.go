package allocation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/problem"
)

// A Cause says why too little is served.
type Cause int

// The causes.
const (
	// OutOfReach is for places that no allowed site reaches.
	OutOfReach Cause = iota
	// TooLittleCapacity is for places that weigh more than all the sites that reach them hold.
	TooLittleCapacity
	// LimitTooSmall is for a limit within which the sites hold too little, wherever they are.
	LimitTooSmall
	// NoChoice says that every choice within the limit and the rules falls short.
	NoChoice
	// NoneFound says that every choice that was tried falls short, which proves nothing.
	NoneFound
)

// A ShortageError says how much of what must be served is not, and where. Unless its cause is
// NoneFound, it matches [problem.ErrInfeasible].
type ShortageError struct {
	Cause Cause
	// Missing is the weight that is lacking of what is Needed. Under NoChoice and NoneFound, it is that of the best choice that was found.
	Needed, Missing float64
	// Places are those among which it is missing, the heaviest first; none under LimitTooSmall.
	Places []problem.Element
	// Sites are those that reach them under TooLittleCapacity, and those of the best choice under NoChoice and NoneFound.
	Sites []problem.Set

	p *Problem
}

// Is lets errors.Is tell a proof.
func (e *ShortageError) Is(target error) bool {
	return target == problem.ErrInfeasible && e.Cause != NoneFound
}

func (e *ShortageError) Error() string {
	q, weight, capacity := e.p.question, int64(0), int64(0)
	for _, place := range e.Places {
		weight += q.Problem.Weight(place)
	}
	places, weighs := listed(e.Places, "place", q.Problem.ElementName), q.Problem.WeightScale().Format(weight)
	missing := fmt.Sprintf("%s of the %s to be served", plain(e.Missing), plain(e.Needed))
	switch e.Cause {
	case OutOfReach:
		return fmt.Sprintf("no site is in reach for %s: no allowed site reaches %s, with a weight of %s", missing, places, weighs)
	case TooLittleCapacity:
		for _, s := range e.Sites {
			capacity += e.p.model.Capacities[s]
		}
		return fmt.Sprintf("capacity is missing for %s: there is a weight of %s at %s, but a capacity of only %s in reach, at %s",
			missing, weighs, places, plain(e.p.weight(capacity)), listed(e.Sites, "site", q.Problem.SetName))
	case LimitTooSmall:
		return fmt.Sprintf("capacity is missing for at least %s: with %s, even the largest sites hold no more than the rest", missing, e.p.sayLimit())
	case NoChoice:
		return fmt.Sprintf("no choice with %s serves enough: the best that was found leaves out %s, at %s", e.p.sayLimit(), missing, places)
	}
	return fmt.Sprintf("no choice with %s was found that serves enough, though there may be one: the best leaves out %s, at %s", e.p.sayLimit(), missing, places)
}

func (p *Problem) sayLimit() string {
	q, text := p.question, p.question.Problem.Limit().String()
	if k, ok := q.Problem.Limit().K(); q.Goal == CheapestSites && ok {
		text = problem.AtMost(k).String()
	} else if q.Goal.IsCover() {
		text = "any number of sites"
	}
	if !q.Problem.Rules().IsZero() {
		text += " under the rules"
	}
	return text
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// listed counts things, and names the first few.
func listed[ID any](ids []ID, noun string, name func(ID) string) string {
	const most = 8
	var names []string
	for _, id := range ids[:min(len(ids), most)] {
		names = append(names, name(id))
	}
	if len(ids) > most {
		names = append(names, "...")
	}
	if len(ids) == 0 {
		return "no " + noun
	} else if len(ids) > 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s (%s)", len(ids), noun, strings.Join(names, ", "))
}

// Check returns a [*ShortageError] if a simple count shows that what must be served cannot be. [Solve] calls it.
func (p *Problem) Check() error { return p.short }

func (p *Problem) findShortage() error {
	m := p.model
	if p.question.Goal == MostServed {
		return nil
	}
	var places []int32
	var buf []network.Link
	lost := int64(0)
	for place, weight := range p.net.Weights {
		if len(m.Usable) == 0 || p.net.IsListed() && len(p.net.Nearest(int32(place), 1, &buf)) == 0 {
			places, lost = append(places, int32(place)), lost+weight
		}
	}
	if lost > m.Spare {
		return p.shortage(OutOfReach, lost, places, nil)
	} else if m.Capacities == nil {
		return nil
	}
	if !p.question.All || !p.question.Goal.IsCover() {
		if all := p.withAllSites(); all.Unserved() > m.Spare {
			places, sites := all.Short()
			slices.Sort(sites)
			return p.shortage(TooLittleCapacity, all.Unserved(), places, sites)
		}
	}
	return p.findSmallLimit()
}

func (p *Problem) findSmallLimit() error {
	if m := p.model; m.Capacities != nil && p.question.Goal != MostServed {
		if lost := p.net.Total - p.mostCapacity(); lost > m.Spare {
			return p.shortage(LimitTooSmall, lost, nil, nil)
		}
	}
	return nil
}

// mostCapacity returns a bound on what the sites within the limit hold together.
func (p *Problem) mostCapacity() int64 {
	m := p.model
	most := func(room int64, size func(problem.Set) int64) int64 {
		var items []network.Item[float64]
		sum := 0.0
		for _, site := range m.Usable {
			if s, capacity := problem.Set(site), float64(m.Capacities[site]); m.Rules.IsIncluded(s) || size(s) == 0 {
				sum, room = sum+capacity, room-size(s)
			} else {
				items = append(items, network.Item[float64]{Rate: capacity / float64(size(s)), Size: float64(size(s)), ID: site})
			}
		}
		whole, rest := network.Fill(items, float64(max(room, 0)))
		for _, item := range items[:whole] {
			sum += float64(m.Capacities[item.ID])
		}
		if whole < len(items) {
			sum += math.Ceil(items[whole].Rate * rest)
		}
		return int64(min(sum, float64(p.net.Total)))
	}
	bound := most(m.Rules.Budget(), m.Rules.Cost)
	if k, ok := m.Rules.Limit().K(); ok {
		bound = min(bound, most(int64(k), func(problem.Set) int64 { return 1 }))
	}
	return bound
}

func (p *Problem) shortage(cause Cause, unserved int64, places, sites []int32) error {
	m := p.model
	e := &ShortageError{Cause: cause, Needed: p.Needed(), Missing: p.weight(unserved - m.Spare), Sites: convert[problem.Set](sites), p: p}
	for _, place := range places {
		e.Places = append(e.Places, problem.Element(p.net.Elements[place]))
	}
	slices.SortFunc(e.Places, func(a, b problem.Element) int {
		return cmp.Or(cmp.Compare(m.Rules.Weight(b), m.Rules.Weight(a)), cmp.Compare(a, b))
	})
	return e
}

// convert never returns nil.
func convert[To, From ~int32 | ~int](ids []From) []To {
	converted := make([]To, len(ids))
	for i, id := range ids {
		converted[i] = To(id)
	}
	return converted
}
