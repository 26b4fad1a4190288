package shell

import (
	"strings"
	"unicode"
)

// Quote returns text as one word of a shell's command.
func Quote(text string) string {
	special := func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsNumber(c) && !strings.ContainsRune("_=+,./:%@-", c)
	}
	if text != "" && !strings.ContainsFunc(text, special) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
