package tune

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/grasp/grasp/compare"
)

// A tuner holds one race after another. All that it does follows from its seed and from the
// values of the runs, so a tuning that is begun again asks for the same runs, and resumes.
type tuner struct {
	space     *space
	session   *compare.Session
	instances []compare.Instance
	rng       *rand.Rand
	report    func(runs int)

	maxRuns, runs int
	firstSeed     uint64
	blocks        []block
	order         []int // of the instances, for the blocks that are still to come in this round
	tried         map[compare.Algorithm]*candidate
	elites        []*candidate // the best first
	races         []Race
	deviation     float64 // of a new candidate from its parent, as a share of each range
}

// A block is an instance with a seed. Candidates are compared within blocks.
type block struct {
	instance string
	seed     uint64
}

// A candidate is an algorithm in the races.
type candidate struct {
	compare.Algorithm
	point  point
	scores map[int]float64 // by block; more is better
	// placed is false for a default that lies nowhere in the ranges. Its point has only its specs.
	placed bool
	// beaten says that a test has dropped it. One that only lost its place among the elites may be drawn again.
	beaten bool
}

const (
	// runsForAll are the runs for each algorithm from which one race is held among them all.
	runsForAll = 3 * firstTest
	// runsPerRace are about the fewest with which a race can judge more than a handful.
	runsPerRace = 70
	// finalOneIn is the share of the runs that is kept for a last race among the elites, since
	// the leader of many has often just been lucky.
	finalOneIn = 10
	// firstDeviation lets the first children of an elite reach most of a range.
	firstDeviation = 0.3
	// firstJumpOneIn is how seldom a child at first takes another spec than its parent's.
	firstJumpOneIn = 5
	// leastDeviation keeps late races from comparing candidates that no test could tell apart.
	leastDeviation = 0.03
	// drawsPerCandidate is how often to draw before taking it that nothing new is left nearby.
	drawsPerCandidate = 50
)

// planned is both the most races that share the runs, and of the elites that each
// leaves: two more than the binary logarithm of the number of parameters, as in irace.
func (t *tuner) planned() int { return 1 + bits.Len(uint(t.space.dimensions())) }

func (t *tuner) run(ctx context.Context, untuned compare.Algorithm) error {
	t.tried, t.deviation = make(map[compare.Algorithm]*candidate), firstDeviation
	if size := t.space.size(); size*runsForAll <= float64(t.maxRuns) {
		return t.race(ctx, t.firstField(untuned, int(size)+1), t.maxRuns, true)
	}
	races := min(t.planned(), max(t.maxRuns/runsPerRace, 2))
	for number := 1; ; number++ {
		left := t.maxRuns - t.runs
		spare := max(left-t.maxRuns/finalOneIn, 0)
		budget := max(spare/max(races-number+1, 1), min(spare, LeastRuns))
		var field []*candidate
		if number == 1 {
			field = t.firstField(untuned, max(t.room(number, budget), 2))
		} else {
			field = t.nextField(t.room(number, budget), number)
		}
		last := len(field) == len(t.elites) // Nothing new is left, or there are no runs for it.
		if last {
			budget = left
		}
		if len(field) < 2 && number > 1 || budget < len(field) {
			return nil
		}
		if err := t.race(ctx, field, budget, last); err != nil || last {
			return err
		}
	}
}

// room returns how many new candidates a race can judge. Each will have some runs before the
// first test, more in later races, and no fewer than the elites that it must catch up with.
func (t *tuner) room(number, budget int) int {
	const mostExtra = 5
	each := firstTest + min(number, mostExtra)
	stored := 0
	for _, c := range t.elites {
		stored += len(c.scores)
	}
	if len(t.elites) > 0 {
		each = max(each, len(t.elites[0].scores)+1)
	}
	return max((budget+stored)/each-len(t.elites), 0)
}

// firstField spreads up to n candidates over the whole space. The default is the first of
// them, so that the races can end on it.
func (t *tuner) firstField(untuned compare.Algorithm, n int) []*candidate {
	field := []*candidate{{Algorithm: untuned, point: t.space.middle(), scores: make(map[int]float64)}}
	t.tried[untuned] = field[0]
	for round := 0; round < drawsPerCandidate && len(field) < n; round++ { // The later rounds make up for repeats.
		for _, p := range t.space.spread(n-1, t.rng) {
			if len(field) < n {
				field = t.enter(field, p)
			}
		}
	}
	return field
}

// nextField adds up to n candidates to the elites, each near one of them. A better elite has
// more. They lie closer with each race, as if the last ones had each taken their share of the space.
func (t *tuner) nextField(n, number int) []*candidate {
	field := slices.Clone(t.elites)
	t.deviation = max(t.deviation/power(float64(max(n, 1)), 1/float64(t.space.dimensions()+1)), leastDeviation)
	jump := 1 / float64(firstJumpOneIn+number-2)
	for draws := 0; len(field) < len(t.elites)+n && draws < n*drawsPerCandidate; draws++ {
		parent := t.elites[byRank(len(t.elites), t.rng)]
		// Where all nearby has been tried, look ever further.
		further := float64(draws) / float64(n*drawsPerCandidate)
		deviation := max(t.deviation, further)
		if !parent.placed {
			deviation = firstDeviation
		}
		field = t.enter(field, t.space.near(parent.point, deviation, max(jump, further/2), t.rng))
	}
	return field
}

// enter adds the candidate at a point to the field, unless it is there, beaten or not allowed.
func (t *tuner) enter(field []*candidate, p point) []*candidate {
	a, err := t.space.at(p)
	if err != nil {
		return field
	}
	c := t.tried[a]
	if c == nil {
		c = &candidate{Algorithm: a, scores: make(map[int]float64)}
		t.tried[a] = c
	}
	if !c.placed {
		c.point, c.placed = p, true
	}
	if c.beaten || slices.Contains(field, c) {
		return field
	}
	return append(field, c)
}

// byRank draws from 0 to n-1, with the odds n to 1.
func byRank(n int, rng *rand.Rand) (i int) {
	for lot := rng.IntN(n * (n + 1) / 2); lot >= n-i; i++ {
		lot -= n - i
	}
	return i
}

// newBlock returns the number of a block that no candidate has seen. The instances come in a
// random order, and each comes once before any comes again.
func (t *tuner) newBlock() int {
	if len(t.order) == 0 {
		t.order = t.rng.Perm(len(t.instances))
	}
	t.blocks, t.order = append(t.blocks, block{t.instances[t.order[0]].Name, t.firstSeed + uint64(len(t.blocks))}), t.order[1:]
	return len(t.blocks) - 1
}

// evaluate gives the candidates their scores on the blocks. All runs go out at once.
func (t *tuner) evaluate(ctx context.Context, field []*candidate, blocks []int) error {
	type slot struct {
		candidate *candidate
		block     int
	}
	var slots []slot
	var trials []compare.Trial
	for _, b := range blocks {
		for _, c := range field {
			if _, known := c.scores[b]; !known {
				slots = append(slots, slot{c, b})
				trials = append(trials, compare.Trial{Instance: t.blocks[b].instance, Algorithm: c.Algorithm, Seed: t.blocks[b].seed})
			}
		}
	}
	records, err := t.session.Do(ctx, trials, func(done, _ int) { t.report(t.runs + done) })
	for i, r := range records {
		if r.Minimize {
			r.Value = -r.Value
		}
		slots[i].candidate.scores[slots[i].block] = r.Value
	}
	t.runs += len(records)
	return err
}
