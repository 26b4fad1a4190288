package format

import (
	"strings"
	"unicode"
)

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
