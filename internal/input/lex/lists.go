package lex

import (
	"strconv"
	"strings"
)

// AppendList appends the items of a cell, which sep parts; a blank stands for any
// white space. The list may be written as Python, R, JSON or PostgreSQL write one.
func AppendList(items []string, cell, sep string) []string {
	inner, bracketed := Unwrap(cell)
	for rest := inner; ; {
		if rest = strings.TrimSpace(rest); rest == "" {
			return items
		}
		item, after, quoted := cutLiteral(rest, bracketed)
		if next := strings.TrimSpace(after); quoted && (next == "" || sep == " " || strings.HasPrefix(next, sep)) {
			rest = strings.TrimPrefix(next, sep)
		} else if sep != " " {
			item, rest, _ = strings.Cut(rest, sep)
		} else if at := strings.IndexAny(rest, " \t\n"); at >= 0 {
			item, rest = rest[:at], rest[at:]
		} else {
			item, rest = rest, ""
		}
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
}

// Range reads a range such as 2-4, with that sign between its ends. A number alone is a range of one.
func Range(text, sign string) (from, to int, ok bool) {
	first, last, two := strings.Cut(text, sign)
	if !two {
		last = first
	}
	from, errFrom := strconv.Atoi(first)
	to, errTo := strconv.Atoi(last)
	return from, to, errFrom == nil && errTo == nil && IsDigits(first) && IsDigits(last)
}

var listOpeners = [][2]string{
	{"[", "]"}, {"{", "}"}, {"(", ")"}, {"c(", ")"}, {"list(", ")"}, {"frozenset({", "})"},
	{"dict_keys([", "])"}, {"array([", "])"}, {"array([", "], dtype=object)"}, {"Index([", "], dtype='object')"},
}

// Unwrap removes the brackets around a list.
func Unwrap(cell string) (inner string, ok bool) {
	if !strings.HasSuffix(cell, ")") && !strings.HasSuffix(cell, "]") && !strings.HasSuffix(cell, "}") {
		return cell, false
	}
	switch cell {
	case "set()", "frozenset()", "character(0)", "integer(0)", "numeric(0)":
		return "", true
	}
	for _, pair := range listOpeners {
		if inner, ok = strings.CutPrefix(cell, pair[0]); ok && strings.HasSuffix(inner, pair[1]) {
			inner = inner[:len(inner)-len(pair[1])]
			// "(a), (b)" is a list of two, and has no brackets of its own.
			if end := strings.Index(inner, pair[1]); end < 0 || strings.ContainsAny(inner[:end], `'"`+pair[0][len(pair[0])-1:]) {
				return inner, true
			}
		}
	}
	return cell, false
}

// numpyScalar matches what NumPy 2 puts around each item, as in np.int64(7).
var numpyScalar = NewPattern(`^np\.\w+\((?:'([^']*)'|([^)]*))\)`)

// cutLiteral splits s after the string in quotes that it starts with. Single quotes
// and backslashes count only in a program's notation.
func cutLiteral(s string, program bool) (text, rest string, ok bool) {
	if !program {
		return CutQuoted(s)
	}
	if parts := numpyScalar.FindStringSubmatch(s); parts != nil {
		return parts[1] + parts[2], s[len(parts[0]):], true
	}
	if i := strings.IndexByte("([", s[0]); i >= 0 { // a tuple, such as a cell of a grid
		end := strings.IndexByte(s, ")]"[i]) + 1
		return s[:end], s[end:], end > 0
	}
	if s[0] != '"' && s[0] != '\'' {
		return "", s, false
	}
	var b strings.Builder
	for i := 1; i < len(s); i++ {
		if s[i] == s[0] {
			return b.String(), s[i+1:], true
		}
		if s[i] == '\\' && i+1 < len(s) && strings.IndexByte(`\'"`, s[i+1]) >= 0 {
			i++
		}
		b.WriteByte(s[i])
	}
	return "", s, false
}

// CutQuoted splits s after the text in double quotes that it starts with. Inside
// them, two quotes stand for one.
func CutQuoted(s string) (text, rest string, ok bool) {
	if !strings.HasPrefix(s, `"`) {
		return "", s, false
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(s[end:], '"')
		if next < 0 {
			return "", s, false
		}
		if end += next; !strings.HasPrefix(s[end+1:], `"`) {
			return strings.ReplaceAll(s[1:end], `""`, `"`), s[end+1:], true
		}
	}
}

// Unquote trims a cell, and removes the quotes that a spreadsheet puts around it.
func Unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if text, rest, ok := CutQuoted(cell); ok && rest == "" {
		return strings.TrimSpace(text)
	}
	return cell
}
