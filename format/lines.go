package format

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/grasp/grasp/internal/input/table"
)

var linesParser = parser{
	format: Lines, meaning: "a set on each line", read: (*reader).lines, recognize: recognizeLines,
	flags: []string{"--transpose", "--split"}, sources: sources{sets: "the lines", elements: "their words"},
}

// repeatedSet is the note on a set that is listed twice.
const repeatedSet = "the set %s is listed again; it has the elements of both lines"

// lines reads a set on each line: an optional name and colon, and its elements.
// Blank lines and comments are no sets, and have no position.
func (r *reader) lines(d *table.Document) error {
	tight, separator := hasTightNames(d), r.separator()
	if separator == "" {
		separator = findSeparator(d, tight)
	}
	if r.Split == NoSplit {
		separator = "\n"
	}
	var elements []string
	var unnamed []bool // by set
	var repeats, comments, phrases table.Tally
	position := 0
	for number, line := range d.Lines() {
		if isComment(line) {
			comments.Add(number, line)
			continue
		}
		name, rest, named := cutName(line, tight)
		if separator == "" || separator == "," && hasOnlyWords(rest) {
			elements = appendWords(elements[:0], unbracket(rest))
		} else {
			elements = table.AppendList(elements[:0], strings.TrimSpace(rest), separator)
			if i := slices.IndexFunc(elements, hasBlank); i >= 0 && r.Split == "" {
				phrases.Add(number, elements[i])
			}
		}
		if !named && len(elements) == 0 {
			continue
		}
		if position++; !named {
			name = strconv.Itoa(position)
		}
		switch s := r.addList(name, elements); {
		case s == len(unnamed):
			unnamed = append(unnamed, !named)
		case !named || unnamed[s]:
			return d.Errorf(number, "two sets are called %s, one by name and one by its position; name them both", table.Quote(name))
		default:
			repeats.Add(number, name)
		}
		if err := r.countMemberships(d, number, len(elements)); err != nil {
			return err
		}
	}
	r.excludeUniverse(d)
	d.NoteTally(comments, "%s was taken for a comment")
	d.NoteTally(repeats, repeatedSet)
	if slices.ContainsFunc(d.Sample(), func(line string) bool { return !isComment(line) && strings.Contains(line, " # ") }) {
		d.Notef(0, `"#" and the words after it were read as names; a comment needs a line of its own`)
	}
	if d.NoteTally(phrases, "%s was taken for one name"); phrases.Count > 0 {
		d.Notef(phrases.Line, "names are parted by %q; to part them at blanks, use --split blank", separator)
	}
	return nil
}

// hasOnlyWords reports whether a list is plain words with commas between them. Then
// appendWords equals table.AppendList, and is faster.
func hasOnlyWords(list string) bool {
	for i := range len(list) {
		if c := list[i]; c < ',' && (c != ' ' || i > 0 && list[i-1] != ',') || c == '[' || c >= '{' {
			return false
		}
	}
	return true
}

// unbracket removes the brackets around a list such as {1, 2} or [1, 2].
func unbracket(list string) string {
	if s := strings.TrimSpace(list); len(s) > 1 && (s[0] == '{' || s[0] == '[') && strings.IndexAny(s, "}]") == len(s)-1 {
		return s[1 : len(s)-1]
	}
	return list
}

// isComment reports whether a line starts with # and a blank. "#tag" is an element.
func isComment(line string) bool {
	line = strings.TrimLeftFunc(line, unicode.IsSpace)
	if !strings.HasPrefix(line, "#") {
		return false
	}
	line = strings.TrimLeft(line, "#")
	return line == "" || line[0] <= ' '
}

// cutName splits a line after its name. The name ends at a colon that a
// separator follows, so "GO:0005" and "main.go:12" are elements. If tight, it
// ends at any colon.
func cutName(line string, tight bool) (name, rest string, ok bool) {
	if name, rest, ok = table.CutQuoted(strings.TrimSpace(line)); ok {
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

// appendWords appends the words of a line, which blanks or commas part. A word
// in double quotes may hold them.
func appendWords(words []string, line string) []string {
	line = strings.ReplaceAll(line, "\u00a0", " ")
	for i := 0; i < len(line); i++ {
		if isSeparator(line[i]) {
			continue
		}
		if line[i] == '"' {
			if word, rest, ok := table.CutQuoted(line[i:]); ok && (rest == "" || isSeparator(rest[0])) {
				if i = len(line) - len(rest); word != "" {
					words = append(words, word)
				}
				continue
			}
		}
		start := i
		for i < len(line) && !isSeparator(line[i]) {
			i++
		}
		words = append(words, line[start:i])
	}
	return words
}

// lines writes each set with its name.
func (w *writer) lines() {
	weighted, costed := w.amounts()
	w.cannotHold(weighted, "weights")
	w.cannotHold(costed, "costs")
	w.cannotHold(len(w.elementsInNoSet()) > 0, "elements that are in no set")
	w.dropQuestion()
	sets, elements := w.names(func(name string) string { return oneLine(strings.ReplaceAll(name, "\u00a0", " ")) }, quoteWord)
	for s := range w.p.Sets() {
		w.print(sets[s], ":")
		for _, e := range w.p.Members(s) {
			w.print(" ", elements[e])
		}
		w.print("\n")
	}
}

// quoteWord puts a name in quotes if it would not be read as one word.
func quoteWord(name string) string {
	if !strings.ContainsAny(name, `,;|:"#{[`) && !strings.ContainsFunc(name, unicode.IsSpace) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}
