// Package safetext keeps users' text from acting as commands in a terminal, also
// inside JSON, or as formulas in a spreadsheet.
package safetext

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsControl reports whether r moves the cursor, starts an escape sequence or
// reorders the text around it.
func IsControl(r rune) bool {
	if r < '\u2028' {
		return unicode.IsControl(r)
	}
	return r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

// Terminal returns s as one line that is safe to print: control characters and
// invalid bytes are spelled out as in a Go string, such as \x1b.
func Terminal(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, IsControl) {
		return s
	}
	var b strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if IsControl(r) || r == utf8.RuneError && size == 1 {
			b.WriteString(strings.Trim(strconv.Quote(s[:size]), `"`))
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// FromTerminal undoes [Terminal]. A text may have had such escapes to begin with, so try it as it is first.
func FromTerminal(s string) string {
	var b strings.Builder
	for s != "" {
		r, wide, rest, err := strconv.UnquoteChar(s, 0)
		switch escaped := s[0] == '\\' && err == nil; {
		case escaped && !wide && r >= utf8.RuneSelf: // an invalid byte
			b.WriteByte(byte(r))
		case escaped && IsControl(r):
			b.WriteRune(r)
		default:
			b.WriteByte(s[0])
			rest = s[1:]
		}
		s = rest
	}
	return b.String()
}

// WriteJSON writes v on one line. Control characters in its strings are escaped,
// which package json does only for those of ASCII.
func WriteJSON(w io.Writer, v any) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return err
	}
	_, err := w.Write(JSON(text.Bytes()))
	return err
}

// JSON escapes the control characters that valid JSON text may hold raw.
func JSON(text []byte) []byte {
	raw := func(r rune) bool { return r > '~' && (IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) }
	var safe []byte
	for {
		at := bytes.IndexFunc(text, raw)
		if at < 0 {
			return append(safe, text...)
		}
		r, size := utf8.DecodeRune(text[at:])
		safe, text = fmt.Appendf(append(safe, text[:at]...), `\u%04x`, r), text[at+size:]
	}
}

// Cell returns s as the text of a CSV cell: as [Terminal] does, and with an
// apostrophe before anything that a spreadsheet would take for a formula. That
// includes what follows a semicolon, where a spreadsheet in most of Europe starts
// a new cell. Quoting is left to the CSV writer.
func Cell(s string) string {
	parts := strings.Split(Terminal(s), ";")
	for i, part := range parts {
		if isFormula(part) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// FromCell removes the apostrophes that [Cell] adds.
func FromCell(s string) string {
	if strings.IndexByte(s, '\'') < 0 {
		return s
	}
	parts := strings.Split(s, ";")
	for i, part := range parts {
		if rest, ok := strings.CutPrefix(part, "'"); ok && isFormula(rest) {
			parts[i] = rest
		}
	}
	return strings.Join(parts, ";")
}

// isFormula looks past the blanks and quotes that a spreadsheet may drop, and past
// apostrophes, so that Cell can be undone. A plain negative number is no formula.
// East Asian spreadsheets take the full-width signs too.
func isFormula(s string) bool {
	s = strings.TrimLeftFunc(s, func(r rune) bool { return r == '\'' || r == '"' || unicode.IsSpace(r) })
	if number, negative := strings.CutPrefix(s, "-"); negative {
		return strings.Trim(number, "0123456789.") != ""
	}
	first, _ := utf8.DecodeRuneInString(s)
	return strings.ContainsRune("=+@＝＋－＠", first)
}
