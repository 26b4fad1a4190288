package command

import (
	"errors"

	"github.com/grasp/grasp/framework"
)

// A frameworkRegistry has the strategies for any problem.
type frameworkRegistry = registry[framework.Constructor, framework.LocalSearch]

func newFrameworkRegistry(constructors []FrameworkConstructor, searches []FrameworkSearch) (frameworkRegistry, error) {
	type first = framework.Constructor
	type second = framework.LocalSearch
	return newRegistry(
		catalog[first]{strategies: frameworkConstructors(), named: func(c first, name string) first { return namedFrameworkConstructor{c, name} }},
		catalog[second]{
			strategies: frameworkSearches(),
			named:      func(l second, name string) second { return namedFrameworkSearch{l, name} },
			chain:      func(links []second) second { return framework.Chain(links) },
			autoWith:   func(others []second) second { return framework.Auto{With: others} },
		},
		constructors, searches)
}

type (
	namedFrameworkConstructor struct {
		framework.Constructor
		name string
	}
	namedFrameworkSearch struct {
		framework.LocalSearch
		name string
	}
)

func (c namedFrameworkConstructor) String() string { return c.name }
func (l namedFrameworkSearch) String() string      { return l.name }

func frameworkConstructors() []FrameworkConstructor {
	type made = framework.Constructor
	return []FrameworkConstructor{
		{"auto", "a big step whose p suits the problem's size (the default)", func(*Params) (made, error) {
			return nil, nil
		}},
		{"greedy", "the best item at each step; always the same answer", func(*Params) (made, error) {
			return framework.Greedy{}, nil
		}},
		{"randomized", "draws among the items within alpha of the best gain; the best of repeats", func(p *Params) (made, error) {
			return framework.Randomized{Alpha: p.alpha(), Repeats: p.count("repeats")}, nil
		}},
		{"bigstep", "the best combination of p items at each step", func(p *Params) (made, error) {
			return framework.BigStep{P: p.count("p"), Alpha: p.alpha()}, nil
		}},
		{"best-of-bigsteps", "the best of bigstep for p = 1 to max (4)", func(p *Params) (made, error) {
			return framework.BestOfBigSteps{Max: p.count("max"), Alpha: p.alpha()}, nil
		}},
	}
}

func frameworkSearches() []FrameworkSearch {
	type made = framework.LocalSearch
	return []FrameworkSearch{
		{"auto", "ils, tabu and anneal by how they do, with relinking (the default); with=SPEC enters one more", func(p *Params) (made, error) {
			return framework.Auto{Sweeps: p.count("sweeps")}, p.noWith()
		}},
		{"none", "keeps what the constructor built", func(*Params) (made, error) {
			return framework.None{}, nil
		}},
		{"descent", "makes moves until none helps; best=true takes the best move each time", func(p *Params) (made, error) {
			best, sideways := p.Bool("best", false), param(p, "sideways", 0, "a whole number, 0 or more", func(text string) (int, error) { return parseInt(text, 0) })
			return p.within(framework.Descent{Best: best, Sideways: sideways}), nil
		}},
		{"vnd", "a descent in each neighborhood in turn, or each search=SPEC; back to the first after a gain", func(p *Params) (made, error) {
			return p.within(framework.VND{Searches: searches[made](p, "search")}), nil
		}},
		{"ils", "iterated local search: kicks the answer, and runs search=SPEC (descent) again", func(p *Params) (made, error) {
			return p.within(framework.Iterated{Search: optionalSearch[made](p, "search"), Rounds: p.count("rounds"), Kick: p.count("kick")}), nil
		}},
		{"tabu", "makes the best move even if it loses, and forbids undoing it for a while", func(p *Params) (made, error) {
			return p.within(framework.Tabu{Moves: p.count("moves"), Tenure: p.count("tenure")}), nil
		}},
		{"anneal", "simulated annealing; the temperatures start and end follow the problem unless given", func(p *Params) (made, error) {
			temperature := func(key string) float64 { return param(p, key, 0, "a number, 0 or more", parseNumber) }
			a := framework.Anneal{Sweeps: p.count("sweeps"), Start: temperature("start"), End: temperature("end")}
			if a.Start > 0 && a.End > a.Start {
				return nil, errors.New("the temperature must fall from start to end")
			}
			return p.within(a), nil
		}},
	}
}

// within keeps a search to the neighborhoods that in= names, if there are any.
func (p *Params) within(search framework.LocalSearch) framework.LocalSearch {
	names := p.askAll("in")
	if len(names) == 0 {
		return search
	}
	for _, name := range names {
		p.spelt["in"] = append(p.spelt["in"], spelling{name, name})
	}
	return framework.Within{Search: search, Neighborhoods: names}
}
