package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
)

var recordsStart = regexp.MustCompile(`^\s*\[\s*\{`)

// holdsRecords reports whether d is a list of objects in JSON, and of no format of its own.
func holdsRecords(d *table.Document) bool {
	return !d.Workbook && recordsStart.MatchString(d.Head()) && timingsReaderOf(d) == nil &&
		!slices.ContainsFunc(parsers, func(p parser) bool { return p.format != JSON && p.start != nil && p.start.MatchString(d.Head()) })
}

// openRecords makes d a table with a row for each object, as pandas, R and databases mean them.
// A list stays in its cell, where it is found like any other.
func (r *reader) openRecords(d *table.Document) error {
	root, err := r.parseJSON(d)
	if err != nil {
		return err
	}
	const growth = 8 // times the file's size; each key takes a byte in each row, also in those that lack it
	var header, rows table.Features
	columns := map[string]int{}
	var cells []string
	for record := range root.parts() {
		clear(cells)
		err := record.eachField("each record", func(key string, value jsonValue) error {
			column, known := columns[key]
			if !known {
				column, cells = len(cells), append(cells, "")
				columns[key] = column
				header.Add(table.TextCell, key)
			}
			if !value.is('n') {
				cells[column] = value.name()
			}
			return nil
		})
		if err != nil {
			return err
		}
		for _, cell := range cells {
			rows.Add(recordKind(cell), cell)
		}
		if rows.EndRow(""); rows.Size() > growth*len(d.Text) {
			return record.errorf("these records have too few keys in common to be a table; %s", saveTable)
		}
	}
	header.EndRow("")
	if err := d.SetFeatures(&header, &rows); err != nil || strings.TrimSpace(d.Text) != "" {
		return d.Fault(err)
	}
	return d.Errorf(0, "these records hold nothing")
}

func recordKind(cell string) table.Kind {
	if table.IsNumber(cell) {
		return table.NumberCell
	}
	return table.TextCell
}
