package table

import (
	"strings"

	"github.com/grasp/grasp/internal/input/decode"
)

// Features gathers the rows of a layer, cell by cell, as the text that [Document.SetCells] would make of them.
type Features struct {
	text  strings.Builder
	texts map[string]bool // as in Document
}

// Add adds the next cell of a row. It may be empty.
func (f *Features) Add(kind Kind, text string) {
	if kind == TextCell && strings.IndexByte(text, '.') >= 0 {
		if trimmed := strings.TrimSpace(text); len(trimmed) <= len("-123.456") && isAmbiguous(readings(trimmed)) {
			if f.texts == nil {
				f.texts = map[string]bool{}
			}
			f.texts[trimmed] = true
		}
	}
	if kind == TextCell && strings.ContainsFunc(text, func(c rune) bool { return c == '"' || c < ' ' }) {
		text = `"` + cellEscaper.Replace(text) + `"`
	}
	f.text.Grow(len(text) + 1) // It doubles, where writing would grow by a quarter.
	f.text.WriteString(text)
	f.text.WriteByte('\t')
}

// EndRow adds the last cell of a row, which needs no quotes.
func (f *Features) EndRow(last string) {
	f.text.WriteString(last)
	f.text.WriteByte('\n')
}

// Size returns the bytes so far.
func (f *Features) Size() int { return f.text.Len() }

// SetFeatures makes d the table of a layer. Its header is on line 0, so that a row's line is the number of its feature.
func (d *Document) SetFeatures(header, rows *Features) error {
	if rows.Size() > d.MaxBytes {
		return decode.ErrTooLarge
	}
	d.Workbook, d.Features, d.texts, d.Text = true, true, rows.texts, header.text.String()+rows.text.String()
	return nil
}
