package source

// This file makes a table of the containers that keep their cells apart: a workbook, a layer, a list of records.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/xlsx"
	"github.com/grasp/grasp/internal/output/shell"
)

// HasCells reports whether the file keeps its cells apart, so that its Text has tabs between them.
func (f *File) HasCells() bool { return f.Container != Text }

// FirstLine returns the number of the first line of Text. The header of features and
// of records is on line 0, so that a row's line is the number of its feature.
func (f *File) FirstLine() int { return lex.Count(f.Container != Layer && f.Container != Records) }

// IsOwnNumber reports whether a cell such as 1.234 is a number by the file's word, and so has a decimal point.
func (f *File) IsOwnNumber(cell string) bool { return f.HasCells() && !f.texts[cell] }

// setRows makes f the table of a header and its rows.
func (f *File) setRows(c Container, header, rows *lex.Features) error {
	if rows.Size() > f.Limits.Bytes {
		return decode.ErrTooLarge
	}
	f.Container, f.Decoded, f.texts, f.Text = c, "", rows.Texts(), header.String()+rows.String()
	return nil
}

func (f *File) openWorkbook(data []byte, name string) error {
	sheet, err := xlsx.Read(data, name, f.Limits.Bytes)
	if err != nil {
		return err
	} else if err := f.setCells(sheet.Cells); err != nil {
		return err
	}
	if f.Sheet = sheet.Name; strings.TrimSpace(f.Text) == "" {
		return fault.New("the sheet %s is empty", fault.Quote(sheet.Name)).Try("the sheets are %s (see %s)", fault.QuoteAll(sheet.Names), option.Sheet)
	}
	if len(sheet.Others) > 0 {
		way := fault.Phrasef("use %s", option.Sheet.Is(sheet.Others[0]))
		if f.Beside {
			way = fault.Phrasef("name the file as %s", shell.Quote(f.Name+"#"+sheet.Others[0]))
		}
		f.sheetAdvice = fault.Phrasef("the sheet %s was read, and not %s; for another, %s", fault.Quote(sheet.Name), fault.QuoteAll(sheet.Others), way)
		f.Notef(0, "%s", f.sheetAdvice)
	}
	f.NoteTally(sheet.Merged, "the merged cell %s counts in each row and column that it spans")
	f.NoteTally(sheet.Hidden, "row %s is hidden or filtered out, and was read all the same")
	return nil
}

// bytesPerEmptyCell is how much of the limit on bytes an empty cell takes. It
// costs a file nothing, but a reader the time of several bytes.
const bytesPerEmptyCell = 8

// setCells makes f the table of a sheet's cells, which may come in any order.
func (f *File) setCells(cells []lex.Cell) error {
	slices.SortStableFunc(cells, func(a, b lex.Cell) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column)) })
	cells = slices.CompactFunc(cells, func(a, b lex.Cell) bool { return a.Line == b.Line && a.Column == b.Column })
	size, empty := 0, 0
	for i, c := range cells {
		size, empty = size+len(c.Text)+1, empty+int(c.Column)
		if i > 0 && cells[i-1].Line == c.Line {
			empty -= int(cells[i-1].Column) + 1
		}
		if size > f.Limits.Bytes { // Many cells can share one long string.
			return decode.ErrTooLarge
		} else if most := f.Limits.Bytes / bytesPerEmptyCell; empty > most {
			return fault.New("there are more than %d empty cells before others, as before %s", most, c.Address()).Try("delete what lies far to the right of the table")
		}
	}
	var rows lex.Features
	at := lex.Cell{Line: 1}
	for _, c := range cells {
		for ; at.Line < c.Line; at.Line, at.Column = at.Line+1, 0 {
			rows.EndRow("")
		}
		for ; at.Column < c.Column; at.Column++ {
			rows.Add(lex.TextCell, "")
		}
		if c.Kind >= lex.ErrorCell {
			f.valueless = append(f.valueless, c)
		}
		rows.Add(c.Kind, c.Text)
		at.Column++
	}
	f.Container, f.texts, f.Text = Workbook, rows.Texts(), strings.ReplaceAll(rows.String()+"\n", "\t\n", "\n")
	return nil
}

// Valueless returns the cells of a workbook that hold an error or an unsaved formula, in order.
func (f *File) Valueless() []lex.Cell { return f.valueless }

// NoValue returns the fault of such a cell.
func (f *File) NoValue(c lex.Cell) error {
	if c.Kind == lex.UnsavedCell {
		return f.Errorf(int(c.Line), "the formula in %s has no saved value", c.Address()).Try("open the workbook in a spreadsheet and save it again")
	}
	return f.Errorf(int(c.Line), "%s holds the error %s, and no value", c.Address(), c.Text).Try("correct it, or delete its row")
}

// CheckValues returns a fault if any cell has no value. A table checks just the columns that it uses.
func (f *File) CheckValues() error {
	if len(f.valueless) == 0 {
		return nil
	}
	return f.NoValue(f.valueless[0])
}

// SaveAsTable is the way out of a file that holds a table in a form that we do not read.
const SaveAsTable = "save its table as CSV or .xlsx"

var recordsStart = lex.NewPattern(`^\s*\[\s*\{`)

// HoldsRecords reports whether f is a list of objects in JSON.
func (f *File) HoldsRecords() bool { return f.StartsWith("[") && recordsStart.MatchString(f.Head()) }

// StartsWith reports whether f is text that starts so, after any white space.
func (f *File) StartsWith(prefix string) bool {
	return f.Container == Text && strings.HasPrefix(strings.TrimLeft(f.Head(), jsonSpace), prefix)
}

// OpenRecords makes f a table with a row for each object, as pandas, R and databases mean them.
// A list stays in its cell, where it is found like any other.
func (f *File) OpenRecords() error {
	root, err := f.JSON()
	if err != nil {
		return err
	}
	const growth = 8 // times the file's size; each key takes a byte in each row, also in those that lack it
	var header, rows lex.Features
	columns := map[string]int{}
	var cells []string
	for record := range root.Parts() {
		clear(cells)
		err := record.EachField("each record", func(key string, value Value) error {
			column, known := columns[key]
			if !known {
				column, cells = len(cells), append(cells, "")
				columns[key] = column
				header.Add(lex.TextCell, key)
			}
			if !value.Is('n') {
				cells[column] = value.Name()
			}
			return nil
		})
		if err != nil {
			return err
		}
		for _, cell := range cells {
			if lex.IsNumber(cell) {
				rows.Add(lex.NumberCell, cell)
			} else {
				rows.Add(lex.TextCell, cell)
			}
		}
		if rows.EndRow(""); rows.Size() > growth*len(f.Text) {
			return record.Errorf("these records have too few keys in common to be a table").Try(SaveAsTable)
		}
	}
	header.EndRow("")
	if err := f.setRows(Records, &header, &rows); err != nil || strings.TrimSpace(f.Text) != "" {
		return f.Fault(err)
	}
	return f.Errorf(0, "these records hold nothing")
}
