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
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/grasp/grasp/internal/decode"
)

// openWorkbook makes d the text of a sheet, so that a workbook is read like any other table.
func (d *Document) openWorkbook(data []byte, sheet string) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // The library trusts the indexes in a file.
			err = damaged(fmt.Errorf("%v", cause))
		}
	}()
	if err := checkArchive(data, d.MaxBytes); err != nil {
		return err
	}
	// With equal limits, nothing is unpacked to temporary files.
	limit := int64(d.MaxBytes)
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damaged(err)
	}
	defer book.Close()
	if sheet, err = d.chooseSheet(book, sheet); err != nil {
		return err
	}
	d.Workbook = true
	if d.Text, err = sheetText(book, sheet, d.MaxBytes); err != nil {
		d.sheetAdvice = "" // An empty sheet's error lists the others.
		return err
	}
	d.texts = ambiguousTexts(book)
	return nil
}

// ambiguousTexts returns the workbook's strings whose point may part thousands.
func ambiguousTexts(book *excelize.File) map[string]bool {
	if book.SharedStrings == nil {
		return nil
	}
	texts := map[string]bool{}
	for _, item := range book.SharedStrings.SI {
		if text := strings.TrimSpace(item.String()); strings.Count(text, ".") == 1 {
			if point, comma := readings(text); point != "" && comma != "" && point != comma {
				texts[text] = true
			}
		}
	}
	return texts
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }

// checkArchive refuses an archive that is no sound workbook, or is too large. Package zip
// holds each part to the size that it states.
func checkArchive(data []byte, maxBytes int) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	left, workbook := uint64(maxBytes), false
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return decode.ErrTooLarge
		}
		left -= part.UncompressedSize64
		workbook = workbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !workbook {
		return errors.New("this is a zip archive, but not an .xlsx workbook; unpack it, or save the table as .xlsx or as CSV")
	}
	for _, part := range archive.File {
		if err == nil && path.Base(path.Dir(part.Name)) == "worksheets" && path.Ext(part.Name) == ".xml" {
			err = checkXML(part)
		}
	}
	return err
}

// checkXML finds the faults at which the library would end a sheet without a word.
func checkXML(part *zip.File) error {
	f, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer f.Close()
	decoder := xml.NewDecoder(f)
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return damaged(err)
}

// chooseSheet returns the sheet of that name, or else the first that is not hidden.
func (d *Document) chooseSheet(book *excelize.File, name string) (string, error) {
	sheets := book.GetSheetList()
	if name != "" {
		at := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), strings.TrimSpace(name)) })
		if at < 0 {
			return "", fmt.Errorf("there is no sheet %s; the sheets are %s", Quote(name), QuoteAll(sheets))
		}
		return sheets[at], nil
	}
	sheets = slices.DeleteFunc(sheets, func(s string) bool {
		visible, _ := book.GetSheetVisible(s) // A sheet with an invalid name cannot be read either.
		return !visible
	})
	if len(sheets) == 0 {
		return "", errors.New("the workbook has no visible sheet")
	}
	if len(sheets) > 1 {
		d.sheetAdvice = fmt.Sprintf("the sheet %s was read, and not %s (choose with --sheet; for other files, with FILE.xlsx#SHEET)", Quote(sheets[0]), QuoteAll(sheets[1:]))
		d.Notef(0, "%s", d.sheetAdvice)
	}
	return sheets[0], nil
}

var cellEscaper = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\r", " ", "\n", " ")

// cellText returns a cell as it stands in a table. Excel stores 0.1 as
// 0.10000000000000001, which matters if it is a name.
func cellText(cell string) string {
	const storedDigits = 17
	if strings.ContainsAny(cell, "\"\t\r\n") {
		return `"` + cellEscaper.Replace(cell) + `"`
	}
	if len(cell) > storedDigits && strings.Contains(cell, ".") {
		if x, err := ParseNumber(cell); err == nil {
			return FormatNumber(x)
		}
	}
	return cell
}

// sheetText returns a line for each row, with tabs between the cells. A number is
// written in full, however it is shown, but keeps the leading zeros of a code.
func sheetText(book *excelize.File, sheet string, maxBytes int) (string, error) {
	rows, err := book.Rows(sheet)
	shown, errShown := book.Rows(sheet)
	if err := cmp.Or(err, errShown); err != nil {
		return "", damaged(err)
	}
	defer rows.Close()
	defer shown.Close()
	padded := padsNumbers(book)
	var text strings.Builder
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", damaged(err)
		}
		if padded && shown.Next() {
			looks, _ := shown.Columns() // The same row was just read.
			for i, look := range looks[:min(len(looks), len(cells))] {
				if IsDigits(look) && strings.TrimLeft(look, "0") == cells[i] {
					cells[i] = look
				}
			}
		}
		for _, cell := range cells {
			cell = cellText(cell)
			if text.Len()+len(cell) > maxBytes { // Many cells can share one long string.
				return "", decode.ErrTooLarge
			}
			text.WriteString(cell)
			text.WriteByte('\t')
		}
		text.WriteByte('\n')
	}
	if err := rows.Error(); err != nil {
		return "", damaged(err)
	}
	if strings.TrimSpace(text.String()) == "" {
		return "", fmt.Errorf("the sheet %s is empty; the sheets are %s (see --sheet)", Quote(sheet), QuoteAll(book.GetSheetList()))
	}
	return text.String(), nil
}

// padsNumbers reports whether the workbook has a number format such as 00000.
func padsNumbers(book *excelize.File) (pads bool) {
	if book.Styles != nil && book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			pads = pads || strings.HasPrefix(format.FormatCode, "00")
		}
	}
	return pads
}
