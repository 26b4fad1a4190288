package compare

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/grasp/grasp/framework"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// Framework is the [Solver] of a problem of package framework.
type Framework struct {
	// Kind names the problem, such as "maxcut". It is required.
	Kind    string
	Problem framework.Problem
	// Strategies are required too: see [ByName].
	Strategies Strategies[framework.Constructor, framework.LocalSearch]
	// Write, if it is not nil, writes the data of the problem, such as the file that it was
	// read from. Stored runs then know the data exactly, and the problem can go to a worker.
	Write func(io.Writer) error
	// Limit is how results describe the instance. The default is its number of items.
	Limit string
}

// Identify hashes the data, and what the objective makes of them.
func (f *Framework) Identify() (InstanceInfo, error) {
	if f.Kind == "" || f.Strategies == nil {
		return InstanceInfo{}, errors.New("its solver needs a Kind and Strategies")
	}
	if err := f.Problem.Check(); err != nil {
		return InstanceInfo{}, err
	}
	sum := sha256.New()
	if f.Write != nil {
		if err := f.Write(sum); err != nil {
			return InstanceInfo{}, err
		}
	}
	writeGains(sum, f.Problem)
	info := InstanceInfo{Kind: f.Kind, Minimize: f.Problem.Minimize, Hash: hex.EncodeToString(sum.Sum(nil)[:16]), Limit: f.Limit}
	if info.Limit == "" {
		info.Limit = words.Counted(f.Problem.Items, "item")
	}
	return info, nil
}

// writeGains stands in for the objective, which is code: it writes the value and all gains
// of a solution of no item, and of a few. That tells most changes, though not all. The
// numbers are rounded, since a CPU may decide their last digits.
func writeGains(w io.Writer, p framework.Problem) {
	const few = 3
	state, held := p.New(), make([]bool, p.Items)
	for size := 0; size <= few && (p.Most == 0 || size < p.Most); size++ {
		fmt.Fprintf(w, "%.9g\n", state.Value())
		var allowed []int
		for item := range p.Items {
			if held[item] {
				continue
			}
			gain := state.Gain(item)
			if fmt.Fprintf(w, "%.9g\n", gain); !math.IsNaN(gain) {
				allowed = append(allowed, item)
			}
		}
		if len(allowed) == 0 {
			return
		}
		next := allowed[len(allowed)*(size+1)/(few+2)]
		held[next] = true
		state.Add(next)
	}
}

func (f *Framework) prepare(t *Task) error {
	_, _, err := f.Strategies(t.Constructor, t.LocalSearch)
	return err
}

// Solve calls [framework.Run]. The result has no bound.
func (f *Framework) Solve(ctx context.Context, t Task) (_ grasp.Result, err error) {
	c := t.Config
	config := framework.Config{
		Start:      collect(c.Start, func(set problem.Set) int { return int(set) }),
		Iterations: c.Iterations, TimeLimit: c.TimeLimit, Stall: c.Stall, Seed: c.Seed, Workers: c.Workers,
		Relink: c.Relink, NoRelink: c.NoRelink, NoReactive: c.NoReactive,
	}
	if c.Target != 0 {
		config.Target = &c.Target
	}
	progress := func(now framework.Progress) grasp.Progress {
		return grasp.Progress{Iteration: now.Iteration, Seconds: now.Seconds, Value: now.Value}
	}
	if c.Progress != nil {
		config.Progress = func(now framework.Progress) { c.Progress(progress(now)) }
	}
	if config.Constructor, config.LocalSearch, err = f.Strategies(t.Constructor, t.LocalSearch); err != nil {
		return grasp.Result{}, err
	}
	r, err := framework.Run(ctx, f.Problem, config)
	result := grasp.Result{
		Value: r.Value, Selected: collect(r.Items, pickOf), Stop: grasp.Stop(r.Stop), Seed: c.Seed,
		Iterations: r.Iterations, BestIteration: r.BestIteration, Seconds: r.Seconds, BestSeconds: r.BestSeconds,
		MeanConstructed: r.MeanConstructed, MeanImproved: r.MeanImproved, History: collect(r.History, progress),
	}
	for _, job := range r.Jobs {
		result.Jobs = append(result.Jobs, grasp.Job{Name: job.Name, Turns: job.Runs, Improvements: job.Improvements, Gain: job.Added})
	}
	return result, err
}

func pickOf(item int) grasp.Pick { return grasp.Pick{Set: problem.Set(item), Name: strconv.Itoa(item)} }

func itemOf(pick grasp.Pick) int { return int(pick.Set) }

// Encode calls Write.
func (f *Framework) Encode(w io.Writer) error {
	if f.Write == nil {
		return errors.New("its solver has no Write, so it cannot be sent to a worker; use shards")
	}
	return f.Write(w)
}

// sameValue is the share by which two counts of one answer may differ: another CPU may
// round the objective's sums in another way.
const sameValue = 1e-9

// Recount checks the result of a worker against this side's objective.
func (f *Framework) Recount(r grasp.Result) (grasp.Result, error) {
	items := collect(r.Selected, itemOf)
	value, err := f.Problem.Evaluate(items)
	if err == nil && math.Abs(value-r.Value) > sameValue*math.Abs(value) {
		err = fmt.Errorf("its items have the value %g, not %g", value, r.Value)
	}
	r.Selected, r.Total, r.Bound, r.Optimal, r.Cost = collect(items, pickOf), 0, 0, false, 0
	return r, err
}
