package compare

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/grasp/grasp/internal/output/words"
)

// An OutsideRun is a result from elsewhere: a published value, or a run of another solver.
// Several for one algorithm and instance are its runs there. format.ReadOutside reads a table of them.
type OutsideRun struct {
	// Instance is a name in the experiment. Its case, and a file's folder and extension, may be
	// left out where just one instance then fits.
	Instance, Algorithm string
	Value               float64
	Seconds             float64 // 0 if not known
}

// outside holds the outside runs that are on instances of the experiment.
type outside struct {
	algorithms []Algorithm
	runs       map[key][]run // all under seed 0
	notes      []string
}

func matchOutside(rows []OutsideRun, p plan) (outside, error) {
	o, find := outside{runs: make(map[key][]run)}, instanceFinder(p)
	var strangers, idle []string // instances that the plan lacks, and algorithms with results on no others
	for _, row := range rows {
		if row.Algorithm == "" || math.IsNaN(row.Value) || math.IsInf(row.Value, 0) || !(row.Seconds >= 0) || math.IsInf(row.Seconds, 0) {
			return o, fmt.Errorf("the outside result %+v needs an algorithm, a finite value, and seconds of 0 or more", row)
		}
		k := key{instance: find(row.Instance), algorithm: Algorithm{Outside: row.Algorithm}}
		if k.instance == "" {
			strangers, idle = including(strangers, row.Instance), including(idle, row.Algorithm)
			continue
		}
		o.algorithms = including(o.algorithms, k.algorithm)
		o.runs[k] = append(o.runs[k], run{
			value: row.Value, seconds: cmp.Or(row.Seconds, unknown), iterations: unknown, bestSeconds: unknown, constructed: unknown, improved: unknown,
		})
	}
	instances := collect(p.Instances, func(in planned) string { return in.Instance })
	if len(o.algorithms) == 0 && len(rows) > 0 {
		const examples = 5
		return o, fmt.Errorf("no outside result is for an instance of the experiment: they are for %s, and it has %s",
			words.Some(strangers, examples), words.Some(instances, examples))
	}
	if len(strangers) > 0 {
		o.notes = append(o.notes, fmt.Sprintf("The outside results on %s are left out: the experiment has no such instance.", list(strangers)))
	}
	if idle = filter(idle, func(name string) bool { return !slices.Contains(o.algorithms, Algorithm{Outside: name}) }); len(idle) > 0 {
		o.notes = append(o.notes, fmt.Sprintf("That leaves nothing of %s.", list(idle)))
	}
	for i, a := range o.algorithms {
		if twin := slices.IndexFunc(o.algorithms[:i], func(b Algorithm) bool { return looseName(a.Outside) == looseName(b.Outside) }); twin >= 0 {
			o.notes = append(o.notes, fmt.Sprintf("%+q and %+q are spelled differently, so they count as two algorithms.", o.algorithms[twin].Outside, a.Outside))
		}
		if lacking := filter(instances, func(name string) bool { return o.runs[key{instance: name, algorithm: a}] == nil }); len(lacking) > 0 {
			o.notes = append(o.notes, fmt.Sprintf("%s has no result on %s, which all ranks and tests therefore leave out.", a.Name(), list(lacking)))
		}
	}
	return o, nil
}

// looseName leaves out what differs between two typings of one name.
func looseName(name string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ". ")
}

var extensions = regexp.MustCompile(`(\.[a-z]+)+$`)

// instanceFinder returns a function that gives the one instance which a name fits, or "".
func instanceFinder(p plan) func(name string) string {
	exact, loose := make(map[string]string), make(map[string][]string)
	for _, in := range p.Instances {
		lower := looseName(in.Instance)
		for _, name := range []string{lower, path.Base(lower), extensions.ReplaceAllString(path.Base(lower), "")} {
			loose[name] = including(loose[name], in.Instance)
		}
		exact[in.Instance] = in.Instance
	}
	return func(name string) string {
		if fits := loose[looseName(name)]; len(fits) == 1 {
			return fits[0]
		}
		return exact[name]
	}
}
