package command

import (
	"cmp"
	"io"

	"github.com/grasp/grasp/cluster"
	"github.com/grasp/grasp/compare"
	"github.com/grasp/grasp/framework"
)

// A kind is a kind of problem, as compare, tune, worker and strategies know it.
type kind struct {
	name                        string // as its instances have it; "" is coverage
	title                       string // heads its strategies, where there are several kinds
	constructors, localSearches phase
	// The specs that compare and tune take where none are given.
	defaultConstructors, defaultSearches []string
	// serve lets a worker take its tasks.
	serve func(*cluster.Worker)
}

func coverageKind(r coverageRegistry) *kind {
	return &kind{
		title: "coverage", constructors: r.constructors, localSearches: r.localSearches,
		defaultConstructors: []string{"greedy", "randomized", "bigstep", "best-of-bigsteps"}, defaultSearches: []string{"swap"},
		serve: func(w *cluster.Worker) { w.Strategies = r.byName },
	}
}

// A frameworkKind is a problem that package framework solves.
type frameworkKind struct {
	kind
	strategies frameworkRegistry
}

// newFrameworkKind returns a kind whose workers read a problem with decode.
func newFrameworkKind(name string, decode func(io.Reader) (framework.Problem, error), constructors []FrameworkConstructor, searches []FrameworkSearch) (*frameworkKind, error) {
	r, err := newFrameworkRegistry(constructors, searches)
	k := &frameworkKind{strategies: r}
	k.kind = kind{
		name: name, title: name, constructors: r.constructors, localSearches: r.localSearches,
		// Without best-of-bigsteps, whose steps of four may have to be enumerated.
		defaultConstructors: []string{"greedy", "randomized", "bigstep"}, defaultSearches: []string{"descent"},
		serve: func(w *cluster.Worker) {
			w.Kinds = append(w.Kinds, cluster.Kind{Name: name, Check: k.check, Decode: func(r io.Reader) (compare.Solver, error) {
				p, err := decode(r)
				return k.solver(p, nil), err
			}})
		},
	}
	return k, err
}

// solver returns a problem as an experiment takes it. What encode writes, the kind's decode reads.
func (k *frameworkKind) solver(p framework.Problem, encode func(io.Writer) error) *compare.Framework {
	return &compare.Framework{Kind: k.name, Problem: p, Strategies: k.strategies.byName, Write: encode}
}

// check says why two specs make no strategies, if they do not.
func (k *kind) check(constructor, localSearch string) error {
	_, first := k.constructors.spell(constructor)
	_, second := k.localSearches.spell(localSearch)
	return cmp.Or(first, second)
}
