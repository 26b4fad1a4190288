package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
)

// A workbook is an .xlsx file, by ECMA-376. We read its XML ourselves, since the
// libraries that stream a sheet keep back what we need of a cell (its type, its
// formula, its merging) and allocate every empty cell before it.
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

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Text + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // It has four hexadecimal digits.
		return string(rune(code))
	})
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// openWorkbook makes d the table of a sheet.
func (d *Document) openWorkbook(data []byte, name string) error {
	book, err := openArchive(data, d.MaxBytes)
	if err != nil {
		return err
	}
	if err := book.readIndex(); err != nil {
		return damaged(err)
	}
	sheet, others, err := book.chooseSheet(name)
	if err != nil {
		return err
	}
	s := &sheetReader{workbook: book}
	if err := book.decode(book.linkOf(sheet).Target, s.read); err != nil {
		return damaged(err)
	}
	filled, err := s.fillMerged(d.MaxBytes / bytesPerFilledCell)
	if err = cmp.Or(err, d.SetCells(s.cells)); err != nil {
		return err
	}
	if strings.TrimSpace(d.Text) == "" {
		return fmt.Errorf("the sheet %s is empty; the sheets are %s (see --sheet)", Quote(sheet.Name), QuoteAll(sheetNames(book.index.Sheets)))
	}
	if len(others) > 0 {
		d.sheetAdvice = fmt.Sprintf("the sheet %s was read, and not %s; for another, ", Quote(sheet.Name), QuoteAll(others))
		if d.Beside {
			d.sheetAdvice += "name the file as " + ShellWord(d.Name+"#"+others[0])
		} else {
			d.sheetAdvice += "use --sheet " + ShellWord(others[0])
		}
		d.Notef(0, "%s", d.sheetAdvice)
	}
	d.NoteTally(filled, "the merged cell %s counts in each row and column that it spans")
	d.NoteTally(s.hidden, "row %s is hidden or filtered out, and was read all the same")
	return nil
}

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
		return fmt.Errorf("it lacks its part %s", Quote(name))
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
			return sheet, nil, fmt.Errorf("there is no sheet %s; the sheets are %s", Quote(name), QuoteAll(sheetNames(sheets)))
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
