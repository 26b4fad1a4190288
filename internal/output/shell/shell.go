// Package shell reads arguments that are quoted as for a shell.
package shell

import (
	"fmt"
	"strings"
	"unicode"
)

// Split splits text at blanks outside single or double quotes. A
// backslash escapes only a blank or a quote, so Windows paths stay whole.
func Split(text string) ([]string, error) {
	var args []string
	var arg strings.Builder
	var quote rune
	begun := false
	runes := []rune(text + " ")
	for i := 0; i < len(runes); i++ {
		switch c := runes[i]; {
		case c == '\\' && quote != '\'' && i+2 < len(runes) && strings.ContainsRune(` "'`, runes[i+1]):
			i++
			arg.WriteRune(runes[i])
			begun = true
		case quote == 0 && (c == '"' || c == '\''):
			quote, begun = c, true
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0 || !unicode.IsSpace(c):
			arg.WriteRune(c)
			begun = true
		case begun:
			args, begun = append(args, arg.String()), false
			arg.Reset()
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the quote %c is never closed", quote)
	}
	return args, nil
}
