package command

import (
	"strings"
	"testing"

	"github.com/grasp/grasp/construct"
	"github.com/grasp/grasp/localsearch"
)

func TestBadPlugins(t *testing.T) {
	good := func(*Params) (localsearch.LocalSearch, error) { return localsearch.None{}, nil }
	for want, plugin := range map[string]LocalSearch{
		"a name is made of": {Name: "a+b", New: good},
		"the name is taken": {Name: "swap", New: good},
		"New is nil":        {Name: "mine"},
		"New returned nil":  {Name: "mine", New: func(*Params) (localsearch.LocalSearch, error) { return nil, nil }},
		"New panicked: no":  {Name: "mine", New: func(*Params) (localsearch.LocalSearch, error) { panic("no") }},
	} {
		r, err := newCoverageRegistry(Plugins{LocalSearches: []LocalSearch{plugin}})
		if err == nil {
			_, _, err = r.localSearch("mine")
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// Workers get a canonical spec, and must make the same strategy from it.
func TestCanonicalSpecResolvesToItself(t *testing.T) {
	var heat float64
	var mode string
	r, err := newCoverageRegistry(Plugins{LocalSearches: []LocalSearch{{Name: "mine", New: func(p *Params) (localsearch.LocalSearch, error) {
		heat, mode = p.Float("heat", 1), p.Text("mode", "slow")
		return localsearch.None{}, nil
	}}}})
	if err != nil {
		t.Fatal(err)
	}
	const want = "mine:heat=-2.5e30,mode=fast+swap"
	for _, spec := range []string{" mine: mode = fast, heat=-25E29 + swap:", want} {
		if _, got, err := r.localSearch(spec); err != nil || got != want || heat != -2.5e30 || mode != "fast" {
			t.Errorf("%q became %q with %g and %q, %v", spec, got, heat, mode, err)
		}
	}
}

func TestTextParametersStayAsWritten(t *testing.T) {
	var rule string
	r, err := newCoverageRegistry(Plugins{Constructors: []Constructor{{Name: "mine", New: func(p *Params) (construct.Constructor, error) {
		rule = p.Text("rule", "")
		return construct.Greedy{}, nil
	}}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"size+cost", "1e+3", "007"} {
		if _, got, err := r.constructor("mine:rule=" + want); err != nil || got != "mine:rule="+want || rule != want {
			t.Errorf("the rule %q became %q in the spec %q, %v", want, rule, got, err)
		}
	}
}
