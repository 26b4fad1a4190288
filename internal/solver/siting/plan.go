package siting

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/internal/solver/network"
	"github.com/grasp/grasp/problem"
)

// A service says who is served where, once the sites are chosen.
type service interface {
	assign(sites []int32)
	// served and try are exact. The latter is for a move, in which either site may be None.
	served() (unserved int64, distance float64)
	try(out, in int32) (unserved int64, distance float64)
	// gain and loss rank sites, and may be estimates.
	gain(in int32) float64
	loss(out int32) float64
	// descend improves the choice, which was assigned last. calm says that it is a local optimum already.
	descend(ctx context.Context, c *choice, rng *rand.Rand, thorough bool)
	calm()
	// needy draws a place that is badly served. beside draws one near an open site, with another open site near that.
	needy(rng *rand.Rand) (place int32)
	beside(site int32, rng *rand.Rand) (place, other int32)
	// work counts the steps so far, each about as long as looking at a link.
	work() int64
}

// needyDraws is the most places of which the neediest is taken.
const needyDraws = 4

// A Plan is a choice of sites that knows how good it is. It is not safe for concurrent use.
type Plan struct {
	choice
	m       *Model
	service service
	current bool // The service has the sites of the choice.
	links   []network.Link
	steps   int64
}

// NewPlan returns the plan of the included sites.
func (m *Model) NewPlan() *Plan {
	p := &Plan{choice: m.newChoice(), m: m}
	if m.Capacities == nil && m.Objective == Distance {
		p.service = newMedian(m.Net)
	} else {
		p.service = newCapacitated(m)
	}
	return p
}

// serve brings the service up to date, which is put off until something is asked of it.
func (p *Plan) serve() service {
	if !p.current {
		p.service.assign(p.Sites())
		p.current = true
	}
	return p.service
}

func (p *Plan) work() int64 { return p.steps + p.service.work() }

// Move closes out and opens in, whatever the rules say. Either may be None.
func (p *Plan) Move(out, in int32) {
	p.swap(out, in)
	p.current = false
}

// Allows reports whether a move keeps the limit and the rules.
func (p *Plan) Allows(out, in int32) bool {
	switch {
	case out == None:
		return p.fits(in)
	case in == None:
		return p.Has(out) && p.canRemove(out)
	}
	return p.Has(out) && p.isCandidate(in) && p.canSwap(out, in)
}

// Restore goes to sites that are known to keep the rules.
func (p *Plan) Restore(sites []int32) {
	p.restore(sites)
	p.current = false
}

// Adopt chooses the included sites, and each of the others in turn if it fits.
func (p *Plan) Adopt(sites []int32) {
	p.adopt(sites)
	p.current = false
}

func (p *Plan) scoreOf(unserved int64, distance float64) Score {
	return Score{p.tally.Shortfall(), max(unserved-p.m.Spare, 0), distance, p.cost}
}

// Score returns the score of the plan.
func (p *Plan) Score() Score { return p.scoreOf(p.serve().served()) }

// Try returns the score after a move.
func (p *Plan) Try(out, in int32) Score {
	s := p.scoreOf(p.serve().try(out, in))
	if in != None {
		s.Cost += p.costOf(in)
		p.tally.Add(problem.Set(in))
		defer p.tally.Remove(problem.Set(in))
	}
	if out != None {
		s.Cost -= p.costOf(out)
		p.tally.Remove(problem.Set(out))
		defer p.tally.Add(problem.Set(out))
	}
	s.Short = p.tally.Shortfall()
	return s
}

// TrySwaps is Try for each open site that may give way to a candidate, which it knows by its position. There must be no capacities.
func (p *Plan) TrySwaps(in int32, found func(at int, score Score)) {
	m, ok := p.serve().(*median)
	if !ok || !p.isCandidate(in) {
		return
	}
	total := m.total - m.price(in)
	defer m.forget()
	for at, out := range p.Sites() {
		if p.canSwap(out, in) {
			score := p.scoreOf(m.split(total + m.losses[out] - m.extra[out]))
			score.Cost += p.costOf(in) - p.costOf(out)
			found(at, score)
		}
	}
}

// KeepsQuotas reports whether no quota is short.
func (p *Plan) KeepsQuotas() bool { return p.tally.Shortfall() == 0 }

// Answer returns the sites and the score.
func (p *Plan) Answer() Answer { return Answer{p.sorted(), p.Score()} }

// Improve makes moves that improve the plan, until it finds none. A cover gives way to cheaper ones, as long as a descent finds one.
func (p *Plan) Improve(ctx context.Context, rng *rand.Rand) {
	w, budget := walk{Plan: p, rng: rng}, p.budget
	w.settle(ctx, None, true)
	if p.budget = budget; w.outcome().Sites != nil {
		p.Restore(w.outcome().Sites)
	}
}

// Rearrange returns the sites after a descent that may spend no more than they cost.
func (m *Model) Rearrange(ctx context.Context, sites []int32, rng *rand.Rand) []int32 {
	p := m.NewPlan()
	p.Restore(sites)
	p.budget = p.cost
	p.descend(ctx, rng, true)
	return p.Sites()
}

func (p *Plan) descend(ctx context.Context, rng *rand.Rand, thorough bool) {
	p.serve().descend(ctx, &p.choice, rng, thorough)
}

// siteFor draws a candidate that is near a place, or returns None.
func (p *Plan) siteFor(place int32, rng *rand.Rand) int32 {
	if place == None {
		return None
	}
	most := 3
	if p.m.Objective != Distance || p.m.Net.IsListed() && rng.IntN(4) == 0 { // Any that reaches it may do.
		most = math.MaxInt32
	}
	if !p.m.Net.IsListed() {
		most = min(most, 64)
	}
	near := p.m.Net.Nearest(place, most, &p.links)
	p.steps += 100
	for i, first := 0, rng.IntN(max(len(near), 1)); i < len(near); i++ {
		if site := near[(first+i)%len(near)].To; p.isCandidate(site) {
			return site
		}
	}
	return None
}

// isDone reports whether a further site could only cost more.
func (p *Plan) isDone() bool {
	s := p.Score()
	return s.Short == 0 && s.Unserved == 0 && s.Distance == 0
}

// fill adds sites other than barred while one fits and helps: each the best for its cost of a small
// sample, as in Resende and Werneck's sample greedy. What quotas need comes first.
func (p *Plan) fill(ctx context.Context, rng *rand.Rand, barred int32) {
	const sample = 8
	var fitting []int32
	for p.cost+p.costOf(int32(p.rules.SetsByCost()[0])) <= p.budget && ctx.Err() == nil && !p.isDone() {
		fits := func(site int32) bool {
			return site != None && site != barred && p.fits(site) && (p.tally.Shortfall() == 0 || p.tally.Needs(problem.Set(site)))
		}
		fitting = fitting[:0]
		for i := 0; i < 2*sample && len(fitting) < sample && p.m.Net.Total > 0; i++ {
			if site := p.siteFor(p.serve().needy(rng), rng); fits(site) {
				fitting = append(fitting, site)
			}
		}
		best := p.bestOf(ctx, fitting)
		if best == None {
			fitting, p.steps = fitting[:0], p.steps+int64(len(p.m.Usable))
			for _, site := range p.m.Usable {
				if fits(site) {
					fitting = append(fitting, site)
				}
			}
			best = p.bestOf(ctx, fitting)
		}
		if best == None {
			return
		}
		p.Move(None, best)
	}
}

// bestOf returns the site that gains most for its cost, or None if none gains or is needed.
func (p *Plan) bestOf(ctx context.Context, sites []int32) int32 {
	best, most := int32(None), 0.0
	if p.tally.Shortfall() > 0 {
		most = -1
	}
	for _, site := range sites {
		if ctx.Err() != nil {
			break
		} else if ratio := p.serve().gain(site) / p.weightOf(site); ratio > most {
			best, most = site, ratio
		}
	}
	return best
}

// weightOf returns a cost to divide by.
func (p *Plan) weightOf(site int32) float64 { return float64(p.costOf(site)) + 1e-9 }

// spread adds sites that part the weight evenly, if there are coordinates. It takes no time to speak of.
func (p *Plan) spread() {
	if !p.rules.UnitCosts() || p.tally.Shortfall() > 0 {
		return
	}
	for _, site := range p.m.Net.Spread(int(p.budget - p.cost)) {
		if p.fits(site) {
			p.Move(None, site)
		}
	}
}

// complete spreads sites, and then adds whatever fits in a random order. It is for when time is
// up. What quotas need comes first.
func (p *Plan) complete(rng *rand.Rand) {
	if p.m.Objective == Distance {
		p.spread()
	}
	order := rng.Perm(len(p.m.Usable))
	for _, onlyNeeded := range []bool{true, false} {
		for _, i := range order {
			if site := p.m.Usable[i]; p.fits(site) && (!onlyNeeded || p.tally.Needs(problem.Set(site))) {
				p.Move(None, site)
			}
		}
	}
}

// weakest returns the accepted open site of the least loss for its cost, of so many that follow
// each other from a random one on. It returns None if none is accepted.
func (p *Plan) weakest(rng *rand.Rand, among int, accept func(int32) bool) int32 {
	sites := p.Sites()
	best, least := int32(None), math.Inf(1)
	for i, first := 0, rng.IntN(max(len(sites), 1)); i < len(sites) && among > 0; i++ {
		if site := sites[(first+i)%len(sites)]; accept(site) {
			if ratio := p.service.loss(site) / p.weightOf(site); ratio < least {
				best, least = site, ratio
			}
			among, p.steps = among-1, p.steps+4
		}
	}
	return best
}

// force opens a candidate, and closes weak sites that are in its way, if they are accepted. If that
// is not enough, the candidate stays closed.
func (p *Plan) force(in int32, rng *rand.Rand, among int, accept func(int32) bool) {
	p.service.assign(append(slices.Clip(p.Sites()), in))
	p.current = false
	for !p.fits(in) {
		full := p.fullConstraint(in)
		out := p.weakest(rng, among, func(out int32) bool {
			return accept(out) && (full < 0 || slices.Contains(p.rules.ConstraintsOn(problem.Set(out)), full)) && (p.canRemove(out) || p.canSwap(out, in))
		})
		if out == None {
			return
		} else if p.canSwap(out, in) {
			p.remove(out)
			break
		}
		p.remove(out)
	}
	p.add(in)
}

// fullConstraint returns the smallest constraint that has no room for a site, or -1.
func (p *Plan) fullConstraint(in int32) problem.Constraint {
	full := problem.Constraint(-1)
	for _, c := range p.rules.ConstraintsOn(problem.Set(in)) {
		if _, most := p.rules.Range(c); p.tally.Count(c) >= most && (full < 0 || len(p.rules.Counted(c)) < len(p.rules.Counted(full))) {
			full = c
		}
	}
	return full
}

func anySite(int32) bool { return true }

// lower sets a budget, and closes weak sites until the plan keeps it. It reports false if the rules allow none that does.
func (p *Plan) lower(budget int64, rng *rand.Rand) bool {
	for p.budget = budget; p.cost > budget; {
		p.serve()
		out := p.weakest(rng, len(p.Sites()), p.canRemove)
		if out == None { // A cheaper site may meet a quota.
			out = p.weakest(rng, 1, func(site int32) bool { return !p.rules.IsIncluded(problem.Set(site)) })
		}
		if out == None {
			return false
		}
		p.Move(out, None)
	}
	return true
}

// Trim closes the sites that the plan is as good without, the dearest and then the last first,
// unless keep accepts them.
func (p *Plan) Trim(ctx context.Context, keep func(int32) bool) {
	sites := p.sorted()
	slices.SortStableFunc(sites, func(a, b int32) int { return int(min(max(p.costOf(a)-p.costOf(b), -1), 1)) })
	score := p.Score()
	for _, site := range slices.Backward(sites) {
		if ctx.Err() != nil {
			return
		} else if !p.canRemove(site) || keep(site) || p.serve().loss(site) > float64(p.m.Spare) {
			continue
		}
		if without := p.Try(site, None); !score.beats(without) {
			p.Move(site, None)
			score = without
		}
	}
}
