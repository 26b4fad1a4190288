package command

import (
	"errors"
	"fmt"
	"strconv"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/localsearch"
)

// A coverageRegistry has the strategies for coverage.
type coverageRegistry = registry[construct.Constructor, localsearch.LocalSearch]

func newCoverageRegistry(plugins Plugins) (coverageRegistry, error) {
	type first = construct.Constructor
	type second = localsearch.LocalSearch
	return newRegistry(
		catalog[first]{strategies: builtinConstructors(), named: func(c first, name string) first { return namedConstructor{c, name} }},
		catalog[second]{
			strategies: builtinLocalSearches(),
			named:      func(l second, name string) second { return namedLocalSearch{l, name} },
			chain:      func(links []second) second { return localsearch.Chain(links...) },
			autoWith:   func(others []second) second { return localsearch.AutoWith(others) },
		},
		plugins.Constructors, plugins.LocalSearches)
}

// The run names a strategy that fails by its String method.
type (
	namedConstructor struct {
		construct.Constructor
		name string
	}
	namedLocalSearch struct {
		localsearch.LocalSearch
		name string
	}
)

func (c namedConstructor) String() string { return c.name }
func (l namedLocalSearch) String() string { return l.name }

func builtinConstructors() []Constructor {
	type made = construct.Constructor
	return []Constructor{
		{"auto", "a big step whose p suits the problem's size (the default)", func(*Params) (made, error) {
			return nil, nil
		}},
		{"greedy", "the best set at each step; always the same answer", func(*Params) (made, error) {
			return construct.Greedy{}, nil
		}},
		{"randomized", "draws among the sets that gain at least max - alpha (max - min); the best of repeats", func(p *Params) (made, error) {
			return construct.Randomized{Alpha: p.alpha(), Repeats: p.count("repeats")}, nil
		}},
		{"bigstep", "the best combination of p sets at each step", func(p *Params) (made, error) {
			return construct.BigStep{P: p.count("p"), Alpha: p.alpha()}, nil
		}},
		{"best-of-bigsteps", "the best of bigstep for p = 1 to max (4)", func(p *Params) (made, error) {
			return construct.BestOfBigSteps{Max: p.count("max"), Alpha: p.alpha()}, nil
		}},
	}
}

func builtinLocalSearches() []LocalSearch {
	type made = localsearch.LocalSearch
	return []LocalSearch{
		{"auto", "all of these, with reductions, relinking and exact search (the default); with=SPEC enters one more", func(p *Params) (made, error) {
			return localsearch.Auto{}, p.noWith()
		}},
		{"none", "keeps what the constructor built", func(*Params) (made, error) {
			return localsearch.None{}, nil
		}},
		{"swap", "exchanges sets until no move helps; best=true takes the best move each time", func(p *Params) (made, error) {
			return localsearch.Swap{Best: p.Bool("best", false)}, nil
		}},
		{"tabu", "makes the best swap even if it loses, and forbids undoing it for a while", func(p *Params) (made, error) {
			return localsearch.Tabu{Moves: p.count("moves")}, nil
		}},
		{"anneal", "simulated annealing; strong on maps and graphs", func(p *Params) (made, error) {
			return localsearch.Anneal{Moves: p.count("moves")}, nil
		}},
		{"weighting", "penalties grow on uncovered elements; strong where nearly all can be covered", func(p *Params) (made, error) {
			return localsearch.Weighting{Moves: p.count("moves")}, nil
		}},
		{"exchange", "drops a few neighbouring sets (4), and refills the room with big steps of p sets", func(p *Params) (made, error) {
			return localsearch.Exchange{Drop: p.count("drop"), P: p.count("p"), Moves: p.count("moves")}, nil
		}},
		{"vnd", "each search=SPEC in turn (swap, exchange); back to the first after a gain", func(p *Params) (made, error) {
			return localsearch.VND{Searches: searches[made](p, "search")}, nil
		}},
		{"ils", "iterated local search: forces in a few sets, and runs search=SPEC (swap) again", func(p *Params) (made, error) {
			return localsearch.Iterated{Search: optionalSearch[made](p, "search"), Rounds: p.count("rounds"), Kick: p.count("kick")}, nil
		}},
	}
}

// noWith refuses a with= that gets as far as auto's New: the catalog reads every sound use of it.
func (p *Params) noWith() error {
	if p.Text("with", "") != "" {
		return errors.New("auto:with= must open the spec, and cannot be a link in a chain")
	}
	return nil
}

// count returns a number of at least 1, or 0, for the default, if none is given.
func (p *Params) count(key string) int {
	return param(p, key, 0, "a whole number, 1 or more", func(text string) (int, error) { return parseInt(text, 1) })
}

// alpha returns nil if none is given, which leaves alpha to the run.
func (p *Params) alpha() *float64 {
	alpha := param(p, "alpha", -1, "a number from 0 to 1", func(text string) (float64, error) {
		x, err := parseNumber(text)
		if x > 1 {
			return 0, strconv.ErrRange
		}
		return x, err
	})
	if alpha < 0 {
		return nil
	}
	return &alpha
}

func (a *app) strategiesCommand() *cli.Command {
	return &cli.Command{
		Name:  "strategies",
		Usage: "list the constructors and local searches, with their parameters",
		Description: "A SPEC is name or name:key=value,key=value. Local searches chain with +, as in tabu+anneal.\n" +
			"A value that is a SPEC itself goes in parentheses, as in 'ils:search=(tabu:moves=50),rounds=20'.\n\n" +
			examples(a.name+" strategies"),
		Action: func(c *cli.Context) error {
			if err := noArguments(c); err != nil {
				return err
			}
			w := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
			for i, k := range a.kinds {
				if i > 0 {
					fmt.Fprintf(w, "\nFor %s:\n\n", k.title)
				}
				k.constructors.list(w)
				fmt.Fprintln(w)
				k.localSearches.list(w)
			}
			return w.Flush()
		},
	}
}
