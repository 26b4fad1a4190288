package command

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A registry turns specs into the strategies of one kind of problem. It is safe for
// concurrent use. The errors of a spec are usage errors.
type registry[C, L comparable] struct {
	constructors  *catalog[C]
	localSearches *catalog[L]
	// byName is the registry as compare and cluster ask for it. It makes each strategy once,
	// and one at a time.
	byName func(constructor, localSearch string) (C, L, error)
}

// newRegistry adds plug-ins to the built-in strategies.
func newRegistry[C, L comparable](first catalog[C], second catalog[L], constructors []Strategy[C], localSearches []Strategy[L]) (registry[C, L], error) {
	first.kind, second.kind = "constructor", "local search"
	first.searches, second.searches = &second, &second
	var mu sync.Mutex
	madeFirst, madeSecond := make(map[string]C), make(map[string]L)
	byName := func(constructor, localSearch string) (C, L, error) {
		mu.Lock()
		defer mu.Unlock()
		c, firstErr := first.once(madeFirst, constructor)
		l, secondErr := second.once(madeSecond, localSearch)
		return c, l, cmp.Or(firstErr, secondErr)
	}
	return registry[C, L]{&first, &second, byName}, errors.Join(first.add(constructors), second.add(localSearches))
}

// constructor resolves a spec, and returns it in its plainest form too. The empty spec and
// "auto" are the default constructor, which is nil.
func (r registry[C, L]) constructor(spec string) (c C, canonical string, err error) {
	c, s, err := r.constructors.resolve(spec)
	return c, s.full, err
}

// localSearch does the same for a second phase. The empty spec is "auto".
func (r registry[C, L]) localSearch(spec string) (l L, canonical string, err error) {
	l, s, err := r.localSearches.resolve(spec)
	return l, s.full, err
}

// A phase is a catalog, whatever the type of its strategies.
type phase interface {
	spell(spec string) (spelling, error)
	names() []string
	list(io.Writer)
}

// A catalog holds the strategies of one phase.
type catalog[T comparable] struct {
	strategies []Strategy[T]
	// named wraps a strategy, so that a run which it fails can tell its name.
	named func(T, string) T
	// chain and autoWith join local searches. They are nil for constructors.
	chain, autoWith func([]T) T

	kind     string // of strategy, for messages
	builtIn  int    // how many of the strategies are; the rest are plug-ins
	searches phase  // those that a parameter may name
}

var strategyName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.-]*$`)

// lateNames became built-in after the first release. A plug-in that has one keeps it.
var lateNames = []string{"vnd", "ils"}

// add checks plug-ins and registers them, so that what they make carries their name.
func (c *catalog[T]) add(plugins []Strategy[T]) error {
	c.strategies = slices.DeleteFunc(c.strategies, func(own Strategy[T]) bool {
		return slices.Contains(lateNames, own.Name) && slices.ContainsFunc(plugins, func(plugin Strategy[T]) bool { return plugin.Name == own.Name })
	})
	c.builtIn = len(c.strategies)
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
			return c.named(made, plugin.Name), nil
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

// list writes a row of tab-separated cells for each strategy.
func (c *catalog[T]) list(w io.Writer) {
	fmt.Fprintf(w, "%s\tparameters\twhat it does\n", c.kind)
	for i, s := range c.strategies {
		params := Params{searches: c.searches}
		_, _ = s.New(&params) // only to learn what it asks for
		keys := slices.Clone(params.asked)
		for k, key := range keys {
			if fallback := params.spelt[key]; i >= c.builtIn && len(fallback) > 0 {
				keys[k] += "=" + fallback[0].full
			}
		}
		fmt.Fprintf(w, "%s\t%s\t%s\n", s.Name, strings.Join(keys, ", "), s.Usage)
	}
}

func (c *catalog[T]) spell(spec string) (spelling, error) {
	_, s, err := c.resolve(spec)
	return s, err
}

func (c *catalog[T]) once(made map[string]T, spec string) (strategy T, err error) {
	strategy, ok := made[spec]
	if !ok {
		if strategy, _, err = c.resolve(spec); err == nil {
			made[spec] = strategy
		}
	}
	return strategy, err
}

// autoWithPrefix opens a spec whose values run on to the next "with", commas and all.
const autoWithPrefix = "auto:with="

// resolve reads a spec. Of local searches it also reads several joined by "+", and
// "auto:with=SPEC,with=SPEC".
func (c *catalog[T]) resolve(spec string) (none T, s spelling, err error) {
	if c.chain == nil {
		return c.resolveOne(spec)
	}
	var made []T
	var full, short []string
	if trimmed := strings.TrimSpace(spec); strings.HasPrefix(trimmed, autoWithPrefix) {
		for _, other := range splitSpec(","+strings.TrimPrefix(trimmed, "auto:"), ",with=")[1:] {
			search, s, err := c.resolve(unwrapped(other))
			if err != nil {
				return none, s, err
			}
			if s.full == "auto" || strings.HasPrefix(s.full, "auto:") {
				return none, s, usagef("local search %q: with= needs the name of another local search", spec)
			}
			made, full, short = append(made, c.named(search, s.full)), append(full, s.full), append(short, s.short)
		}
		return c.autoWith(made), spelling{autoWithPrefix + strings.Join(full, ",with="), autoWithPrefix + strings.Join(short, ",with=")}, nil
	}
	links := splitSpec(spec, "+")
	if len(links) == 1 {
		return c.resolveOne(spec)
	}
	for _, link := range links {
		if strings.TrimSpace(link) == "" {
			return none, s, usagef("local search %q: a name is missing beside the +", spec)
		}
		search, s, err := c.resolveOne(link)
		if err != nil {
			return none, s, err
		}
		made, full, short = append(made, search), append(full, s.full), append(short, s.short)
	}
	return c.chain(made), spelling{strings.Join(full, "+"), strings.Join(short, "+")}, nil
}

func (c *catalog[T]) resolveOne(spec string) (none T, s spelling, err error) {
	spec = cmp.Or(spec, "auto")
	name, rest, _ := strings.Cut(strings.TrimSpace(spec), ":")
	i := slices.Index(c.names(), name)
	if i < 0 {
		return none, s, usagef("there is no %s %q; choose from %s", c.kind, name, strings.Join(c.names(), ", "))
	}
	params, err := parseParams(rest)
	if err != nil {
		return none, s, usagef("%s %q: %w", c.kind, spec, err)
	}
	params.searches = c.searches
	made, err := c.strategies[i].New(params)
	if err = params.check(err); err != nil {
		return none, s, usagef("%s %q: %w", c.kind, spec, err)
	}
	// The defaults of the built-in strategies follow the problem, so there are none to record.
	s = params.spelling(i >= c.builtIn)
	return made, spelling{withParams(name, s.full), withParams(name, s.short)}, nil
}

func withParams(name, params string) string {
	if params == "" {
		return name
	}
	return name + ":" + params
}
