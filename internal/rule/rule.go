// Package rule describes each rule once, in a file of its own: its flags, its fields in a stored
// instance and in a result, and its words. The command line, the JSON, the reports and the hash of
// a problem all go through the list of those descriptions.
//
// What a rule means to a search is in package problem. A recount is in package report, which on
// purpose shares nothing with either.
package rule

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/problem"
)

// all are the rules, in the order of their flags, fields and words.
var all = []description{levels, times, bands, quotas, apart, disjoint, floors, change}

// A description is all that is said of a rule outside the search. Those funcs that may be nil say so.
type description struct {
	flags []Flag
	// version is the first format_version of a JSON instance that knows the rule. An older
	// grasp refuses a later version, and so never takes an instance to be without the rule.
	version int

	// in reports whether a problem has the rule.
	in func(problem.Rules) bool
	// store reads or writes the rule's fields in an instance. From version 3 on, they are its hash too.
	store func(Codec, *problem.Rules)
	// state puts the rule into a result.
	state func(*Stated, *problem.Problem)

	// or gives s the rule of other, unless s or the file has one of this kind.
	or func(s *Stated, other Stated, file problem.Rules)
	// apply gives a problem as much of the rule as takes no reading. It may be nil.
	apply func(Stated, *problem.Rules)

	// say is the rule in a few words, and explain in a sentence. Both are "" if s does not have it.
	say     func(s Stated) string
	explain func(s Stated, v Vocabulary) string
	// kept completes "no choice of sets has". It is nil for a rule that forbids nothing.
	kept func(problem.Rules) string
}

// A Flag is one by which a user states a rule.
type Flag struct {
	Name, Usage string
	Kind        FlagKind
	// Parse is called for each value that is given, and for a Switch with "".
	Parse func(s *Stated, text string, n Numbers) error
}

// A FlagKind says how many values a flag takes.
type FlagKind uint8

// The kinds of flags.
const (
	Single FlagKind = iota
	Repeatable
	Switch
)

// Numbers reads those in a flag, as the command line spells them.
type Numbers struct {
	Count    func(text string, least int) (int, error)
	Share    func(text string) (float64, error)
	Quantity func(text string) (x float64, unit string, err error)
}

// A Vocabulary has the words of a page for what is chosen and what is covered.
type Vocabulary struct {
	Site, Sites, Place string
	Covers, Covered    string // "reaches" and "reached"
	// Distance writes one from a site to a place, and Length one between two sites.
	Distance, Length func(float64) string
}

// Flags returns those of all rules.
func Flags() (flags []Flag) {
	for _, d := range all {
		flags = append(flags, d.flags...)
	}
	return flags
}

// of returns the descriptions of the rules that a problem has.
func of(r problem.Rules) []description {
	return slices.DeleteFunc(slices.Clone(all), func(d description) bool { return !d.in(r) })
}

// The values of format_version in a JSON instance.
const (
	PlainVersion = 1
	FirstVersion = 2 // with "rules", or with both "k" and "budget"
	LastVersion  = 3 // with floors or a change
)

// Version returns the least format_version that holds the rules.
func Version(r problem.Rules) int {
	version := PlainVersion
	for _, d := range of(r) {
		version = max(version, d.version)
	}
	return version
}

// Write passes the fields of the rules that there are to a codec that writes them.
func Write(c Codec, r problem.Rules) {
	for _, d := range of(r) {
		d.store(c, &r)
	}
}

// Read passes the fields of all rules to a codec that fills them.
func Read(c Codec, r *problem.Rules) {
	for _, d := range all {
		d.store(c, r)
	}
}

// State returns the rules of a problem as a result has them. It knows no units, nor the column of By.
func State(p *problem.Problem) (s Stated) {
	for _, d := range of(p.Rules()) {
		d.state(&s, p)
	}
	return s
}

// Or returns s with those rules of other that are of a kind which neither s nor a file has.
func (s Stated) Or(other Stated, file problem.Rules) Stated {
	for _, d := range all {
		d.or(&s, other, file)
	}
	return s
}

// Apply gives r as much of the rules as takes no reading.
func (s Stated) Apply(r *problem.Rules) {
	for _, d := range all {
		if d.apply != nil {
			d.apply(s, r)
		}
	}
}

// String states the rules on one line, such as "levels 1, 0.5; quota 1..3; 750 m apart".
// Stored runs carry it, so a released rule's words must stay.
func (s Stated) String() string {
	return strings.Join(texts(all, func(d description) string { return d.say(s) }), "; ")
}

// Sentences has one for each rule.
func (s Stated) Sentences(v Vocabulary) []string {
	return texts(all, func(d description) string { return d.explain(s, v) })
}

// Kept names the rules on what is allowed, each as an object of "no choice of sets has".
func Kept(r problem.Rules) []string {
	return texts(of(r), func(d description) string {
		if d.kept == nil {
			return ""
		}
		return d.kept(r)
	})
}

// texts returns those that are not empty.
func texts[T any](items []T, say func(T) string) (list []string) {
	for _, item := range items {
		if text := say(item); text != "" {
			list = append(list, text)
		}
	}
	return list
}

func joined[T any](items []T, say func(T) string) string {
	return strings.Join(texts(items, say), ", ")
}

// when returns the text if the rule is there, and else "".
func when(there bool, text string) string {
	if there {
		return text
	}
	return ""
}
