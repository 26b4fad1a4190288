// Package lex reads one cell or one word as people and programs write it: a number, a
// quantity with its unit, a yes or a no, a list, a header. It knows nothing of files.
package lex

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A Pattern is a regular expression that is compiled when it is first used, so that
// a program pays only for those of the file that it reads.
type Pattern struct{ compiled func() *regexp.Regexp }

// NewPattern returns the pattern of an expression, which must be valid.
func NewPattern(expression string) *Pattern {
	return &Pattern{sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })}
}

// Regexp returns the compiled expression.
func (p *Pattern) Regexp() *regexp.Regexp { return p.compiled() }

// MatchString reports whether the text holds a match.
func (p *Pattern) MatchString(text string) bool { return p.compiled().MatchString(text) }

// FindStringSubmatch returns the first match and its groups, or nil.
func (p *Pattern) FindStringSubmatch(text string) []string {
	return p.compiled().FindStringSubmatch(text)
}

// Headers returns the pattern of just these headers, as [Fold] leaves them.
func Headers(folded string) *Pattern { return NewPattern("^(?:" + folded + ")$") }

// Fits reports whether a header is one of the [Headers].
func (p *Pattern) Fits(header string) bool { return p.MatchString(Fold(header)) }

var bracketed = NewPattern(`\(.*\)|\[.*\]`)

// Fold returns a header in lower case, with only its letters and digits, and
// without a unit in brackets.
func Fold(header string) string {
	const longest = 1000 // bytes; a line that was split wrongly may have millions
	header = header[:min(len(header), longest)]
	if strings.ContainsAny(header, "([") {
		header = bracketed.Regexp().ReplaceAllString(header, "")
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, header)
}

// Stem returns a folded header without its number, as "gene" of "Gene 2".
func Stem(header string) string { return strings.TrimRight(Fold(header), "0123456789") }

// All reports whether something holds for every cell.
func All(cells []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !holds(cell) })
}

// Distinct reports whether no two cells are the same.
func Distinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// Extend adds zeros to s until it has n items.
func Extend[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s, n) // It doubles, where append would grow by a quarter.
	}
	return s[:max(n, len(s))]
}

// Count is 1 if something holds, and else 0.
func Count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
