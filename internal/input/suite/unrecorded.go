package suite

// This file finds the tests that ran and left no coverage, and names them as the others are named.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/grasp/grasp/problem"
)

// unmatched returns the places of the timings that no test has, alone or with an outer or an inner test. A
// subtest is not among them if its parent is.
func (t *timedTests) unmatched() (places []int) {
	known, matched, holdsMatched := map[testName]bool{}, map[testName]bool{}, map[testName]bool{}
	used := make([]bool, len(t.timings))
	for _, at := range slices.Concat(t.matches...) {
		name := t.timings[at].testName()
		used[at], matched[name] = true, true
		for outer := range name.outers() {
			holdsMatched[outer] = true
		}
	}
	for _, one := range t.timings {
		known[one.testName()] = true
	}
	for at, one := range t.timings {
		accounted := used[at] || one.Skipped || holdsMatched[one.testName()]
		for outer := range one.testName().outers() {
			accounted = accounted || matched[outer] || known[outer] && !holdsMatched[outer]
		}
		if !accounted {
			places = append(places, at)
		}
	}
	return places
}

func (t timing) testName() testName { return testName{t.Class, t.Name} }

// addUnrecorded adds a set for each unmatched timing. It returns those, and the empty tests that have run.
func (t *timedTests) addUnrecorded(b *problem.Builder, empty []string) (names []string) {
	places := t.unmatched()
	for i, name := range t.namesOf(places) {
		s := b.AddSet(name)
		if int(s) == len(t.tests) {
			names, t.tests, t.matches = append(names, name), append(t.tests[:s:s], name), append(t.matches, nil)
		}
		t.matches[s] = append(t.matches[s], places[i])
	}
	for _, name := range empty {
		if s, err := b.FindSet(name); err == nil && slices.ContainsFunc(t.matches[s], func(at int) bool { return !t.timings[at].Skipped }) {
			names = append(names, name)
		}
	}
	return names
}

// namesOf spells timings so that the runner takes them with the recorded tests: with what those of the same
// class have before their names, or else as pytest does, or else bare if the recorded ones are.
func (t *timedTests) namesOf(places []int) (names []string) {
	before, pytest, bare := map[string]string{}, false, true
	for s, matches := range t.matches {
		pytest = pytest || strings.Contains(t.tests[s], ".py::")
		for _, at := range matches {
			prefix, found := strings.CutSuffix(t.tests[s], t.timings[at].Name)
			if bare = bare && found && prefix == ""; found {
				before[t.timings[at].Class] = prefix
			}
		}
	}
	for _, at := range places {
		switch one := t.timings[at]; {
		case bare || before[one.Class] != "":
			names = append(names, before[one.Class]+one.Name)
		case pytest && one.Class != "":
			names = append(names, pytestPath(one.Class)+"::"+one.Name)
		default:
			names = append(names, one.String())
		}
	}
	return names
}

// pytestPath turns tests.test_a.TestB into tests/test_a.py::TestB.
func pytestPath(class string) string {
	parts := strings.Split(class, ".")
	module := len(parts)
	for module > 1 && strings.IndexFunc(parts[module-1], unicode.IsUpper) == 0 {
		module--
	}
	return strings.Join(append([]string{strings.Join(parts[:module], "/") + ".py"}, parts[module:]...), "::")
}
