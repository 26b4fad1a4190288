package compare

import (
	"slices"

	"github.com/grasp/grasp/grasp"
)

// A Suite has the ranks and tests of some of the instances, as if there were no others.
type Suite struct {
	Name       string     `json:"suite"` // "" for the instances that are in none
	Algorithms []Standing `json:"algorithms"`
	Pairs      []Pair     `json:"pairs"`
	Friedman   Test       `json:"friedman"`
	Samples    int        `json:"samples"`
	SampleUnit string     `json:"sample_unit"`
	Verdict    string     `json:"verdict"`
}

func (s *Summary) suites() []Suite {
	var names []string
	for _, t := range s.paired() {
		names = including(names, t.Suite)
	}
	if len(names) < 2 {
		return nil
	}
	return collect(names, func(name string) Suite {
		part := Summary{Effort: s.Effort, Control: s.Control, algorithms: s.algorithms}
		part.tables = filter(s.tables, func(t *table) bool { return t.Suite == name })
		part.test()
		return Suite{name, part.Algorithms, part.Pairs, part.Friedman, part.Samples, part.SampleUnit, part.Verdict}
	})
}

// A Job says what one of the jobs of auto added to the runs of an algorithm. Its figures are
// means for a run, with equal weight for each instance.
type Job struct {
	Algorithm
	Job          string  `json:"job"`
	Turns        float64 `json:"turns"`
	Improvements float64 `json:"improvements"` // the turns that improved the best answer
	// Gain is the points of gap that they closed, after the first answer. It is not known for
	// runs that were stored without it.
	Gain float64 `json:"gain"`
}

func (s *Summary) jobs() (jobs []Job) {
	for a, algorithm := range s.algorithms {
		var names []string
		for _, t := range s.paired() {
			for _, r := range t.compared[a] {
				for _, job := range r.jobs {
					names = including(names, job.Name)
				}
			}
		}
		for _, name := range names {
			jobs = append(jobs, Job{
				Algorithm: algorithm, Job: name,
				Turns:        s.overall(a, func(_ *table, r run) float64 { return float64(r.job(name).Turns) }),
				Improvements: s.overall(a, func(_ *table, r run) float64 { return float64(r.job(name).Improvements) }),
				Gain: s.overall(a, func(t *table, r run) float64 {
					if len(r.steps) > 1 && !slices.ContainsFunc(r.jobs, func(job grasp.Job) bool { return job.Gain != 0 }) {
						return unknown
					}
					return 100 * r.job(name).Gain / t.unit
				}),
			})
		}
	}
	return jobs
}

// job returns what a job did, which is nothing if it had no turn.
func (r run) job(name string) grasp.Job {
	if i := slices.IndexFunc(r.jobs, func(job grasp.Job) bool { return job.Name == name }); i >= 0 {
		return r.jobs[i]
	}
	return grasp.Job{}
}
