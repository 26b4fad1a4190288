package lex

import (
	"strings"
	"unicode"
)

// IsComment reports whether a line starts with a # that is no part of a name, as it is of #1.
func IsComment(line string) bool {
	line = strings.TrimLeftFunc(line, unicode.IsSpace)
	rest := strings.TrimLeft(line, "#")
	return rest != line && (rest == "" || rest[0] <= ' ')
}

// AppendWords appends the words of a line, which blanks or commas part. A word
// in double quotes may hold them.
func AppendWords(words []string, line string) []string {
	line = strings.ReplaceAll(line, "\u00a0", " ")
	for i := 0; i < len(line); i++ {
		if partsWords(line[i]) {
			continue
		}
		if line[i] == '"' {
			if word, rest, ok := CutQuoted(line[i:]); ok && (rest == "" || partsWords(rest[0])) {
				if i = len(line) - len(rest); word != "" {
					words = append(words, word)
				}
				continue
			}
		}
		start := i
		for i < len(line) && !partsWords(line[i]) {
			i++
		}
		words = append(words, line[start:i])
	}
	return words
}

func partsWords(c byte) bool { return c <= ',' && (c <= ' ' || c == ',') }
