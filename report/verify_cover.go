package report

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// checkGoal holds the chosen sets to a share of the total, or to all that the allowed sets cover together.
// If they fall short, it lists the elements to which another set would add.
func (r *Recount) checkGoal(s *Stored, chosen []foundPick) {
	if s.Goal == nil {
		return
	}
	p, tally, taken := s.p.Plain(), newTally(s.p), make([]bool, s.p.NumSets())
	var value, more int64
	for _, c := range chosen {
		value, taken[c.set] = value+tally.add(c.set), true
	}
	lost := make([]bool, p.NumElements())
	for set := range p.Sets() {
		if taken[set] || p.IsExcluded(set) {
			continue
		}
		tally.each(set, func(band int, e problem.Element) {
			gain := tally.addCover(band, e)
			more, lost[e] = more+gain, lost[e] || gain > 0
		})
	}
	switch amount := s.p.WeightScale().Format; {
	case s.Goal.All && more > 0:
		r.faultf("it loses %s of the %s that can be covered", amount(more), amount(value+more))
	case !s.Goal.All && !reaches(value+tally.slack, tally.total(), s.Goal.Share):
		r.faultf("it covers %s of %s, which is less than %s", amount(value), amount(tally.total()), words.ExactPercent(s.Goal.Share))
	default:
		return
	}
	var files []string
	if s.Suite != nil {
		files = s.Suite.Files
	}
	_, _, r.Lost = lossesByFile(p, files, func(e problem.Element) (bool, bool) { return tally.covers(e), lost[e] })
}

// lostLines says what is lost in each of the first files.
func (r *Recount) lostLines() (lines []string) {
	const mostFiles, mostPlaces = 20, 12
	for _, loss := range r.Lost[:min(len(r.Lost), mostFiles)] {
		if loss.File == "" {
			lines = append(lines, "lost: "+words.Some(loss.Elements, mostPlaces))
		} else {
			lines = append(lines, "lost in "+loss.File+": "+words.Some(loss.places(), mostPlaces))
		}
	}
	if more := len(r.Lost) - mostFiles; more > 0 {
		lines = append(lines, "and in "+words.Counted(more, "more file"))
	}
	return lines
}

// lossesByFile sums up the elements that can be covered, and those of them that are lost. The greatest loss comes first.
func lossesByFile(p *problem.Problem, files []string, state func(problem.Element) (reached, lost bool)) (covered, lost float64, losses []FileLoss) {
	type sums struct {
		covered, lost int64
		elements      []string
	}
	byFile, all, weight := map[string]*sums{}, new(sums), p.WeightScale().Float
	for e := range p.Elements() {
		isReached, isLost := state(e)
		if !isReached || p.Weight(e) == 0 {
			continue
		}
		file := ""
		if int(e) < len(files) {
			file = files[e]
		}
		if byFile[file] == nil {
			byFile[file] = new(sums)
		}
		own := byFile[file]
		if own.covered, all.covered = own.covered+p.Weight(e), all.covered+p.Weight(e); isLost {
			own.lost, all.lost, own.elements = own.lost+p.Weight(e), all.lost+p.Weight(e), append(own.elements, p.ElementName(e))
		}
	}
	losses = []FileLoss{}
	for file, own := range byFile {
		if own.lost > 0 {
			losses = append(losses, FileLoss{file, weight(own.covered), weight(own.lost), own.elements})
		}
	}
	slices.SortFunc(losses, func(x, y FileLoss) int { return cmp.Or(cmp.Compare(y.Lost, x.Lost), cmp.Compare(x.File, y.File)) })
	return weight(all.covered), weight(all.lost), losses
}
