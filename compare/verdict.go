package compare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/grasp"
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
	if slices.ContainsFunc(s.algorithms, Algorithm.isOutside) {
		return s.finding(fmt.Sprintf("%s, with our runs at %s", scope, s.inWords()))
	}
	return s.finding(fmt.Sprintf("at %s, %s", s.inWords(), scope))
}

// caveat follows the verdict, where that takes in results from outside.
func (s *Summary) caveat() string {
	outsiders := collect(filter(s.algorithms, Algorithm.isOutside), Algorithm.Name)
	if len(outsiders) == 0 || s.Samples == 0 {
		return ""
	}
	return fmt.Sprintf(" That is of values alone: the effort of %s may be more or less.", list(outsiders))
}

func (a Algorithm) isOutside() bool { return a.Outside != "" }

func (s *Summary) finding(scope string) string {
	switch {
	case !slices.ContainsFunc(s.Pairs, func(p Pair) bool { return p.better() != 0 }):
		return s.undecided(scope)
	case s.Control == nil:
		return s.winners(scope)
	}
	var parts []string
	for i, relation := range []string{"better than ", "not clearly different from ", "worse than "} {
		if names := s.opponents(*s.Control, 1-i); len(names) > 0 {
			parts = append(parts, relation+list(names))
		}
	}
	return fmt.Sprintf("The control, %s, is %s %s.", s.Control.Name(), strings.Join(parts, ", and "), scope)
}

// winners says who is clearly better than whom.
func (s *Summary) winners(scope string) string {
	// Algorithms that beat the same others share a sentence.
	var losers []string
	winners := make(map[string][]string)
	for _, a := range s.ranked() {
		switch beaten := s.opponents(a.Algorithm, 1); {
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
	return fmt.Sprintf("There is no single winner %s. ", scope) + strings.Join(collect(losers, func(names string) string {
		if len(winners[names]) == 1 {
			return fmt.Sprintf("%s is better than %s.", winners[names][0], names)
		}
		return fmt.Sprintf("%s are better than %s.", list(winners[names]), names)
	}), " ")
}

// undecided says that no pair differs clearly, and why if the reason is plain.
func (s *Summary) undecided(scope string) string {
	verdict := fmt.Sprintf("There is no clear difference %s.", scope)
	where := "within any pair"
	if s.Control != nil {
		where = "from the control, " + s.Control.Name() + ","
		verdict = fmt.Sprintf("There is no clear difference %s %s.", where, scope)
	}
	if !slices.ContainsFunc(s.Pairs, func(p Pair) bool { return p.Ties < s.Samples }) {
		return verdict + " The algorithms tie throughout."
	}
	if len(s.Pairs) > 1 && s.Friedman.P < significance {
		verdict = fmt.Sprintf("There is no clear difference %s %s, though by Friedman's test they are not all alike.", where, scope)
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

// opponents names the algorithms against which a has an outcome, as [Pair.better] gives it.
func (s *Summary) opponents(a Algorithm, outcome int) []string {
	return collect(filter(s.against(a), func(p Pair) bool { return p.better() == outcome }), func(p Pair) string { return p.Second.Name() })
}

// fairCPUShare leaves room for the garbage collector and the loop, which a run's CPU time does not count.
const fairCPUShare = 0.6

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
		notes = append(notes, t.notes()...)
	}
	if paired := s.paired(); s.SampleUnit == "seed" && s.Samples < len(paired[0].compared[0]) {
		notes = append(notes, fmt.Sprintf("Ranks and tests take %s of each algorithm, since there are no more from outside.", words.Counted(s.Samples, "run")))
	}
	versions, starved := make(map[string]bool), 0
	for _, record := range r.records {
		versions[cmp.Or(record.Version, "unknown")] = true
		if record.Stop == grasp.StopTime && record.CPUSeconds > 0 && record.CPUSeconds < fairCPUShare*record.Seconds {
			starved++
		}
	}
	if starved > 0 {
		notes = append(notes, fmt.Sprintf("The machine was busy: %s had a core for under %g%% of the time limit.", words.Counted(starved, "run"), 100*fairCPUShare))
	}
	if len(versions) > 1 {
		notes = append(notes, fmt.Sprintf("The runs come from different versions: %s.", list(slices.Sorted(maps.Keys(versions)))))
	}
	return notes
}

func (t *table) notes() (notes []string) {
	if t.reference == 0 && slices.ContainsFunc(t.cells, func(c Cell) bool { return c.Mean != 0 }) {
		notes = append(notes, fmt.Sprintf("On %s gaps are measured from 0, so they are in percent of %s, the farthest that an answer was from it.", t.Instance, words.Plain(t.unit)))
	}
	if !t.reaches(t.reference, t.best) {
		side := "above"
		if t.Minimize {
			side = "below"
		}
		notes = append(notes, fmt.Sprintf("On %s a run reached %s, %s the reference of %s.", t.Instance, words.Plain(t.best), side, words.Plain(t.reference)))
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
