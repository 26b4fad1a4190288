package siting

import (
	"container/heap"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// Tolerance is the part of a distance by which it may exceed the bound and still be optimal.
const Tolerance = 1e-6

// A prover raises a lower bound until it meets the best plan: first by the relaxation, and then by
// branch and bound on the sites, the weakest node first. It works in slices.
type prover struct {
	*ascent
	walk *walk // for the plans that nodes suggest
	node choice
	// incumbent is the best plan that is known, feasible or not.
	incumbent Answer

	current  *node // nil between nodes
	waiting  queue
	root     *node
	guide    []hint
	closed   float64 // the least bound of the nodes that were given up
	nodes    int
	stored   int // multipliers, in all nodes
	isClosed []bool
	unit     float64 // that every cost is a multiple of
	pseudo   pseudocosts
	// roundEvery is the number of nodes for each that is searched for a plan, or 0 for none.
	roundEvery int
}

// A node is a part of all plans: those that keep its decisions and its ancestors'.
type node struct {
	parent  *node
	decided []int32 // a site that is open, or the complement of one that is closed
	bound   float64
	prices  []float64 // to start from
	change  float64   // in the share of the site of its first decision
}

type queue []*node

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound < q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// objectiveFor returns what is to be bounded. While no plan serves everyone that is the cost of
// doing so, which may prove that none can.
func (m *Model) objectiveFor(best Answer) Objective {
	if m.Objective == Distance && !m.Feasible(best.Score) {
		return Cost
	}
	return m.Objective
}

func newProver(m *Model, best Answer) *prover {
	p := &prover{
		ascent: newAscent(newRelaxation(m, m.objectiveFor(best))), walk: m.newWalk(best, nil, nil), node: m.newChoice(), incumbent: best,
		root: new(node), roundEvery: 4, closed: math.Inf(1), isClosed: make([]bool, m.Net.Sites), pseudo: newPseudocosts(m.Net.Sites),
	}
	p.waiting = queue{p.root}
	unit := int64(0)
	for _, site := range m.Usable {
		for cost := p.node.costOf(site); cost != 0; {
			unit, cost = cost, unit%cost
		}
	}
	p.unit = float64(max(unit, 1))
	return p
}

// level returns the incumbent's figure. If it is not feasible, it returns one that every feasible plan is below.
func (p *prover) level() float64 {
	switch feasible := p.m.Feasible(p.incumbent.Score); {
	case p.objective == Distance:
		return p.incumbent.Distance
	case p.objective == Served && feasible:
		return float64(p.incumbent.Unserved)
	case p.objective == Served:
		return float64(p.m.Net.Total + 1)
	case feasible && p.m.Objective == Cost:
		return float64(p.incumbent.Cost)
	}
	return p.roundUp(float64(p.m.Rules.Budget() + 1))
}

func (p *prover) roundUp(bound float64) float64 {
	switch p.objective {
	case Served:
		return math.Ceil(bound)
	case Cost:
		return float64(math.Ceil(bound/p.unit) * p.unit)
	}
	return bound
}

// prunes reports whether a bound leaves no room for a better plan, and if so notes it.
func (p *prover) prunes(bound float64) bool {
	level := p.level()
	if p.objective == Distance {
		level *= 1 - 0.9*Tolerance // The rest is for the rounding of distances.
	}
	if bound = p.roundUp(bound); bound < level {
		return false
	}
	p.closed = min(p.closed, bound)
	return true
}

// lowerBound returns what no feasible plan is below.
func (p *prover) lowerBound() float64 {
	bound := min(p.closed, p.level())
	if p.current != nil {
		bound = min(bound, p.current.bound)
	}
	if len(p.waiting) > 0 {
		bound = min(bound, p.waiting[0].bound)
	}
	return p.roundUp(bound)
}

func (p *prover) isFinished() bool { return p.current == nil && len(p.waiting) == 0 }

// isOutdated reports whether a plan has been found that serves everyone, so that distances are to be bounded.
func (p *prover) isOutdated() bool { return p.objective != p.m.objectiveFor(p.incumbent) }

func (p *prover) offer(a Answer) {
	if a.Sites != nil && a.Beats(p.incumbent) {
		p.incumbent = a
		p.walk.undercut(a)
	}
}

// The root is worth many steps. A node starts near its optimum, and only has to be told from its neighbors.
const (
	rootSteps, rootPatience, rootLength = 3000, 12, 0.05
	nodeSteps, nodePatience, nodeLength = 30, 3, 0.3
	shortestStep                        = 2e-3
)

// run goes on for about so much work, or only until the root is done.
func (p *prover) run(ctx context.Context, rng *rand.Rand, work int64, onlyRoot bool) {
	p.walk.rng = rng
	spent := func() int64 { return p.work + p.walk.work() }
	for end := spent() + work; spent() < end && ctx.Err() == nil && !p.isFinished() && !p.isOutdated(); {
		n := p.current
		switch isRoot := n == p.root; {
		case n == nil && onlyRoot && p.nodes > 0:
			return
		case n == nil:
			p.enter(ctx)
			continue
		case p.prunes(n.bound):
			p.learn(n)
			p.current = nil
		case isRoot && p.steps < rootSteps && p.length > shortestStep:
			p.step(ctx, p.target(), rootPatience)
		case !isRoot && p.steps < nodeSteps:
			p.step(ctx, p.target(), nodePatience)
		default:
			p.leave(ctx, !onlyRoot)
		}
		n.bound = max(n.bound, p.bound)
	}
	if p.current == p.root {
		p.guide = p.hints()
	}
}

// target returns the bound to aim at: a little beyond what would prune.
func (p *prover) target() float64 {
	level := p.level()
	if p.objective == Cost { // While there is no plan, the level may be far off.
		level = min(level, float64(2*max(p.bound, p.unit)))
	}
	const beyond = 0.1 // of the root's gap
	return level + float64((level-p.root.bound)*beyond)
}

// enter takes up the weakest node.
func (p *prover) enter(ctx context.Context) {
	n := p.waiting[0]
	length := nodeLength
	if n == p.root {
		n.prices, length = p.firstPrices(ctx, p.incumbent), rootLength
		p.measure()
	}
	if !p.prunes(n.bound) && p.load(n) {
		if !p.begin(ctx, n.prices, length) {
			return
		}
		p.current = n
	}
	heap.Pop(&p.waiting)
	if p.nodes++; p.current != nil {
		n.bound = max(n.bound, p.bound)
	}
}

// load sets the open and the free sites of a node, and reports false if it has no plan.
func (p *prover) load(n *node) bool {
	c := &p.node
	c.adopt(nil)
	clear(p.isClosed)
	if p.objective == Cost {
		c.budget = min(int64(p.level())-1, p.m.Rules.Budget())
	}
	for ; n != nil; n = n.parent {
		for _, site := range n.decided {
			switch {
			case site < 0:
				p.isClosed[^site] = true
			case !c.fits(site):
				return false
			default:
				c.add(site)
			}
		}
	}
	p.open, p.free, p.budget = append(p.open[:0], c.Sites()...), p.free[:0], c.budget-c.cost
	for _, site := range p.listed {
		if p.isClosed[site] = p.isClosed[site] || !c.fits(site); !p.isClosed[site] {
			p.free = append(p.free, site)
		}
	}
	p.work += 4 * int64(p.m.Net.Sites)
	return p.budget >= 0 && p.canMeetQuotas()
}

func (p *prover) canMeetQuotas() bool {
	rules := p.m.Rules
	for c := range rules.Constraints() {
		least, _ := rules.Range(c)
		if least == 0 {
			continue
		}
		for _, set := range rules.Counted(c) {
			if !p.isClosed[set] || p.node.Has(int32(set)) {
				least--
			}
		}
		if least > 0 {
			return false
		}
	}
	return true
}

func (p *prover) learn(n *node) {
	if n.parent != nil && n.change > 0 {
		p.pseudo.note(n.decided[0], (min(n.bound, p.level())-n.parent.bound)/n.change)
	}
}

// leave looks for a plan in the current node, decides the sites whose margins leave no choice, and branches.
func (p *prover) leave(ctx context.Context, search bool) {
	n := p.current
	bound, ok := p.evaluate(ctx, p.best)
	if !ok {
		return
	}
	p.learn(n)
	p.current = nil
	if p.walk.guide = p.hints(); n == p.root {
		p.guide = p.walk.guide
	}
	if search && p.isSettled(ctx) || p.prunes(n.bound) {
		return
	}
	branch, best, decided := int32(None), -1.0, len(n.decided)
	for _, site := range p.free {
		if !p.exact[site] {
			p.sharpen(site, p.best) // It was not taken, so the bound stands.
		}
		switch margin := p.margin(site); {
		case !p.prunes(bound + math.Abs(margin)):
			if score := p.pseudo.score(site, p.shares[site]); score > best {
				branch, best = site, score
			}
		case margin > 0:
			n.decided = append(n.decided, site)
		default:
			n.decided = append(n.decided, ^site)
		}
	}
	if n == p.root {
		closed := map[int32]bool{}
		for _, site := range n.decided {
			closed[^site] = true
		}
		p.listed = slices.DeleteFunc(slices.Clone(p.listed), func(site int32) bool { return closed[site] })
	}
	const mostStored = 16 << 20 // multipliers: 128 MB
	prices := n.prices
	if n.prices = nil; p.stored < mostStored {
		prices, p.stored = slices.Clone(p.best), p.stored+len(p.best)
	}
	if branch == None {
		if len(n.decided) > decided || !search {
			heap.Push(&p.waiting, &node{parent: n, bound: n.bound, prices: prices})
		}
		return
	}
	heap.Push(&p.waiting, &node{n, []int32{branch}, n.bound, prices, 1 - p.shares[branch]})
	heap.Push(&p.waiting, &node{n, []int32{^branch}, n.bound, prices, p.shares[branch]})
}

// isSettled tries a plan that the node suggests, and reports whether the node has no better one than the incumbent.
func (p *prover) isSettled(ctx context.Context) bool {
	w := p.walk
	if p.roundEvery > 0 && (p.nodes < 2*p.roundEvery || p.nodes%p.roundEvery == 0) {
		w.round(ctx, 0, false)
		p.offer(w.outcome())
	}
	cost := int64(0)
	for _, site := range p.free {
		cost += p.node.costOf(site)
	}
	if cost > p.budget {
		return false
	}
	// A further site never harms, so no plan of the node is better than all its sites together, rules or not.
	w.Restore(slices.Concat(p.open, p.free))
	all := w.Answer()
	if w.Adopt(all.Sites); len(w.Sites()) == len(all.Sites) {
		p.offer(all)
	}
	switch {
	case len(p.free) == 0 || all.Short > 0 || p.objective != Served && all.Unserved > 0:
		return true
	case p.objective == Cost:
		return false
	}
	return p.prunes(float64(all.Unserved) + all.Distance)
}

// pseudocosts remember how far the bound rose for each unit by which a site's share had to change.
type pseudocosts struct {
	sites [][2]mean // to close and to open
	all   [2]mean
}

type mean struct{ sum, count float64 }

func newPseudocosts(sites int) pseudocosts { return pseudocosts{sites: make([][2]mean, sites)} }

func (p *pseudocosts) note(decision int32, rise float64) {
	site, side := decision, 1
	if decision < 0 {
		site, side = ^decision, 0
	}
	for _, m := range []*mean{&p.sites[site][side], &p.all[side]} {
		m.sum, m.count = m.sum+max(rise, 0), m.count+1
	}
}

// score returns the product of what both branches are likely to gain.
func (p *pseudocosts) score(site int32, share float64) float64 {
	score := 1.0
	for side, change := range [2]float64{share, 1 - share} {
		usual := (p.all[side].sum + 1e-9) / (p.all[side].count + 1)
		own := p.sites[site][side]
		score *= max(change, 1e-3) * (own.sum + usual) / (own.count + 1)
	}
	return score
}
