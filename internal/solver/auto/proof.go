package auto

import (
	"context"
	"math/rand/v2"

	"github.com/grasp/grasp/internal/solver/relax"
	"github.com/grasp/grasp/internal/solver/search"
)

// A proofShare divides the work between the searches and the proof. The proof gets the more, the less
// it seems to need of the work that has been done so far. So a long run takes on proofs that a short one leaves alone.
type proofShare struct {
	searched   int64 // work so far
	improvedAt int64 // that, when the best answer was found
	lately     int64 // since the proof's last turn
	owed       int64 // to the proof
	granted    int64 // to it, in all
}

// The proof's work, as a multiple of that of the searches.
const (
	leastProof   = 1.0 / 12
	mostProof    = 1
	stalledProof = 6       // the most once the gap is narrow, and the best answer has stood for half of the run
	blindProof   = 1.0 / 8 // the most while the bound allows for a full cover: its tree seems to close, but seldom does
)

// quickProof is the work for which a proof gets the most, whatever its pace: that is hard to tell at first, and most proofs are short.
const quickProof = 4e8

// A tree closes ever faster, as pseudocosts are learned, and cuts narrow the gap ever more slowly.
// So these scale the pace at which they have lately done so.
const treesPromise, cutsPromise = 8, 0.4

func (s *proofShare) stalled() bool { return s.searched > 2*s.improvedAt }

// hurries reports whether the searches should wait for the root, as a short proof is owed work and they have stalled.
func (s *proofShare) hurries() bool { return s.owed > 0 && s.granted < quickProof && s.stalled() }

// earn notes the work of a search.
func (a *Scheduler) earn(work int64) {
	s, pace, bound := &a.proving, a.prover.pace, a.prover.bound(a.best)
	s.searched, s.lately = s.searched+work, s.lately+work
	most := float64(mostProof)
	switch {
	case bound >= a.p.Coverable():
		most = blindProof
	case s.stalled() && isNarrow(a.best, bound):
		most = stalledProof
	}
	share := min(max(pace*float64(s.searched), leastProof), most)
	if s.granted < quickProof {
		share = most
	}
	earned := int64(share * float64(work))
	s.owed, s.granted = s.owed+earned, s.granted+earned
}

// planProof returns the next step towards a proof, or nil if it is a search's turn. The root is tightened
// whenever it needs it. Then come cuts for as long as they pay, and then branching.
func (a *Scheduler) planProof(work int64) search.Task {
	v, s := &a.prover, &a.proving
	if t := v.planRoot(a.best, work); t != nil {
		if s.granted < quickProof {
			s.owed = max(s.owed-tighteningTurns*work, 0)
		}
		return t
	}
	switch {
	case s.owed <= 0 || v.bound(a.best) == a.best.Value:
		return nil
	case v.canCut():
		if v.tightening {
			return nil
		}
		// Each turn waits for the one before, so it does all that is owed. More than the
		// searches did meanwhile would leave the other workers waiting.
		work = max(min(s.owed, s.lately), work)
		s.owed, s.lately = min(s.owed-work, 0), 0
		return v.planCuts(a.best, work, func(spent int64) { s.owed -= spent - work })
	case v.canBranch():
		s.owed -= work
		return v.planBranch(a.best, work)
	}
	if unused := s.owed - 4*work; unused > 0 { // The root is not ready, or too large, or all branches are under way.
		s.owed, s.granted = s.owed-unused, s.granted-unused
	}
	return nil
}

// cutting is the progress of the rounds of cuts at the root.
type cutting struct {
	rounds int
	uncut  *relax.Relaxation // the root before them
	gain   float64           // the share of the gap that a round has lately closed
	over   bool
}

const (
	cuttingMemory = 4     // rounds
	worthCutting  = 0.008 // of the gap, in a round
	worthKeeping  = 0.15  // of the gap, in all rounds: cuts make each branch dearer
	largestToCut  = 2 * smallCore
)

func (v *prover) canCut() bool {
	return v.ready() && !v.cutting.over && v.root.CanCut() && v.root.View.Problem.NumMemberships() <= largestToCut
}

// planCuts plans rounds of cuts at the root, and at least one. Its review tells what work they took.
func (v *prover) planCuts(best search.Answer, work int64, took func(int64)) search.Task {
	v.tightening, v.rootFor = true, best.Value
	before, c := v.root, v.cutting
	if c.rounds == 0 {
		c.uncut = before
	}
	closed := func(from, to *relax.Relaxation) float64 {
		return float64(from.Bound()-to.Bound()) / float64(from.Bound()-best.Value)
	}
	return func(ctx context.Context, random *rand.Rand) (search.Trial, error) {
		root, spent, first := before, int64(1), c.rounds
		for spent <= work && !c.over && ctx.Err() == nil {
			wider := root
			if root = root.Narrow(best.Value, nil, nil); root == nil {
				break
			}
			spent += root.Cut(ctx, best.Value, relax.Fine, random)
			c.rounds++
			c.gain += (closed(wider, root) - c.gain) / float64(min(c.rounds, cuttingMemory))
			c.over = c.gain < worthCutting && (c.rounds >= 2*cuttingMemory || root.Settled())
		}
		f, pace := rounder{question: v.question, best: best}, cutsPromise*max(c.gain, worthCutting)*float64(c.rounds-first)/float64(spent)
		if root != nil && ctx.Err() == nil {
			f.try(ctx, root, random)
			if c.over && closed(c.uncut, root) < worthKeeping {
				root = c.uncut.Within(root.Bound())
			}
		}
		t := f.trial(ctx, "cut", random)
		t.Update = func() {
			if v.tightening, v.cutting, v.pace = false, c, pace; root == nil {
				v.waiting, v.exploring = nil, nil
			} else {
				v.root = root
			}
			took(spent)
		}
		return t, nil
	}
}
