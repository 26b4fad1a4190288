package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/grasp/grasp/internal/input/decode"
)

// An Error is what is wrong in a file, at a line or, if that is 0, as a whole.
type Error struct {
	File  string
	Line  int
	Cause string
}

func (e *Error) Error() string { return at(e.File, e.Line) + e.Cause }

func at(file string, line int) string {
	if line == 0 {
		return file + ": "
	}
	return fmt.Sprintf("%s:%d: ", file, line)
}

// Settings say how to read the files of one instance. An empty string leaves it to the content.
type Settings struct {
	Encoding, Delimiter, Decimal string
	MaxBytes, MaxLine            int
	MaxCells                     int       // in a row
	Notes                        *[]string // where to say what was assumed or left out
	Beside                       bool      // The file is not the main one.
	// Buffer, if not nil, is kept from one file to the next. Loading a file then overwrites the Text of the last.
	Buffer *[]byte
	// Open may make d a table from data of a kind that it knows. The part is the layer that was asked for.
	Open func(d *Document, data []byte, part string) (opened bool, err error)
}

// A Document is the text of a file, in UTF-8 with \n for line ends. A workbook's
// sheet is a table with tabs between its cells and a line for each row.
type Document struct {
	Settings
	Name     string
	Text     string
	Workbook bool
	Features bool     // It is a layer's table: its header is on line 0, so that a line is a feature.
	Database []byte   // an SQLite file, which has no Text
	splits   []Layout // once they are known
	tabled   bool     // It has been opened as a Table.
	// Of a workbook:
	valueless   []Cell          // its errors and unsaved formulas, in order
	sheetAdvice string          // which sheet was read, if there are others and none was named
	texts       map[string]bool // what looks like 1.234, but is text and no number
}

// EmptyFile is the cause of the fault of a file that has only blanks, or nothing.
const EmptyFile = "the file is empty"

// Load unpacks and decodes a file.
func Load(in io.Reader, name, sheet string, s Settings) (*Document, error) {
	d := &Document{Settings: s, Name: name}
	buffer := cmp.Or(s.Buffer, new([]byte))
	data, err := decode.UnpackInto(*buffer, in, s.MaxBytes, s.MaxLine)
	*buffer = data
	opened := false
	if err == nil && s.Open != nil {
		opened, err = s.Open(d, data, sheet)
	}
	switch {
	case err != nil || opened:
	case decode.IsZip(data):
		err = d.openWorkbook(data, sheet)
	case decode.IsSQLite(data) && s.Beside:
		err = errors.New("this is an SQLite database; export the table as CSV")
	case decode.IsSQLite(data) && sheet == "":
		d.Database = data
		return d, nil
	case sheet != "":
		err = errors.New("--sheet applies to workbooks, and this is not one")
	default:
		err = d.decodeText(data)
	}
	if err != nil {
		return nil, d.Fault(err)
	} else if strings.TrimSpace(d.Text) == "" {
		return nil, d.Errorf(0, EmptyFile)
	}
	return d, nil
}

// Fault returns an error in unpacking or decoding d as a fault of the file. It returns nil for nil.
func (d *Document) Fault(err error) error {
	line := 0
	if located, ok := errors.AsType[*decode.Error](err); ok {
		line, err = located.Line, located.Err
	}
	switch {
	case err == nil || errors.As(err, new(*Error)):
		return err
	case errors.As(err, new(*fs.PathError)):
		return CannotRead(d.Name, err)
	case errors.Is(err, decode.ErrTooLarge):
		return d.PastLimit(line, "bytes of data", "bytes", d.MaxBytes)
	case errors.Is(err, decode.ErrLongLine):
		return d.PastLimit(line, "bytes on this line", "line-bytes", d.MaxLine)
	}
	return d.Errorf(line, "%v", err)
}

func (d *Document) decodeText(data []byte) (err error) {
	var stated encoding.Encoding
	if d.Encoding != "" {
		if stated, err = decode.Encoding(d.Encoding); err != nil {
			return err
		}
	}
	var guessed int
	if d.Text, guessed, err = decode.Text(data, stated); guessed > 0 {
		d.Notef(guessed, "this is not UTF-8, so the file was read as Windows-1252; if names look wrong, use --encoding")
	}
	if errors.Is(err, decode.ErrEncoding) {
		return WithAdvice(d.Fault(err), "name the right one with --encoding")
	}
	return err
}

// WithAdvice adds to the cause of a fault in a file. Other errors, and nil, stay as they are.
func WithAdvice(err error, advice string) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Cause += "; " + advice
	}
	return err
}

// Errorf returns a fault at a line, or in the whole file if that is 0.
func (d *Document) Errorf(line int, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	if d.sheetAdvice != "" {
		cause += "; " + d.sheetAdvice
	}
	return &Error{File: d.Name, Line: line, Cause: cause}
}

// PastLimit returns the fault of a file that has too many things.
func (d *Document) PastLimit(line int, things, key string, limit int) error {
	return d.Errorf(line, "there are more than %d %s; to read so many, raise the limit with --input-limit %s=N", limit, things, key)
}

// Lines yields the lines that are not blank, with their numbers.
func (d *Document) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(d.Text, "\n") {
			if number++; strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

// LineAt returns the number of the line that holds the byte at offset.
func (d *Document) LineAt(offset int) int {
	return 1 + strings.Count(d.Text[:min(offset, len(d.Text))], "\n")
}

// Formats are told apart by a sample of about this size.
const (
	SampleLines = 200
	sampleBytes = 1 << 18
)

// Sample returns the first lines that are not blank. Of a very long one it returns the start.
func (d *Document) Sample() []string {
	var lines []string
	size := 0
	for _, line := range d.Lines() {
		if lines, size = append(lines, line[:min(len(line), sampleBytes)]), size+len(line); len(lines) == SampleLines || len(lines) > 2 && size > sampleBytes {
			break
		}
	}
	return lines
}

// Notef notes something that was assumed or left out.
func (d *Document) Notef(line int, format string, args ...any) {
	*d.Notes = append(*d.Notes, at(d.Name, line)+fmt.Sprintf(format, args...))
}

// A Tally counts like events, so that one note can tell of them all.
type Tally struct {
	Count, Line int
	First       string
}

// Add counts an event.
func (t *Tally) Add(line int, what string) {
	if t.Count++; t.Count == 1 {
		t.Line, t.First = line, what
	}
}

// NoteTally notes the first event, if there was one; format has a %s for what it was about.
func (d *Document) NoteTally(t Tally, format string) {
	if t.Count > 1 {
		format += fmt.Sprintf(" (and %d more like it)", t.Count-1)
	}
	if t.Count > 0 {
		d.Notef(t.Line, format, Quote(t.First))
	}
}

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

// CannotRead puts the file's name before err, once.
func CannotRead(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		name, err = pathErr.Path, pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// Head returns enough of the text to see how it starts.
func (d *Document) Head() string { return d.Text[:min(len(d.Text), sampleBytes)] }
