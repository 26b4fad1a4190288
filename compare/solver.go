package compare

import (
	"context"
	"fmt"

	"github.com/grasp/grasp/grasp"
)

// A Solver is a problem of any kind, together with the means to search it. It is all
// that an experiment knows of an instance. [Coverage] and [Framework] are two.
type Solver interface {
	// Identify returns the Hash, Limit, Kind and Minimize by which stored runs know the
	// problem, or an error if it cannot be solved. Every problem but coverage needs a Kind.
	Identify() (InstanceInfo, error)
	// Solve makes one run, with the strategies that the task names, and with the stop
	// rules, seed and switches of its Config. The picks of the result are the chosen
	// items, in order. It is called from many goroutines.
	Solve(ctx context.Context, t Task) (grasp.Result, error)
}

// Strategies make a constructor and a local search from their names, or say why they
// cannot. They are called from many goroutines.
type Strategies[C, L any] func(constructor, localSearch string) (C, L, error)

// ByName returns the strategies that look names up. A nil strategy is the default one.
func ByName[C, L any](constructors map[string]C, localSearches map[string]L) Strategies[C, L] {
	return func(constructor, localSearch string) (c C, l L, err error) {
		var known bool
		if c, known = constructors[constructor]; !known {
			return c, l, fmt.Errorf("there is no constructor %q", constructor)
		}
		if l, known = localSearches[localSearch]; !known {
			return c, l, fmt.Errorf("there is no local search %q", localSearch)
		}
		return c, l, nil
	}
}

// Cross pairs every constructor with every local search.
func Cross(constructors, localSearches []string) []Algorithm {
	var algorithms []Algorithm
	for _, constructor := range constructors {
		for _, localSearch := range localSearches {
			algorithms = append(algorithms, Algorithm{Constructor: constructor, LocalSearch: localSearch})
		}
	}
	return algorithms
}

// Named is a strategy under the name that the results know it by. A strategy with
// other parameters, or other code, needs another name. A nil Strategy is the
// default of [grasp.Config].
type Named[T any] struct {
	Name     string
	Strategy T
}

// crossNamed returns every pairing of two lists, and the strategies behind their names.
func crossNamed[C, L any](constructors []Named[C], localSearches []Named[L]) ([]Algorithm, Strategies[C, L], error) {
	firstNames, first := index(constructors)
	secondNames, second := index(localSearches)
	if err := checkNames("constructor", firstNames); err != nil {
		return nil, nil, err
	}
	return Cross(firstNames, secondNames), ByName(first, second), checkNames("local search", secondNames)
}

func index[T any](strategies []Named[T]) (names []string, byName map[string]T) {
	byName = make(map[string]T)
	for _, s := range strategies {
		names, byName[s.Name] = append(names, s.Name), s.Strategy
	}
	return names, byName
}
