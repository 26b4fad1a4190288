package compare

import (
	"context"
	"fmt"
	"slices"
)

// Steer is [Run] for an experiment that picks its next runs by the results so far, as a
// tuner does. It calls steer, which asks the session for them.
//
// The runs may have any algorithm and seed, so the experiment's own, its shard and its
// Progress are not used. Those that the folder holds are not repeated: a steer that asks
// for the same runs in the same order resumes where it was stopped.
func Steer(e Experiment, steer func(*Session) error) error {
	e, p, err := e.prepared()
	if err != nil {
		return err
	}
	p.Algorithms = nil
	for i := range p.Instances {
		p.Instances[i].Seeds = nil
	}
	return withSession(e, p, (*Results).admit, steer)
}

// admit takes in a stored run of any algorithm and seed, if its instance and effort are the plan's.
func (r *Results) admit(record *Record) error {
	if err := r.conflict(planOf(record)); err != nil {
		return fmt.Errorf("%w; experiments do not mix, so use another folder", err)
	}
	if _, known := r.places[record.Instance]; !known {
		return r.resume(record) // which refuses it
	}
	return r.add(record)
}

// A Trial is a run that a [Session] is asked for.
type Trial struct {
	Instance  string
	Algorithm Algorithm
	Seed      uint64
}

// Do carries out the trials at once, and returns their records in the same order. If one
// fails, the others are still stored. Progress is called as that of an [Experiment] is, and
// may be nil.
func (s *Session) Do(ctx context.Context, trials []Trial, progress func(done, total int)) ([]Record, error) {
	runs := make([]key, len(trials))
	for i, t := range trials {
		if _, known := s.results.places[t.Instance]; !known {
			return nil, fmt.Errorf("instance %q is not part of this experiment", t.Instance)
		}
		runs[i] = key{t.Instance, s.experiment.switched(t.Algorithm), t.Seed}
	}
	if progress == nil {
		progress = func(int, int) {}
	}
	seen := make(map[key]bool)
	distinct := slices.DeleteFunc(slices.Clone(runs), func(k key) (again bool) {
		again, seen[k] = seen[k], true
		return again
	})
	if !slices.ContainsFunc(runs, func(k key) bool { return s.results.records[k] == nil }) { // Spare the executor a call.
		progress(len(distinct), len(distinct))
	} else if err := s.execute(ctx, distinct, progress); err != nil {
		return nil, err
	}
	return collect(runs, func(k key) Record { return *s.results.records[k] }), nil
}
