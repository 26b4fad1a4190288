// Package decode turns the bytes of a file, as people save it, into text: it
// unpacks gzip, finds the encoding and evens out the line ends.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/grasp/grasp/internal/output/safetext"
)

// An Error is a fault at a line of the text.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// ErrEncoding is the fault of text that is not in the encoding that it is said to have.
var ErrEncoding = errors.New("a character is not valid in this encoding")

// marks are the byte-order marks, longer ones before their prefixes.
var marks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Encoding returns the encoding of that name, such as windows-1251, cp850 or shift_jis.
func Encoding(name string) (encoding.Encoding, error) {
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	if e, ok := codePages[strings.NewReplacer("ibm", "cp", "windows", "cp", "-", "", "_", "").Replace(strings.ToLower(name))]; ok {
		return e, nil
	}
	return nil, fmt.Errorf("there is no encoding %q; try a name such as utf-8, windows-1250, macintosh or shift_jis", name)
}

// Text returns data as UTF-8 with \n for every line end. It takes data over.
//
// A byte-order mark settles the encoding, then stated (which may be nil), then
// the content. What is neither UTF-8 nor UTF-16 is taken for Windows-1252, and
// guessed is the first line on which that matters; otherwise it is 0.
func Text(data []byte, stated encoding.Encoding) (text string, guessed int, err error) {
	data, enc := encodingOf(data, stated)
	if enc == nil || enc == unicode.UTF8 {
		if at := firstInvalid(data); at >= 0 {
			guessed = lineAt(data, at)
			if enc != nil {
				return "", 0, &Error{guessed, fmt.Errorf("byte %#x is not valid in UTF-8, which the file is said to be", data[at])}
			}
			data = fromWindows(data)
		}
	}
	if enc != nil && enc != unicode.UTF8 {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", 0, err
		}
		if at := bytes.IndexRune(data, utf8.RuneError); at >= 0 {
			return "", 0, &Error{lineAt(data, at), ErrEncoding}
		}
	}
	data = bytes.TrimRight(data, "\x00\x1a") // Padding, and the end mark of DOS.
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return "", 0, &Error{lineAt(data, at), errors.New("there is a zero byte, so this is not a text file")}
	}
	// Joining files leaves byte-order marks behind.
	data = replaceInPlace(replaceInPlace(replaceInPlace(data, "\r\n", "\n"), "\r", "\n"), "\ufeff", "")
	return unsafe.String(unsafe.SliceData(data), len(data)), guessed, nil // Nothing writes to data again.
}

// Named is [Text], and also returns the name under which [Encoding] knows the encoding that it found. That
// is "" if it was stated, if a byte-order mark settled it, or if the file mixes two.
func Named(data []byte, stated encoding.Encoding) (text, name string, guessed int, err error) {
	switch rest, enc := encodingOf(data, stated); {
	case stated != nil || len(rest) < len(data):
	case enc != nil:
		name, _ = htmlindex.Name(enc) // It knows both kinds of UTF-16.
	case utf8.Valid(data):
		name = "utf-8"
	case balanceOfUTF8(data) < 0 && !hasUnmappedByte(data):
		name = "windows-1252"
	}
	text, guessed, err = Text(data, stated)
	return text, name, guessed, err
}

// encodingOf returns data without its byte-order mark, and its encoding if that is known.
func encodingOf(data []byte, stated encoding.Encoding) ([]byte, encoding.Encoding) {
	for _, m := range marks {
		if rest, ok := bytes.CutPrefix(data, []byte(m.mark)); ok {
			return rest, m.encoding
		}
	}
	if stated != nil {
		return data, stated
	}
	// In UTF-16, separators and digits have a zero byte, always on the same side.
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case 16*max(zeros[0], zeros[1]) < len(head):
	case zeros[1] > 8*zeros[0]:
		return data, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > 8*zeros[1]:
		return data, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return data, nil
}

// fromWindows decodes Windows-1252. In a file that has as many characters of UTF-8
// as stray bytes, as when two were joined, it decodes the stray bytes alone.
func fromWindows(data []byte) []byte {
	balance, text := balanceOfUTF8(data), make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || balance < 0 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		if r == utf8.RuneError && size == 1 { // As Windows does, keep apart the five bytes that have no character.
			r = rune(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// balanceOfUTF8 returns the characters of several bytes, less the stray bytes.
func balanceOfUTF8(data []byte) (balance int) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data = data[size:]; size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
	}
	return balance
}

// hasUnmappedByte reports whether data has one of the five bytes that Windows-1252 gives no character.
func hasUnmappedByte(data []byte) bool {
	return slices.ContainsFunc(data, func(c byte) bool { return charmap.Windows1252.DecodeByte(c) == utf8.RuneError })
}

// firstInvalid returns the place of the first byte that is not UTF-8, or -1.
func firstInvalid(data []byte) int {
	if utf8.Valid(data) {
		return -1
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
}

func lineAt(data []byte, at int) int {
	count := func(s string) int { return bytes.Count(data[:at], []byte(s)) }
	return 1 + count("\n") + count("\r") - count("\r\n")
}

// replaceInPlace replaces each from by to, which must not be longer.
func replaceInPlace(data []byte, from, to string) []byte {
	before, rest, found := bytes.Cut(data, []byte(from))
	kept := before
	for found {
		before, rest, found = bytes.Cut(rest, []byte(from))
		kept = append(append(kept, to...), before...)
	}
	return kept
}

var sheetName = regexp.MustCompile(`(?i)^(.*\.(?:xls[xm]|gpkg|gpkg\.gz|zip))#([^\\]+)$`)

// CutSheet splits a name such as "book.xlsx#Sites" or "town.gpkg#blocks". Any other name is a file's alone.
func CutSheet(name string) (file, sheet string) {
	if parts := sheetName.FindStringSubmatch(name); parts != nil && (!strings.Contains(parts[2], "/") || strings.HasSuffix(parts[1], ".zip")) {
		return parts[1], parts[2]
	}
	return name, ""
}

// Find looks up a name that comes from another file or from a flag. If find does
// not know it as it is, it tries the spellings that look the same, and that of our own output. The error is
// for the name as it was given.
func Find[T any](name string, find func(string) (T, error)) (found T, spelling string, err error) {
	if found, err = find(name); err == nil {
		return found, name, nil
	}
	for _, spelling := range []string{norm.NFC.String(name), norm.NFD.String(name), Plain(name), norm.NFD.String(Plain(name)), safetext.FromTerminal(name)} {
		if other, err := find(spelling); err == nil {
			return other, spelling, nil
		}
	}
	return found, name, err
}

var unseen = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\u00ad", "")

// Plain returns a name with its accents composed, with blanks for no-break spaces,
// and without zero-width spaces and soft hyphens.
func Plain(name string) string { return norm.NFC.String(unseen.Replace(name)) }
