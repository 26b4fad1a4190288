package command

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Params are the key=value pairs after a strategy's name. A value that cannot be
// read, or a key that the strategy never asks for, is reported to the user as bad
// usage, so the methods return no error. Ask for every key in [Strategy.New], not
// later from the strategy that it returns.
//
// Results record a plug-in with all its parameters, the fallbacks too.
type Params struct {
	given map[string][]string
	asked []string
	spelt map[string][]spelling // the values of the asked keys, in their plainest form
	err   error
	// searches is the catalog of the local searches that a value may name. Its type is
	// that of the kind of problem, which only the strategy knows.
	searches phase
}

// A spelling is a spec in its plainest form, which resolves to the same strategy again:
// "bigstep:alpha=.10,p=03" becomes "bigstep:p=3,alpha=0.1".
type spelling struct {
	full  string // with the defaults of plug-ins
	short string // without those that were not given, as earlier releases stored it
}

// Int returns the whole number given for key, or else the fallback.
func (p *Params) Int(key string, fallback int) int {
	return param(p, key, fallback, "a whole number", strconv.Atoi)
}

// Float returns the number given for key, or else the fallback.
func (p *Params) Float(key string, fallback float64) float64 {
	x := param(p, key, fallback, "a number", parseFinite)
	if math.IsNaN(x) || math.IsInf(x, 0) { // a fallback that no spec can state
		delete(p.spelt, key)
	}
	return x
}

// Bool returns the true or false given for key, or else the fallback.
func (p *Params) Bool(key string, fallback bool) bool {
	return param(p, key, fallback, "true or false", strconv.ParseBool)
}

// Text returns the text given for key, or else the fallback.
func (p *Params) Text(key, fallback string) string {
	text, given := p.ask(key)
	if given {
		p.spelt[key] = []spelling{{text, text}}
		return text
	}
	if fallback != "" && fallback == strings.TrimSpace(fallback) && !strings.ContainsAny(fallback, ",+()") { // else no spec can state it
		p.spelt[key] = []spelling{{full: fallback}}
	}
	return fallback
}

// Search returns the local search whose spec is given for key, or else that of the
// fallback. So a strategy can be built on any other, as in "mine:search=(tabu:moves=50+swap)".
// L is localsearch.LocalSearch or framework.LocalSearch, whichever the problem has.
func Search[L comparable](p *Params, key, fallback string) (search L) {
	spec, given := p.ask(key)
	if !given {
		spec = fallback
	}
	if all := nested[L](p, key, []string{spec}); len(all) > 0 {
		if search = all[0]; !given {
			p.spelt[key][0].short = ""
		}
	}
	return search
}

// searches returns a local search for each time that key is given.
func searches[L comparable](p *Params, key string) []L { return nested[L](p, key, p.askAll(key)) }

// optionalSearch returns nil, for the default, if key is not given.
func optionalSearch[L comparable](p *Params, key string) (search L) {
	if _, given := p.ask(key); given {
		return Search[L](p, key, "")
	}
	return search
}

func nested[L comparable](p *Params, key string, specs []string) (made []L) {
	c, ok := p.searches.(*catalog[L])
	if !ok {
		p.err = fmt.Errorf("%s asks for a local search of another kind of problem", key)
		return nil
	}
	delete(p.spelt, key)
	for _, spec := range specs {
		search, s, err := c.resolve(unwrapped(spec))
		if err != nil {
			p.err = err
			return nil
		}
		made, p.spelt[key] = append(made, search), append(p.spelt[key], spelling{wrapped(s.full), wrapped(s.short)})
	}
	return made
}

func (p *Params) askAll(key string) []string {
	if p.spelt == nil {
		p.spelt = make(map[string][]spelling)
	}
	if !slices.Contains(p.asked, key) {
		p.asked = append(p.asked, key)
	}
	return p.given[key]
}

func (p *Params) ask(key string) (text string, given bool) {
	values := p.askAll(key)
	if len(values) == 0 {
		return "", false
	}
	if len(values) > 1 {
		p.err = fmt.Errorf("%s is given twice", key)
	}
	return values[0], true
}

func param[T int | float64 | bool](p *Params, key string, fallback T, kind string, parse func(string) (T, error)) T {
	plain := func(value T) string { return strings.ReplaceAll(fmt.Sprint(value), "e+", "e") } // a plus would read as a chain
	text, given := p.ask(key)
	if !given {
		p.spelt[key] = []spelling{{full: plain(fallback)}}
		return fallback
	}
	value, err := parse(text)
	if err != nil {
		p.err = fmt.Errorf("%s is %q; it must be %s", key, text, kind)
		return fallback
	}
	p.spelt[key] = []spelling{{plain(value), plain(value)}}
	return value
}

func parseFinite(text string) (float64, error) {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		x, err := parseNumber(rest)
		return 0 - x, err
	}
	return parseNumber(text)
}

// parseParams reads "key=value,key=value".
func parseParams(text string) (*Params, error) {
	p := &Params{given: map[string][]string{}}
	if text == "" {
		return p, nil
	}
	for _, pair := range splitSpec(text, ",") {
		key, value, ok := strings.Cut(pair, "=")
		if key = strings.TrimSpace(key); !ok {
			return nil, fmt.Errorf("%q is not key=value", pair)
		}
		p.given[key] = append(p.given[key], strings.TrimSpace(value))
	}
	return p, nil
}

// check returns the first fault of the parameters, given that of the code that asked for them.
func (p *Params) check(err error) error {
	if p.err != nil {
		return p.err
	} else if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(p.given)) {
		switch {
		case len(p.asked) == 0:
			return fmt.Errorf("there is no parameter %q; it takes none", key)
		case !slices.Contains(p.asked, key):
			return fmt.Errorf("there is no parameter %q; it takes %s", key, strings.Join(p.asked, ", "))
		}
	}
	return nil
}

// spelling lists the parameters in the order in which they were asked for.
func (p *Params) spelling(withFallbacks bool) spelling {
	var full, short []string
	for _, key := range p.asked {
		_, given := p.given[key]
		for _, value := range p.spelt[key] {
			if given {
				short = append(short, key+"="+value.short)
			}
			if given || withFallbacks {
				full = append(full, key+"="+value.full)
			}
		}
	}
	return spelling{strings.Join(full, ","), strings.Join(short, ",")}
}

// splitSpec splits at each separator but those within a value in parentheses.
func splitSpec(text, separator string) (parts []string) {
	start := 0
	for i := 0; i < len(text); i++ {
		if text[i] == '(' && strings.HasSuffix(strings.TrimRight(text[:i], " "), "=") {
			i += max(closing(text[i:]), 0)
		} else if i >= start && strings.HasPrefix(text[i:], separator) {
			parts, start = append(parts, text[start:i]), i+len(separator)
		}
	}
	return append(parts, text[start:])
}

// closing returns the place of the parenthesis that closes the one at the start of text, or -1.
func closing(text string) int {
	for i, depth := 0, 0; i < len(text) && text[0] == '('; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// wrapped returns a spec as the value of a parameter.
func wrapped(spec string) string {
	if strings.ContainsAny(spec, ":,+") {
		return "(" + spec + ")"
	}
	return spec
}

func unwrapped(value string) string {
	if value = strings.TrimSpace(value); value != "" && closing(value) == len(value)-1 {
		return value[1 : len(value)-1]
	}
	return value
}
