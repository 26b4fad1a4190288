// Package xlsx reads the cells of a sheet of an .xlsx workbook, by ECMA-376.
//
// It reads the XML itself. Of the libraries, excelize streams a sheet only as the text that its
// cells show, without their types, formulas and merging, and allocates every empty cell before a
// filled one. Asked for those, it holds the whole sheet as a tree, and allocates over twice as much as all
// of our reading does (BenchmarkWorkbook in package format).
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

// A Sheet is what was read.
type Sheet struct {
	Name   string
	Names  []string    // of all sheets
	Others []string    // the other visible ones, if no sheet was asked for
	Cells  []lex.Cell  // those that are not empty; of two in one place, the first counts
	Merged fault.Tally // the cells that were copied to all that they span
	Hidden fault.Tally // rows
}

// Read reads the sheet of that name, or else the first. It unpacks at most maxBytes.
func Read(data []byte, name string, maxBytes int) (*Sheet, error) {
	book, err := openArchive(data, maxBytes)
	if err != nil {
		return nil, err
	}
	if err := book.readIndex(); err != nil {
		return nil, damaged(err)
	}
	entry, others, err := book.chooseSheet(name)
	if err != nil {
		return nil, err
	}
	s := &sheetReader{workbook: book}
	if err := book.decode(book.linkOf(entry).Target, s.read); err != nil {
		return nil, damaged(err)
	}
	merged, err := s.fillMerged(maxBytes / bytesPerFilledCell)
	return &Sheet{entry.Name, sheetNames(book.index.Sheets), others, s.cells, merged, s.hidden}, err
}

// A workbook is the archive, and what its sheets share.
type workbook struct {
	parts map[string]*zip.File // by their names in lower case
	index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			Pending bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	links   []link
	strings []string
	formats []numberFormat // by a cell's style
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

// A link leads from one part of the archive to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// A richText is a string, whole or in runs. Its phonetic guide is no part of it.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

var escapedCharacter = lex.NewPattern(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Text + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.Regexp().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // It has four hexadecimal digits.
		return string(rune(code))
	})
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// openArchive refuses an archive that is no workbook, or is too large. Package zip
// holds each part to the size that it states.
func openArchive(data []byte, maxBytes int) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	book := &workbook{parts: map[string]*zip.File{}}
	left, found := uint64(maxBytes), false
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return nil, decode.ErrTooLarge
		}
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		book.parts[name], left = part, left-part.UncompressedSize64
		found = found || strings.HasSuffix(name, "workbook.xml")
	}
	if !found {
		return nil, errors.New("this is a zip archive, but not an .xlsx workbook; unpack it, or save the table as .xlsx or as CSV")
	}
	return book, nil
}

// decode calls read with the XML of a part.
func (b *workbook) decode(name string, read func(*xml.Decoder) error) error {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("it lacks its part %s", fault.Quote(name))
	}
	f, err := part.Open()
	if err != nil {
		return err
	}
	defer f.Close()
	decoder := xml.NewDecoder(f)
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) {
		encoding, err := decode.Encoding(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(in), nil
	}
	return read(decoder)
}

func into[T any](value *T) func(*xml.Decoder) error {
	return func(decoder *xml.Decoder) error { return decoder.Decode(value) }
}

// linksOf returns the links of a part, with their targets from the top of the archive.
func (b *workbook) linksOf(name string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	dir, file := path.Split(name)
	err := b.decode(dir+"_rels/"+file+".rels", into(&list))
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(dir, target)
		}
		list.Links[i].Target, list.Links[i].Type = target, path.Base(l.Type)
	}
	return list.Links, err
}

// targetOf returns the part of a type, or else the one that usually has it.
func targetOf(links []link, kind, usual string) string {
	if i := slices.IndexFunc(links, func(l link) bool { return l.Type == kind }); i >= 0 {
		return links[i].Target
	}
	return usual
}

func (b *workbook) linkOf(sheet sheetEntry) link {
	if i := slices.IndexFunc(b.links, func(l link) bool { return l.ID == sheet.Link }); i >= 0 {
		return b.links[i]
	}
	return link{}
}

// readIndex reads the list of sheets, and the strings and styles that they share.
func (b *workbook) readIndex() (err error) {
	top, _ := b.linksOf("") // Without them, the usual name will do.
	main := targetOf(top, "officeDocument", "xl/workbook.xml")
	b.links, err = b.linksOf(main)
	if err = cmp.Or(err, b.decode(main, into(&b.index))); err != nil {
		return err
	}
	var shared struct {
		Items []richText `xml:"si"`
	}
	var styles styleSheet
	for name, read := range map[string]func(*xml.Decoder) error{
		targetOf(b.links, "sharedStrings", "xl/sharedStrings.xml"): into(&shared),
		targetOf(b.links, "styles", "xl/styles.xml"):               into(&styles),
	} {
		if b.parts[strings.ToLower(name)] != nil {
			err = cmp.Or(err, b.decode(name, read))
		}
	}
	for _, item := range shared.Items {
		b.strings = append(b.strings, item.String())
	}
	b.formats = styles.numberFormats()
	return err
}

func sheetNames(sheets []sheetEntry) (names []string) {
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names
}

// chooseSheet returns the sheet of that name, or else the first that is neither
// hidden nor a chart, and the names of the others like it.
func (b *workbook) chooseSheet(name string) (sheet sheetEntry, others []string, err error) {
	sheets := b.index.Sheets
	if name != "" {
		at := slices.IndexFunc(sheets, func(s sheetEntry) bool { return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name)) })
		if at < 0 {
			return sheet, nil, fmt.Errorf("there is no sheet %s; the sheets are %s", fault.Quote(name), fault.QuoteAll(sheetNames(sheets)))
		}
		return sheets[at], nil, nil
	}
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(s sheetEntry) bool {
		return cmp.Or(s.State, "visible") != "visible" || b.linkOf(s).Type != "worksheet"
	})
	if len(sheets) == 0 {
		return sheet, nil, errors.New("the workbook has no visible sheet of cells")
	}
	return sheets[0], sheetNames(sheets[1:]), nil
}
