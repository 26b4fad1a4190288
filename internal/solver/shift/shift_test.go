package shift

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grasp/grasp/internal/rng"
	"github.com/grasp/grasp/internal/testkit"
	"github.com/grasp/grasp/problem"
)

func anySets(p *problem.Problem, n int, random *rand.Rand) (sets []problem.Set) {
	for _, set := range random.Perm(p.NumSets())[:n] {
		sets = append(sets, problem.Set(set))
	}
	slices.Sort(sets)
	return sets
}

func TestEverySearchKeepsTheValueOfARecount(t *testing.T) {
	for seed := range uint64(200) {
		random := rng.Stream(seed, 1)
		p := testkit.Map(t, 12+random.IntN(100), 0.3*random.Float64(), 1+random.IntN(12), seed)
		w := NewWalk(NewTable(p, 1+random.IntN(20)), anySets(p, int(p.Budget()), random))
		for i, search := range []func(){
			func() { w.Absorb(t.Context(), anySets(p, random.IntN(12), random), random) },
			w.Descend,
			func() { w.Anneal(t.Context(), 50, w.TypicalLoss(), 0, random) },
			func() { w.Absorb(t.Context(), anySets(p, int(p.Budget()), random), random) },
		} {
			before := w.Value()
			search()
			if got := testkit.Value(p, w.Sets()...); got != w.Value() || !testkit.Feasible(p, w.Sets()...) || i != 2 && got < before {
				t.Fatalf("seed %d, search %d: from %d to %d, but a recount gives %d", seed, i, before, w.Value(), got)
			}
		}
	}
}

func TestARowHasTheNearestSetsAndTheirExactChanges(t *testing.T) {
	p, random := testkit.Map(t, 150, 0.2, 6, 1), rng.Stream(1, 1)
	table := NewTable(p, 10)
	differing := func(a, b problem.Set) int {
		all := slices.Concat(p.Members(a), p.Members(b))
		slices.Sort(all)
		return 2*len(slices.Compact(all)) - len(all)
	}
	for range 50 {
		w := NewWalk(table, anySets(p, 6, random))
		r, from := w.rows[0], w.sets[0]
		var listed []problem.Set
		for _, s := range r.shifts {
			const margin = 1 << 20
			want := testkit.Value(p, append([]problem.Set{s.to}, w.sets[1:]...)...) - w.Value()
			if got := w.plus(margin, r.terms[s.start:s.end]) - margin; got != want {
				t.Fatalf("from %d to %d changes %d, not %d", from, s.to, want, got)
			}
			listed = append(listed, s.to)
		}
		for set := range p.Sets() {
			overlaps := differing(from, set) < len(p.Members(from))+len(p.Members(set))
			if set != from && overlaps && !slices.Contains(listed, set) && differing(from, set) < differing(from, listed[len(listed)-1]) {
				t.Fatalf("%d is nearer to %d than the last of %v", set, from, listed)
			}
		}
	}
}

func TestAbsorbingJoinsTheBetterRegionsOfTwoAnswers(t *testing.T) {
	p, random := testkit.Map(t, 1500, 0.06, 60, 1), rng.Stream(1, 1)
	table, better := NewTable(p, 20), 0
	for range 10 {
		var parents [2]*Walk
		for i := range parents {
			parents[i] = NewWalk(table, anySets(p, 60, random))
			before := parents[i].Value()
			if parents[i].Anneal(t.Context(), 300, 100, 10, random); parents[i].Value() < before*5/4 {
				t.Fatalf("annealing got from %d only to %d", before, parents[i].Value())
			}
		}
		both := max(parents[0].Value(), parents[1].Value())
		if parents[0].Absorb(t.Context(), parents[1].Sets(), random); parents[0].Value() > both {
			better++
		}
	}
	if better < 8 {
		t.Errorf("only %d of 10 beat both parents", better)
	}
}

func TestShiftsSuitMapsAlone(t *testing.T) {
	random := rng.Stream(1, 1)
	for p, want := range map[*problem.Problem]bool{
		testkit.Map(t, 1000, 0.08, 20, 1):       true,
		testkit.Map(t, 1000, 0.01, 20, 1):       false,
		testkit.Grid(t, 30, problem.AtMost(50)): false,
	} {
		if got := Suits(p, anySets(p, 20, random)); got != want {
			t.Errorf("with %d memberships: got %v", p.NumMemberships(), got)
		}
	}
}
