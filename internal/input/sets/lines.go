package sets

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
)

// ReadLines reads a set on each line: an optional name and colon, and its elements.
// Blank lines and comments are no sets, and have no position.
func ReadLines(d *draft.Draft, f *source.File) error {
	tight, separator := HasTightNames(f), d.Separator()
	if separator == "" {
		separator = findSeparator(f, tight)
	}
	if d.Settings = append(d.Settings, draft.SplitAt(separator)); separator == draft.NoSplit {
		separator = "\n"
	}
	var elements []string
	var unnamed []bool // by set
	var all universe
	var repeats, comments, phrases fault.Tally
	position := 0
	for number, line := range f.Lines() {
		if lex.IsComment(line) {
			comments.Add(number, line)
			continue
		}
		name, rest, named := CutName(line, tight)
		if separator == draft.SplitWords || separator == "," && hasOnlyWords(rest) {
			elements = lex.AppendWords(elements[:0], Unbracket(rest))
		} else {
			elements = lex.AppendList(elements[:0], strings.TrimSpace(rest), separator)
			if i := slices.IndexFunc(elements, hasBlank); i >= 0 && d.Split == "" {
				phrases.Add(number, elements[i])
			}
		}
		if !named && len(elements) == 0 {
			continue
		} else if position++; !named {
			name = strconv.Itoa(position)
		}
		switch s := all.add(d, name, elements); {
		case s == len(unnamed):
			unnamed = append(unnamed, !named)
		case !named || unnamed[s]:
			return f.Errorf(number, "two sets are called %s, one by name and one by its position", fault.Quote(name)).Try("name them both")
		default:
			repeats.Add(number, name)
		}
		if err := d.Count(f, number, len(elements)); err != nil {
			return err
		}
	}
	all.exclude(d, f, "lines")
	f.NoteTally(comments, "%s was taken for a comment")
	f.NoteTally(repeats, repeatedSet)
	if slices.ContainsFunc(f.Sample(), func(line string) bool { return !lex.IsComment(line) && strings.Contains(line, " # ") }) {
		f.Notef(0, `"#" and the words after it were read as names`).Try("a comment needs a line of its own")
	}
	f.NoteTally(phrases, "%s was taken for one name, since names are parted by %q", separator).Use("to part them at blanks", draft.SplitAt(" "))
	return nil
}

// repeatedSet is the note on a set that is listed twice.
const repeatedSet = "the set %s is listed again; it has the elements of both lines"

// hasOnlyWords reports whether a list is plain words with commas between them. Then
// appendWords equals lex.AppendList, and is faster.
func hasOnlyWords(list string) bool {
	for i := range len(list) {
		if c := list[i]; c < ',' && (c != ' ' || i > 0 && list[i-1] != ',') || c == '[' || c >= '{' {
			return false
		}
	}
	return true
}

// Unbracket removes the brackets around a list such as {1, 2} or [1, 2].
func Unbracket(list string) string {
	if s := strings.TrimSpace(list); len(s) > 1 && (s[0] == '{' || s[0] == '[') && strings.IndexAny(s, "}]") == len(s)-1 {
		return s[1 : len(s)-1]
	}
	return list
}

// CutName splits a line after its name. The name ends at a colon that a
// separator follows, so "GO:0005" and "main.go:12" are elements. If tight, it
// ends at any colon.
func CutName(line string, tight bool) (name, rest string, ok bool) {
	if name, rest, ok = lex.CutQuoted(strings.TrimSpace(line)); ok {
		if rest, ok = strings.CutPrefix(rest, ":"); ok {
			return name, rest, true
		}
		return "", line, false
	}
	for end := 0; ; end++ {
		next := strings.IndexByte(line[end:], ':')
		if next < 0 {
			return "", line, false
		}
		if end += next; tight || end+1 == len(line) || isSeparator(line[end+1]) {
			name = strings.TrimSpace(line[:end])
			return name, line[end+1:], name != ""
		}
	}
}

func isSeparator(c byte) bool { return c <= ',' && (c <= ' ' || c == ',') }

// HasTightNames reports whether the first lines are like "A:x y": each has one
// colon with a name of its own before it, and some have several elements.
func HasTightNames(f *source.File) bool {
	names, several := map[string]bool{}, false
	for _, line := range f.Sample() {
		if lex.IsComment(line) {
			continue
		}
		name, rest, ok := CutName(line, true)
		if !ok || strings.Contains(rest, ":") || names[name] {
			return false
		}
		names[name] = true
		several = several || len(lex.AppendWords(nil, rest)) > 1
	}
	return several
}

var quotedText = lex.NewPattern(`"[^"]*"`)

// tuple is a list in round brackets, as Python and R write one.
var tuple = lex.NewPattern(`^c?\([^()]*\)$`)

func hasBlank(name string) bool { return strings.Contains(name, " ") }

// findSeparator returns what parts the names if they may have blanks, as in "whole milk,eggs",
// or are written as a program's list. It returns SplitWords if blanks and commas both do.
func findSeparator(f *source.File, tight bool) string {
	var lists []string
	for _, line := range f.Sample() {
		if _, rest, _ := CutName(line, tight); !lex.IsComment(line) {
			lists = append(lists, strings.TrimSpace(quotedText.Regexp().ReplaceAllString(rest, "\x00")))
		}
	}
	if lex.All(lists, func(list string) bool {
		return strings.HasPrefix(list, "['") || strings.HasPrefix(list, "{'") || len(list) <= len("set()")
	}) &&
		slices.ContainsFunc(lists, func(list string) bool { return strings.Contains(list, "'") && len(list) > len("set()") }) {
		return ","
	}
	if tuples := len(slices.DeleteFunc(slices.Clone(lists), func(list string) bool { return !tuple.MatchString(list) })); 2*tuples > len(lists) &&
		slices.ContainsFunc(lists, func(list string) bool { return strings.Contains(list, ",") }) {
		return ","
	}
	for _, separator := range []string{"\t", ",", ";", "|"} {
		var with, without, most int
		var phrases, words bool
		for _, list := range lists {
			items := lex.AppendList(nil, list, separator)
			if most = max(most, len(items)); len(items) < 2 {
				without += lex.Count(hasBlank(list))
				continue
			}
			if slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, "\x00") && strings.Trim(item, "\x00") != "" }) {
				return draft.SplitWords // Quotes within it hold the names that have blanks.
			}
			with++
			phrases = phrases || slices.ContainsFunc(items, func(item string) bool { return hasBlank(item) || separator != "," && strings.Contains(item, ",") })
			words = words || slices.ContainsFunc(items, func(item string) bool { return !lex.All(lex.AppendWords(nil, item), lex.IsNumber) })
		}
		if usual := separator == "\t" || separator == ","; with > without && (usual && words && (phrases || without > 0 || len(lists) == source.SampleLines) || !usual && !phrases && without == 0 && most > 2) {
			return separator
		}
	}
	return draft.SplitWords
}

// A universe is a list that may only say which elements there are, as textbooks write it
// above the sets. Read as a set, it would be the whole answer.
type universe struct {
	name string
	size int
}

// add adds a list, and sees whether it may be the universe.
func (u *universe) add(d *draft.Draft, name string, list []string) int {
	if !d.Transpose && (len(name) == len("universe") && strings.EqualFold(name, "universe") || d.NumSets() == 0 && (name == "U" || strings.EqualFold(name, "elements"))) {
		u.name, u.size = name, len(slices.Compact(slices.Sorted(slices.Values(list))))
	}
	return d.AddList(name, list)
}

// exclude excludes such a list if it has every element, unless the user has named the format.
func (u *universe) exclude(d *draft.Draft, f *source.File, format string) {
	const fewest = 2 // other sets
	if u.size > 0 && u.size == d.NumElements() && d.NumSets() > fewest && !d.Stated {
		d.Exclude(u.name)
		d.Settings = append(d.Settings, option.Exclude.Is(u.name))
		f.Notef(0, "%s was taken for the list of all elements, and is never chosen", fault.Quote(u.name)).Use("if it is a set", option.Format.Is(format))
	}
}
