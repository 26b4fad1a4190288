package compare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/output/words"
)

// verdict says in plain words what the pairwise tests show.
func (s *Summary) verdict() string {
	switch {
	case len(s.algorithms) == 1:
		return "There is nothing to compare: the experiment has only one algorithm."
	case s.Samples == 0:
		return "There is nothing to compare yet: no seed has been run by every algorithm."
	}
	scope := "over " + words.Counted(s.Samples, "instance")
	if s.SampleUnit == "seed" {
		scope = fmt.Sprintf("on %s alone, over %s", s.paired()[0].Instance, words.Counted(s.Samples, "seed"))
	}
	scope = fmt.Sprintf("at %s, %s", s.inWords(), scope)

	// Algorithms that beat the same others share a sentence.
	var losers []string
	winners := make(map[string][]string)
	for _, a := range s.ranked() {
		switch beaten := beatenBy(a.Algorithm, s.Pairs); {
		case len(beaten) == len(s.algorithms)-1 && len(beaten) > 1:
			return fmt.Sprintf("%s is better than each of the others %s.", a.Name(), scope)
		case len(beaten) == len(s.algorithms)-1:
			return fmt.Sprintf("%s is better than %s %s.", a.Name(), beaten[0], scope)
		case len(beaten) > 0:
			names := list(beaten)
			if winners[names] == nil {
				losers = append(losers, names)
			}
			winners[names] = append(winners[names], a.Name())
		}
	}
	if len(losers) > 0 {
		return fmt.Sprintf("There is no single winner %s. ", scope) + strings.Join(collect(losers, func(names string) string {
			if len(winners[names]) == 1 {
				return fmt.Sprintf("%s is better than %s.", winners[names][0], names)
			}
			return fmt.Sprintf("%s are better than %s.", list(winners[names]), names)
		}), " ")
	}
	return s.undecided(scope)
}

// undecided says that no pair differs clearly, and why if the reason is plain.
func (s *Summary) undecided(scope string) string {
	verdict := fmt.Sprintf("There is no clear difference %s.", scope)
	if !slices.ContainsFunc(s.Pairs, func(p Pair) bool { return p.Ties < s.Samples }) {
		return verdict + " The algorithms tie throughout."
	}
	if len(s.Pairs) > 1 && s.Friedman.P < significance {
		verdict = fmt.Sprintf("There is no clear difference within any pair %s, though by Friedman's test they are not all alike.", scope)
	}
	// The least p of n samples is 2/2^n, and Holm multiplies it by the number of pairs.
	if needed := int(math.Log2(2*float64(len(s.Pairs))/significance)) + 1; s.Samples < needed {
		verdict += fmt.Sprintf(" It takes at least %s to show one among %s.", words.Counted(needed, s.SampleUnit), words.Counted(len(s.algorithms), "algorithm"))
	}
	return verdict
}

// ranked returns the standings, the best first.
func (s *Summary) ranked() []Standing {
	return slices.SortedStableFunc(slices.Values(s.Algorithms), func(a, b Standing) int { return cmp.Compare(a.Rank, b.Rank) })
}

// beatenBy names the algorithms that a is clearly better than.
func beatenBy(a Algorithm, pairs []Pair) (names []string) {
	for _, p := range pairs {
		if p.First == a && p.better() > 0 {
			names = append(names, p.Second.Name())
		} else if p.Second == a && p.better() < 0 {
			names = append(names, p.First.Name())
		}
	}
	return names
}

func (s *Summary) notes(r *Results) []string {
	notes := []string{}
	if len(s.Missing) > 0 {
		notes = append(notes, fmt.Sprintf("Missing: %d of %s. Ranks and tests leave out the seeds that lack a run.",
			len(s.Missing), words.Counted(s.Runs+len(s.Missing), "run")))
	}
	first := make(map[string]string)
	for _, t := range s.tables {
		if twin, ok := first[t.Hash]; ok && t.Hash != "" {
			notes = append(notes, fmt.Sprintf("%s is the same problem as %s, so the tests count it twice.", t.Instance, twin))
		}
		first[t.Hash] = t.Instance
		if t.reference == 0 && slices.ContainsFunc(t.cells, func(c Cell) bool { return c.Mean != 0 }) {
			notes = append(notes, fmt.Sprintf("On %s the best value is 0, so there are no gaps in percent; read the values.", t.Instance))
		}
		if best := slices.Max(collect(t.cells, func(c Cell) float64 { return c.Best })); best > t.reference {
			notes = append(notes, fmt.Sprintf("On %s a run reached %s, above the reference of %s.", t.Instance, words.Plain(best), words.Plain(t.reference)))
		}
	}
	versions := make(map[string]bool)
	for _, record := range r.records {
		versions[cmp.Or(record.Version, "unknown")] = true
	}
	if len(versions) > 1 {
		notes = append(notes, fmt.Sprintf("The runs come from different versions: %s.", list(slices.Sorted(maps.Keys(versions)))))
	}
	return notes
}

// list joins names as "a, b and c".
func list(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
