package suite

import (
	"slices"
	"strings"
	"unicode"
)

// A Timing is how long a test ran, under the names that its runner has for it.
type Timing struct {
	Class   string // its class, module or package
	Name    string
	Seconds float64
	Failed  bool
	Subtest bool // Its time is part of another's.
}

func (t Timing) String() string { return strings.TrimSpace(t.Class + " " + t.Name) }

// A spelling turns a name into words, so that two tools' names for a test compare equal.
type spelling struct {
	words func(string) []string
	part  func(Timing) (class, name string)
}

// spellings are tried in turn, from the strictest.
var spellings = []spelling{
	{pathWords, wholeTiming},
	{pathWords, withoutParameters},
	{pathWords, classOnly},
	{plainWords, wholeTiming},
	{plainWords, withoutParameters},
}

func wholeTiming(t Timing) (class, name string) { return t.Class, t.Name }

// withoutParameters serves a test that was recorded as one, and timed case by case.
func withoutParameters(t Timing) (class, name string) {
	if at := strings.IndexAny(t.Name, "[("); at > 0 {
		return t.Class, t.Name[:at]
	}
	return t.Class, t.Name
}

// classOnly serves a class, a module or a package that was recorded as one test.
func classOnly(t Timing) (class, name string) {
	if t.Subtest {
		return "", ""
	}
	at := strings.LastIndexAny(t.Class, "./")
	return t.Class[:at+1], t.Class[at+1:]
}

// pathWords parts a name at the marks between folders, modules and classes. Parameters
// in brackets stay as they are.
func pathWords(name string) []string {
	name, parameters, found := strings.Cut(strings.TrimSuffix(name, "()"), "[")
	words := withoutPy(strings.FieldsFunc(name, func(c rune) bool { return strings.ContainsRune(`/\.:#$`, c) }))
	if found {
		words = append(words, "["+parameters)
	}
	return words
}

// plainWords keeps only letters and digits, as the names of files and lcov's names may.
func plainWords(name string) []string {
	return withoutPy(strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }))
}

// withoutPy drops the extension that pytest has in a test's name, but not in its report.
func withoutPy(words []string) []string {
	return slices.DeleteFunc(words, func(word string) bool { return word == "py" })
}

// Match returns the timings of each test, as places in timings. One name must be the end
// of the other, so "test_calc.py::test_add" has the timing of "tests.test_calc" and "test_add".
// A test has several if its name stands for several, as "TestEmpty" does for those of
// two packages. A timing that a closer match has taken goes to no other test.
func Match(tests []string, timings []Timing) [][]int {
	matches, taken := make([][]int, len(tests)), make([]bool, len(timings))
	for _, s := range spellings {
		if !slices.ContainsFunc(matches, func(found []int) bool { return found == nil }) {
			break
		}
		index := s.index(timings, taken)
		for _, find := range []func([]string) []int{index.same, index.longer, index.shorter} {
			var found []int
			for i, test := range tests {
				if matches[i] == nil {
					if free := slices.DeleteFunc(slices.Clone(find(s.words(test))), func(t int) bool { return taken[t] }); len(free) > 0 {
						matches[i], found = free, append(found, free...)
					}
				}
			}
			for _, t := range found {
				taken[t] = true
			}
		}
	}
	return matches
}

// deepest is the most words by which two names of a test may differ. It keeps the work in proportion to the names.
const deepest = 32

// An index finds timings by their words.
type index struct {
	whole map[string][]int // by class and name
	ends  map[string][]int // by the name, after less than all of the class
}

func key(words []string) string { return strings.Join(words, "\x00") }

func (s spelling) index(timings []Timing, taken []bool) index {
	x := index{map[string][]int{}, map[string][]int{}}
	for i, t := range timings {
		class, name := s.part(t)
		before, own := s.words(class), s.words(name)
		if taken[i] || len(own) == 0 {
			continue
		}
		words := slices.Concat(before, own)
		x.whole[key(words)] = append(x.whole[key(words)], i)
		for from := max(1, len(before)-deepest); from <= len(before); from++ {
			x.ends[key(words[from:])] = append(x.ends[key(words[from:])], i)
		}
	}
	return x
}

func (x index) same(words []string) []int { return x.whole[key(words)] }

// longer returns the timings whose names end in the words.
func (x index) longer(words []string) []int { return x.ends[key(words)] }

// shorter returns the timings whose names are the longest end of the words.
func (x index) shorter(words []string) []int {
	for from := 1; from < min(len(words), deepest); from++ {
		if found := x.whole[key(words[from:])]; found != nil {
			return found
		}
	}
	return nil
}
