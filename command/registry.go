package command

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/localsearch"
)

// A registry turns specs into strategies. It is safe for concurrent use.
//
// With each strategy comes its canonical spec, which resolves to the same
// strategy again: "bigstep:alpha=.10,p=03" becomes "bigstep:p=3,alpha=0.1".
type registry struct {
	constructors  catalog[construct.Constructor]
	localSearches catalog[localsearch.LocalSearch]
}

func newRegistry(plugins Plugins) (*registry, error) {
	r := &registry{
		constructors:  catalog[construct.Constructor]{"constructor", builtinConstructors()},
		localSearches: catalog[localsearch.LocalSearch]{"local search", builtinLocalSearches()},
	}
	err := errors.Join(
		r.constructors.add(plugins.Constructors, func(c construct.Constructor, name string) construct.Constructor {
			return namedConstructor{c, name}
		}),
		r.localSearches.add(plugins.LocalSearches, func(l localsearch.LocalSearch, name string) localsearch.LocalSearch {
			return namedLocalSearch{l, name}
		}),
	)
	return r, err
}

// constructor resolves a spec. The empty spec and "auto" are the default
// constructor, which is nil. Errors are usage errors.
func (r *registry) constructor(spec string) (c construct.Constructor, canonical string, err error) {
	return r.constructors.resolve(spec)
}

// localSearch resolves a spec, several joined by "+", or "auto:with=SPEC,with=SPEC". The
// empty spec is "auto".
// Errors are usage errors.
func (r *registry) localSearch(spec string) (l localsearch.LocalSearch, canonical string, err error) {
	if others, ok := strings.CutPrefix(strings.TrimSpace(spec), "auto:with="); ok {
		var with localsearch.AutoWith
		for other := range strings.SplitSeq(others, ",with=") {
			search, name, err := r.localSearch(other)
			if err != nil {
				return nil, "", err
			}
			if name == "auto" || strings.HasPrefix(name, "auto:") {
				return nil, "", usagef("local search %q: with= needs the name of another local search", spec)
			}
			with = append(with, namedLocalSearch{search, name})
		}
		return with, with.String(), nil
	}
	if !strings.Contains(spec, "+") {
		return r.localSearches.resolve(spec)
	}
	var chain []localsearch.LocalSearch
	var names []string
	for part := range strings.SplitSeq(spec, "+") {
		if strings.TrimSpace(part) == "" {
			return nil, "", usagef("local search %q: a name is missing beside the +", spec)
		}
		search, name, err := r.localSearches.resolve(part)
		if err != nil {
			return nil, "", err
		}
		chain, names = append(chain, search), append(names, name)
	}
	return localsearch.Chain(chain...), strings.Join(names, "+"), nil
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

// A catalog holds the strategies of one phase.
type catalog[T comparable] struct {
	kind       string
	strategies []Strategy[T]
}

var strategyName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`)

// add checks plug-ins and registers them, so that what they make carries their name.
func (c *catalog[T]) add(plugins []Strategy[T], named func(T, string) T) error {
	for _, plugin := range plugins {
		switch {
		case !strategyName.MatchString(plugin.Name):
			return fmt.Errorf("%s plug-in %q: a name is made of letters, digits, '-', '_' and '.'", c.kind, plugin.Name)
		case slices.Contains(c.names(), plugin.Name):
			return fmt.Errorf("%s plug-in %q: the name is taken", c.kind, plugin.Name)
		case plugin.New == nil:
			return fmt.Errorf("%s plug-in %q: New is nil", c.kind, plugin.Name)
		}
		c.strategies = append(c.strategies, Strategy[T]{plugin.Name, plugin.Usage, func(p *Params) (none T, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("its New panicked: %v", cause)
				}
			}()
			made, err := plugin.New(p)
			if err != nil {
				return none, err
			}
			if made == none {
				return none, errors.New("its New returned nil")
			}
			return named(made, plugin.Name), nil
		}})
	}
	return nil
}

func (c *catalog[T]) names() []string {
	names := make([]string, len(c.strategies))
	for i, s := range c.strategies {
		names[i] = s.Name
	}
	return names
}

func (c *catalog[T]) resolve(spec string) (none T, canonical string, err error) {
	if spec == "" {
		spec = "auto"
	}
	name, rest, _ := strings.Cut(strings.TrimSpace(spec), ":")
	i := slices.Index(c.names(), name)
	if i < 0 {
		return none, "", usagef("there is no %s %q; choose from %s", c.kind, name, strings.Join(c.names(), ", "))
	}
	params, err := parseParams(rest)
	if err != nil {
		return none, "", usagef("%s %q: %w", c.kind, spec, err)
	}
	made, err := c.strategies[i].New(params)
	if params.err != nil {
		err = params.err
	} else if err == nil {
		err = params.unknown()
	}
	if err != nil {
		return none, "", usagef("%s %q: %w", c.kind, spec, err)
	}
	return made, name + params.canonical(), nil
}
