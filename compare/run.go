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
	e, p, err := e.prepared()
	if err != nil {
		return nil, err
	}
	err = withSession(e, p, (*Results).resume, func(s *Session) error {
		results = s.results
		return s.execute(ctx, s.shard(), e.Progress)
	})
	return results, err
}

// A Session carries out runs of an experiment, and keeps each as it ends.
type Session struct {
	experiment Experiment
	results    *Results
	folder     *folder // or nil
}

// withSession calls use once the runs that the folder holds have been accepted.
func withSession(e Experiment, p plan, accept func(*Results, *Record) error, use func(*Session) error) error {
	r := newResults()
	if err := r.widen(p); err != nil {
		return err
	}
	if e.Dir == "" {
		return use(&Session{e, r, nil})
	}
	return withFolder(e.Dir, func(f *folder) error {
		if err := f.start(r, func(record *Record) error { return accept(r, record) }); err != nil {
			return err
		}
		return use(&Session{e, r, f})
	})
}

// shard returns the runs of the experiment's shard.
//
// Runs are dealt out in turn. Each seed starts at an algorithm picked by a hash, so
// that none keeps to one shard, where it would be timed on one machine alone.
func (s *Session) shard() (runs []key) {
	e, algorithms, dealt := &s.experiment, s.results.plan.Algorithms, 0
	for _, in := range s.results.plan.Instances {
		for _, seed := range in.Seeds {
			first := int(rng.Mix(uint64(dealt)) % uint64(len(algorithms)))
			for turn := range algorithms {
				if dealt%e.Shards == e.Shard {
					runs = append(runs, key{in.Instance, algorithms[(first+turn)%len(algorithms)], seed})
				}
				dealt++
			}
		}
	}
	return runs
}

// maxCauses is the most errors of failed runs that are reported.
const maxCauses = 10

// execute carries out those of the runs that have no record, and stores those that succeed.
func (s *Session) execute(ctx context.Context, runs []key, progress func(done, total int)) error {
	var tasks []Task
	var pending []key
	for _, k := range runs {
		if s.results.records[k] == nil {
			t, err := s.experiment.task(s.experiment.Instances[s.results.places[k.instance]], k.algorithm, k.seed)
			if err != nil {
				return err
			}
			tasks, pending = append(tasks, t), append(pending, k)
		}
	}
	done, failed, causes := len(runs)-len(tasks), 0, make(map[string]bool)
	progress(done, len(runs))
	var failures []error // the first of each cause
	err := s.experiment.Executor.Execute(ctx, tasks, func(o Outcome) error {
		done++
		defer progress(done, len(runs))
		if o.Err == nil {
			return s.store(pending[o.Task], o)
		}
		if failed++; len(causes) < maxCauses && !causes[o.Err.Error()] {
			causes[o.Err.Error()], failures = true, append(failures, fmt.Errorf("%s: %w", tasks[o.Task], o.Err))
		}
		return nil
	})
	intro := fmt.Sprintf("%d of %s failed; the first was", failed, words.Counted(len(runs), "run"))
	for _, failure := range failures {
		err, intro = errors.Join(err, fmt.Errorf("%s %w", intro, failure)), "another was"
	}
	return err
}

func (s *Session) store(k key, o Outcome) error {
	r := s.results
	record := &Record{
		FormatVersion: formatVersion, InstanceInfo: r.plan.Instances[r.places[k.instance]].InstanceInfo, Algorithm: k.algorithm,
		Effort: r.plan.Effort, Result: o.Result, CPUSeconds: o.CPUSeconds, Version: s.experiment.Version,
	}
	if record.Seed = k.seed; record.Kind != "" {
		record.Items, record.Selected = collect(record.Selected, itemOf), nil
	}
	if s.folder == nil {
		return r.add(record)
	}
	return errors.Join(s.folder.append(record), r.add(record))
}
