package fault

import (
	"strconv"
	"strings"
)

// Quote returns the user's text in quotes for a message, shortened if it is long.
func Quote(s string) string {
	const most = 80
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "..."
	}
	return strconv.Quote(s)
}

// QuoteAll lists the first cells that are not empty, for a message.
func QuoteAll(cells []string) string {
	const most = 30
	var quoted []string
	for _, cell := range cells {
		if len(quoted) == most {
			return strings.Join(quoted, ", ") + ", ..."
		} else if cell != "" {
			quoted = append(quoted, Quote(cell))
		}
	}
	return strings.Join(quoted, ", ")
}

// List joins words as "a, b or c".
func List[S ~string](words []S, conjunction string) (text string) {
	for i, word := range words {
		if i > 0 && i == len(words)-1 {
			text += " " + conjunction + " "
		} else if i > 0 {
			text += ", "
		}
		text += string(word)
	}
	return text
}
