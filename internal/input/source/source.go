// Package source holds the first two stages of reading: the container and the encoding.
// Whatever a file is packed in, it comes out as a [File] of text in UTF-8. A sheet, a
// layer of a GIS or a list of records comes out as the text of a table.
package source

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/layer"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// Limits bound what is read. Package format documents them.
type Limits struct{ Sets, Elements, Memberships, LineBytes, JSONDepth, Bytes int }

// OrDefault gives each limit that is zero its default.
func (l Limits) OrDefault() Limits {
	return Limits{
		Sets:        min(cmp.Or(l.Sets, 20_000_000), math.MaxInt32),
		Elements:    min(cmp.Or(l.Elements, 20_000_000), math.MaxInt32),
		Memberships: min(cmp.Or(l.Memberships, 200_000_000), math.MaxInt32),
		LineBytes:   cmp.Or(l.LineBytes, 64<<20),
		JSONDepth:   cmp.Or(l.JSONDepth, 64),
		Bytes:       cmp.Or(l.Bytes, 1<<30),
	}
}

// Cells returns the most that a row may have.
func (l Limits) Cells() int { return max(l.Elements/5, 1<<14) }

// Settings say how to load the files of one instance.
type Settings struct {
	Limits Limits
	// Encoding is that of text without a byte-order mark, or "" to find it.
	Encoding string
	// Open opens a file by its name, in place of [os.Open].
	Open  func(name string) (io.ReadCloser, error)
	Notes *fault.Notes
	// Beside says that the file is not the main one.
	Beside bool
	// NoLayers leaves the layers of a GIS as they are, and KeepJSON leaves GeoJSON as text.
	NoLayers, KeepJSON bool
	// Buffer, if not nil, is kept from one file to the next. Loading a file then overwrites the Text of the last.
	Buffer *[]byte
}

// A Container is what a file keeps its content in.
type Container string

// The containers.
const (
	Text     Container = "text"
	Workbook Container = "workbook"
	Layer    Container = "layer"
	Records  Container = "records" // a list of objects in JSON
	Database Container = "database"
)

// A File is the text of a file, in UTF-8 with \n for line ends.
type File struct {
	Settings
	Name      string
	Text      string
	Container Container
	Sheet     string       // the one that was read, of a Workbook
	Decoded   string       // the encoding that Text came from, of the container Text
	Layer     *layer.Layer // nil unless the rows are features that have shapes
	GeoJSON   bool         // The Layer's coordinates are degrees, unless it says otherwise.
	Database  []byte       // an SQLite file, which has no Text

	valueless   []lex.Cell      // a workbook's errors and unsaved formulas, in order
	texts       map[string]bool // as in lex.Features
	sheetAdvice fault.Phrase    // which sheet was read, if there are others and none was named
}

// ErrEmpty is the kind of the fault of a file that holds nothing.
var ErrEmpty = errors.New("the file is empty")

// OpenFile opens a file by its name.
func (s Settings) OpenFile(name string) (f io.ReadCloser, err error) {
	if s.Open != nil {
		f, err = s.Open(name)
	} else {
		f, err = os.Open(name)
	}
	return f, fault.CannotRead(name, err)
}

// Bytes returns all of a file, unpacked.
func (s Settings) Bytes(name string) ([]byte, error) {
	f, err := s.OpenFile(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	return decode.Unpack(f, s.Limits.Bytes, s.Limits.Bytes)
}

// Load reads a file. A name such as "book.xlsx#Sites" stands for a sheet, and "town.gpkg#sites" for a layer.
func (s Settings) Load(name string) (*File, error) {
	file, part := decode.CutSheet(name)
	f, err := s.OpenFile(file)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // It was only read.
	return s.Read(f, name, part)
}

// Read unpacks and decodes a file. The part is the sheet or the layer that was asked for, or "".
func (s Settings) Read(in io.Reader, name, part string) (*File, error) {
	f := &File{Settings: s, Name: name, Container: Text}
	buffer := cmp.Or(s.Buffer, new([]byte))
	data, err := decode.UnpackInto(*buffer, in, s.Limits.Bytes, s.Limits.LineBytes)
	if *buffer = data; err == nil && !s.NoLayers {
		err = f.openLayer(data, part)
	}
	switch {
	case err != nil || f.Container == Layer:
	case decode.IsZip(data):
		err = f.openWorkbook(data, part)
	case decode.IsSQLite(data) && s.Beside:
		err = fault.New("this is an SQLite database").Try("export the table as CSV")
	case decode.IsSQLite(data) && part == "":
		f.Container, f.Database = Database, data
		return f, nil
	case part != "":
		err = fault.New("%s applies to workbooks, and this is not one", option.Sheet)
	default:
		err = f.decodeText(data)
	}
	switch {
	case err != nil:
		return nil, f.Fault(err)
	case strings.TrimSpace(f.Text) == "":
		return nil, f.Errorf(0, "%v", ErrEmpty).Of(ErrEmpty)
	case !s.NoLayers && !s.KeepJSON && f.isGeoJSON():
		return f, f.Fault(f.openGeoJSON())
	}
	return f, nil
}

func (f *File) decodeText(data []byte) (err error) {
	var stated encoding.Encoding
	if f.Encoding != "" {
		if stated, err = decode.Encoding(f.Encoding); err != nil {
			return err
		}
	}
	var guessed int
	if f.Text, f.Decoded, guessed, err = decode.Named(data, stated); guessed > 0 {
		f.Notef(guessed, "this is not UTF-8, so the file was read as Windows-1252").Use("if names look wrong", option.Encoding.On())
	}
	f.Decoded = cmp.Or(f.Decoded, f.Encoding)
	if errors.Is(err, decode.ErrEncoding) {
		return fault.Amend(f.Fault(err), "name the right one with %s", option.Encoding)
	}
	return err
}

// Extension returns that of a file's name, in lower case and without .gz.
func Extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// IsFolder reports whether a name is that of a folder.
func IsFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// Lines yields the lines that are not blank, with their numbers.
func (f *File) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.SplitSeq(f.Text, "\n") {
			if number++; strings.TrimSpace(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

// LineAt returns the number of the line that holds the byte at offset.
func (f *File) LineAt(offset int) int {
	return 1 + strings.Count(f.Text[:min(offset, len(f.Text))], "\n")
}

// Formats are told apart by a sample of about this size.
const (
	SampleLines = 200
	SampleBytes = 1 << 18
)

// Sample returns the first lines that are not blank. Of a very long one it returns the start.
func (f *File) Sample() []string {
	var lines []string
	size := 0
	for _, line := range f.Lines() {
		if lines, size = append(lines, line[:min(len(line), SampleBytes)]), size+len(line); len(lines) == SampleLines || len(lines) > 2 && size > SampleBytes {
			break
		}
	}
	return lines
}

// Head returns enough of the text to see how it starts.
func (f *File) Head() string { return f.Text[:min(len(f.Text), SampleBytes)] }
