package table

import (
	"github.com/grasp/grasp/internal/input/decode"
	"github.com/grasp/grasp/internal/input/lex"
)

// Features gathers the rows of a layer.
type Features = lex.Features

// SetFeatures makes d the table of a layer. Its header is on line 0, so that a row's line is the number of its feature.
func (d *Document) SetFeatures(header, rows *Features) error {
	if rows.Size() > d.MaxBytes {
		return decode.ErrTooLarge
	}
	d.Workbook, d.Features, d.texts, d.Text = true, true, rows.Texts(), header.String()+rows.String()
	return nil
}
