package compare

import (
	"context"
	"errors"
	"fmt"

	"github.com/grasp/grasp/internal/output/words"

	"github.com/grasp/grasp/internal/rng"
)

// Run carries out the runs that the experiment's folder does not hold yet.
//
// A run that fails does not stop the others. If some fail or ctx ends, Run returns
// the results so far together with an error; they are nil only if it could not start.
// The error names a run for each different cause of failure, up to ten.
func Run(ctx context.Context, e Experiment) (results *Results, err error) {
	e = e.withDefaults()
	l, err := e.lineup()
	if err == nil {
		err = e.check(l)
	}
	if err != nil {
		return nil, err
	}
	r := newResults()
	if err := r.widen(e.plan(l)); err != nil {
		return nil, err
	}
	if e.Dir == "" {
		return r, e.execute(ctx, l, r, r.add)
	}
	err = withFolder(e.Dir, func(f *folder) error {
		if err := f.start(r, r.resume); err != nil {
			return err
		}
		results = r
		return e.execute(ctx, l, r, func(record *Record) error { return errors.Join(f.append(record), r.add(record)) })
	})
	return results, err
}

// maxCauses is the most errors of failed runs that are reported.
const maxCauses = 10

// execute carries out the runs that r lacks, and stores those that succeed.
func (e Experiment) execute(ctx context.Context, l lineup, r *Results, store func(*Record) error) error {
	tasks, total := e.pending(l, r)
	done, failed, causes := total-len(tasks), 0, make(map[string]bool)
	var failures []error // the first of each cause
	e.Progress(done, total)
	err := e.Executor.Execute(ctx, tasks, func(o Outcome) error {
		t := tasks[o.Task]
		done++
		defer e.Progress(done, total)
		if o.Err == nil {
			return store(&Record{
				FormatVersion: formatVersion, InstanceInfo: r.plan.Instances[r.places[t.Instance]].InstanceInfo,
				Algorithm: Algorithm{t.Constructor, t.LocalSearch, e.Switches}, Effort: r.plan.Effort,
				Result: o.Result, Version: e.Version,
			})
		}
		if failed++; len(causes) < maxCauses && !causes[o.Err.Error()] {
			causes[o.Err.Error()], failures = true, append(failures, fmt.Errorf("%s: %w", t, o.Err))
		}
		return nil
	})
	intro := fmt.Sprintf("%d of %s failed; the first was", failed, words.Counted(total, "run"))
	for _, failure := range failures {
		err, intro = errors.Join(err, fmt.Errorf("%s %w", intro, failure)), "another was"
	}
	return err
}

// pending returns the tasks of the shard that have no result, and its number of runs.
//
// Runs are dealt out in turn. Each seed starts at an algorithm picked by a hash, so
// that none keeps to one shard, where it would be timed on one machine alone.
func (e Experiment) pending(l lineup, r *Results) (tasks []Task, total int) {
	algorithms, dealt := r.plan.Algorithms, 0
	for i, in := range r.plan.Instances {
		for _, seed := range in.Seeds {
			first := int(rng.Mix(uint64(dealt)) % uint64(len(algorithms)))
			for turn := range algorithms {
				if a := (first + turn) % len(algorithms); dealt%e.Shards == e.Shard {
					total++
					if r.records[key{in.Instance, algorithms[a], seed}] == nil {
						t := l.task(i, a/len(l.localSearches), a%len(l.localSearches), seed)
						t.Instance, t.Constructor, t.LocalSearch = in.Instance, algorithms[a].Constructor, algorithms[a].LocalSearch
						tasks = append(tasks, t)
					}
				}
				dealt++
			}
		}
	}
	return tasks, total
}
