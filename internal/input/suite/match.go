package suite

import (
	"path"
	"slices"
	"strings"
	"unicode"
)

// A timing is how long a test ran, under the names that its runner has for it.
type timing struct {
	File    string // that it is written in, if the runner says so
	Class   string // its class, module or package
	Name    string
	Seconds float64
	Failed  bool
	Skipped bool
	Subtest bool // Its time is part of another's.
}

// String returns the class and the name. JavaScript's runners may have the one within the other.
func (t timing) String() string {
	if t.Name == t.Class || strings.HasSuffix(t.Name, " "+t.Class) {
		return strings.TrimSpace(t.Name)
	}
	return strings.TrimSpace(t.Class + " " + t.Name)
}

// A spelling turns a name into words, so that two tools' names for a test compare equal.
type spelling struct {
	words func(string) []string
	part  func(timing) (class, name string) // The name is empty if the timing has none in this spelling.
}

// spellings are tried in turn, from the strictest.
var spellings = []spelling{
	{pathWords, wholeTiming},
	{strings.Fields, wholeTiming}, // A title in words may differ from another by a sign alone.
	{pathWords, withoutCase},
	{pathWords, withoutParameters},
	{plainWords, wholeTiming},
	{plainWords, withoutParameters},
}

func wholeTiming(t timing) (class, name string) { return t.Class, t.Name }

// withoutCase serves a method with its signature, which JUnit times as "add(int)[1]".
func withoutCase(t timing) (class, name string) {
	return t.Class, t.Name[:max(strings.LastIndexByte(t.Name, '['), 0)]
}

// withoutParameters serves a test that was recorded as one, and timed case by case.
func withoutParameters(t timing) (class, name string) {
	if at := strings.IndexAny(t.Name, "[("); at > 0 {
		return t.Class, t.Name[:at]
	}
	return t.Class, t.Name
}

// namesakes spells the tests that only their files tell apart, as "a.js::adds".
func namesakes(timings []timing) spelling {
	uses := map[string]int{}
	for _, t := range timings {
		uses[t.String()]++
	}
	return spelling{plainWords, func(t timing) (class, name string) {
		if t.File == "" || uses[t.String()] == 1 {
			return "", ""
		}
		folder, base := path.Split(t.File)
		return folder, base + " " + t.String()
	}}
}

// holders return what a test is written in, which may have been recorded as one test.
var holders = []func(timing) (outer, name string){
	func(t timing) (_, _ string) { return path.Split(t.File) },
	func(t timing) (_, _ string) {
		at := strings.LastIndexAny(t.Class, "./")
		return t.Class[:at+1], t.Class[at+1:]
	},
}

// outwards returns the timing as that of a file without its last extension, and of the class or
// module around its own. Either is empty if there is none.
func (t timing) outwards() timing {
	outer := func(name string) string {
		if at := strings.LastIndexAny(name, ".$+"); at > strings.LastIndexByte(name, '/') {
			return name[:at]
		}
		return ""
	}
	t.File, t.Class = outer(t.File), outer(t.Class)
	return t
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

// match returns the timings of each test, as places in timings. One name must be the end
// of the other, so "test_calc.py::test_add" has the timing of "tests.test_calc" and "test_add".
// A test has several if its name stands for several, as "TestEmpty" does for those of
// two packages, and "test_calc.py" for all in that file. A timing that a closer match has
// taken goes to no other test.
func match(tests []string, timings []timing) [][]int {
	m := matcher{tests, make([][]int, len(tests)), make([]bool, len(tests)), make([]bool, len(timings))}
	for _, s := range append([]spelling{namesakes(timings)}, spellings...) {
		m.match(s, timings, true)
	}
	for i, t := range timings {
		m.taken[i] = m.taken[i] || t.Subtest
	}
	for _, holder := range holders {
		outer := slices.Clone(timings)
		for depth := 0; depth < deepest && slices.ContainsFunc(outer, func(t timing) bool { return t.File != "" || t.Class != "" }); depth++ {
			m.match(spelling{pathWords, holder}, outer, false)
			m.match(spelling{plainWords, holder}, outer, false)
			for i, t := range outer {
				outer[i] = t.outwards()
			}
		}
	}
	return m.matches
}

// A matcher has the matches so far.
type matcher struct {
	tests   []string
	matches [][]int
	settled []bool // by test: it takes no more timings
	taken   []bool // by timing
}

// match gives the tests their free timings in one spelling. With settle, a test that gets any gets no more later.
func (m matcher) match(s spelling, timings []timing, settle bool) {
	if !slices.Contains(m.settled, false) {
		return
	}
	index, served := s.index(timings, m.taken), slices.Clone(m.settled)
	for _, find := range []func([]string) []int{index.same, index.longer, index.shorter} {
		var found []int
		for i, test := range m.tests {
			if served[i] {
				continue
			}
			if free := slices.DeleteFunc(slices.Clone(find(s.words(test))), func(t int) bool { return m.taken[t] }); len(free) > 0 {
				m.matches[i], found = append(m.matches[i], free...), append(found, free...)
				served[i], m.settled[i] = true, settle
			}
		}
		for _, t := range found {
			m.taken[t] = true
		}
	}
}

// deepest is the most words by which two names of a test may differ. It keeps the work in proportion to the names.
const deepest = 32

// An index finds timings by their words.
type index struct {
	whole map[string][]int // by class and name
	ends  map[string][]int // by the name, after less than all of the class
}

func key(words []string) string { return strings.Join(words, "\x00") }

func (s spelling) index(timings []timing, taken []bool) index {
	x := index{map[string][]int{}, map[string][]int{}}
	for i, t := range timings {
		if taken[i] {
			continue
		}
		class, name := s.part(t)
		before, own := s.words(class), s.words(name)
		if len(own) == 0 {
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
