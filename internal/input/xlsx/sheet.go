package xlsx

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

// The size of a spreadsheet.
const (
	sheetRows    = 1 << 20
	sheetColumns = 1 << 14
)

// bytesPerFilledCell is how much of the limit on bytes a copy of a merged cell takes.
const bytesPerFilledCell = 128

// A sheetReader collects the cells of a sheet that are not empty.
type sheetReader struct {
	*workbook
	cells    []lex.Cell
	at       lex.Cell      // the place of the next cell, unless that names its own
	merged   [][2]lex.Cell // the corners of each range
	hidden   fault.Tally
	zeros    []int // the cells whose formula has the saved value 0
	computed bool  // some formula has another
}

// A storedCell is the element c.
type storedCell struct {
	Place   string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   int       `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  richText  `xml:"is"`
}

func (s *sheetReader) read(decoder *xml.Decoder) error {
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = s.readElement(decoder, start)
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
	}
	if s.index.Calculation.Pending && !s.computed { // Some libraries write 0 for every formula.
		for _, i := range s.zeros {
			s.cells[i].Kind, s.cells[i].Text = lex.UnsavedCell, unsavedText
		}
	}
	return nil
}

// unsavedText stands for a formula without a value.
const unsavedText = "#UNSAVED"

func (s *sheetReader) readElement(decoder *xml.Decoder, start xml.StartElement) error {
	attribute := func(name string) string {
		if i := slices.IndexFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return start.Attr[i].Value
		}
		return ""
	}
	switch start.Name.Local {
	case "row":
		number := cmp.Or(attribute("r"), strconv.Itoa(int(s.at.Line)+1))
		at, err := parsePlace("A" + number)
		if s.at = at; attribute("hidden") == "1" || attribute("hidden") == "true" {
			s.hidden.Add(int(at.Line), number)
		}
		return err
	case "c":
		var stored storedCell
		if err := decoder.DecodeElement(&stored, &start); err != nil {
			return err
		}
		return s.add(stored)
	case "mergeCell":
		first, last, _ := strings.Cut(attribute("ref"), ":")
		from, errFrom := parsePlace(first)
		to, errTo := parsePlace(last)
		if errFrom == nil && errTo == nil {
			s.merged = append(s.merged, [2]lex.Cell{from, to})
		}
	}
	return nil
}

// parsePlace reads an address such as B12.
func parsePlace(address string) (lex.Cell, error) {
	digits, column := strings.ToUpper(address), 0
	for ; digits != "" && 'A' <= digits[0] && digits[0] <= 'Z' && column <= sheetColumns; digits = digits[1:] {
		column = 26*column + int(digits[0]-'A') + 1
	}
	line, err := strconv.Atoi(digits)
	if err != nil || line < 1 || line > sheetRows || column < 1 || column > sheetColumns {
		return lex.Cell{}, fmt.Errorf("a sheet has no cell %s", fault.Quote(address))
	}
	return lex.Cell{Line: int32(line), Column: int32(column - 1)}, nil
}

func (s *sheetReader) add(stored storedCell) (err error) {
	if stored.Place != "" {
		if s.at, err = parsePlace(stored.Place); err != nil {
			return err
		}
	}
	c := lex.Cell{Line: max(s.at.Line, 1), Column: s.at.Column}
	if s.at.Column++; stored.Value != nil {
		c.Text = *stored.Value
	}
	saved := c.Text
	switch {
	case stored.Type == "inlineStr":
		c.Text = cmp.Or(stored.Inline.String(), saved)
	case stored.Formula != nil && (stored.Value == nil || saved == "" && stored.Type != "str"):
		c.Kind, c.Text = lex.UnsavedCell, unsavedText
	case saved == "":
	case stored.Type == "s":
		i, err := strconv.Atoi(strings.TrimSpace(saved))
		if err != nil || i < 0 || i >= len(s.strings) {
			return fmt.Errorf("%s refers to a string that is not there", c.Address())
		}
		c.Text = s.strings[i]
	case stored.Type == "e":
		c.Kind = lex.ErrorCell
	case stored.Type == "d":
		c.Text = strings.TrimSuffix(strings.Replace(strings.TrimSuffix(saved, "Z"), "T", " ", 1), " 00:00:00")
	case stored.Type != "str":
		var format numberFormat
		if 0 <= stored.Style && stored.Style < len(s.formats) {
			format = s.formats[stored.Style]
		}
		c.Kind, c.Text = lex.NumberCell, format.show(saved, s.index.Properties.From1904)
	}
	if stored.Formula != nil && saved == "0" && c.Kind == lex.NumberCell {
		s.zeros = append(s.zeros, len(s.cells))
	} else if stored.Formula != nil && c.Kind != lex.UnsavedCell {
		s.computed = true
	}
	if c.Text != "" {
		s.cells = append(s.cells, c)
	}
	return nil
}

// fillMerged copies each merged cell down the rows that it spans. A number or a mark
// is copied across too; a text that spans columns is a title or a label. Rows and
// columns that are otherwise empty stay so.
func (s *sheetReader) fillMerged(most int) (filled fault.Tally, err error) {
	if len(s.merged) == 0 {
		return filled, nil
	}
	values := map[lex.Cell]lex.Cell{}
	for _, corners := range s.merged {
		values[corners[0]] = lex.Cell{}
	}
	var lines, columns []int32
	for _, c := range s.cells {
		lines, columns = append(lines, c.Line), append(columns, c.Column)
		if _, ok := values[lex.Cell{Line: c.Line, Column: c.Column}]; ok {
			values[lex.Cell{Line: c.Line, Column: c.Column}] = c
		}
	}
	slices.Sort(lines)
	slices.Sort(columns)
	lines, columns = slices.Compact(lines), slices.Compact(columns)
	between := func(sorted []int32, first, last int32) []int32 {
		from, _ := slices.BinarySearch(sorted, first)
		to, _ := slices.BinarySearch(sorted, last+1)
		return sorted[from:max(from, to)]
	}
	for _, corners := range s.merged {
		c, last := values[corners[0]], corners[1]
		if c.Kind != lex.NumberCell && !lex.IsMark(c.Text) {
			last.Column = c.Column
		}
		down, across := between(lines, c.Line, last.Line), between(columns, c.Column, last.Column)
		if c.Text == "" || len(down)*len(across) < 2 {
			continue
		}
		if most -= len(down) * len(across); most < 0 {
			return filled, fmt.Errorf("the merged cells, such as %s, span too many others; unmerge them", c.Address())
		}
		filled.Add(int(c.Line), c.Text)
		for _, c.Line = range down {
			for _, c.Column = range across {
				s.cells = append(s.cells, c)
			}
		}
	}
	return filled, nil
}

// A numberFormat is what a cell's format says of its meaning.
type numberFormat struct {
	date, clock bool
	digits      int // of a code with leading zeros
}

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// literals matches what a format code shows as it is, and its colours and locales.
var literals = lex.NewPattern(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm|a/p`)

func (s styleSheet) numberFormats() []numberFormat {
	byID := map[int]numberFormat{}
	for id := 14; id <= 58; id++ { // the built-in formats
		clock := 18 <= id && id <= 21 || id == 32 || id == 33 || 45 <= id && id <= 47
		byID[id] = numberFormat{clock: clock, date: !clock && (id <= 22 || 27 <= id && id <= 36 || id >= 50)}
	}
	for _, f := range s.Formats {
		code, _, _ := strings.Cut(literals.Regexp().ReplaceAllString(strings.ToLower(f.Code), ""), ";")
		clock := strings.ContainsAny(code, "hs")
		format := numberFormat{clock: clock, date: strings.ContainsAny(code, "yd") || !clock && strings.Contains(code, "m")}
		if strings.Trim(code, "0") == "" {
			format.digits = len(code)
		}
		byID[f.ID] = format
	}
	formats := make([]numberFormat, len(s.Styles))
	for i, style := range s.Styles {
		formats[i] = byID[style.Format]
	}
	return formats
}

// show writes a number in full, however it is shown. A date is written as in ISO
// 8601, a time as hours, minutes and seconds, and a code keeps its leading zeros.
func (f numberFormat) show(stored string, from1904 bool) string {
	const (
		storedDigits = 17        // Excel stores 0.1 as 0.10000000000000001, which matters if it is a name.
		lastDay      = 2_958_465 // 9999-12-31
		millisADay   = 86_400_000
	)
	x, err := lex.ParseNumber(stored)
	switch {
	case err != nil:
	case (f.date || f.clock) && 0 <= x && x <= lastDay:
		millis := int64(math.Round(x * millisADay))
		if !f.date {
			return fmt.Sprint(millis/3_600_000, time.UnixMilli(millis).UTC().Format(":04:05.999"))
		}
		epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		} else if x < 60 { // Excel counts a 29 February 1900.
			epoch = epoch.AddDate(0, 0, 1)
		}
		return strings.TrimSuffix(time.UnixMilli(epoch.UnixMilli()+millis).UTC().Format("2006-01-02 15:04:05.999"), " 00:00:00")
	case lex.IsDigits(stored) && len(stored) < f.digits:
		return strings.Repeat("0", f.digits-len(stored)) + stored
	case len(stored) > storedDigits && strings.Contains(stored, "."):
		return lex.FormatNumber(x)
	}
	return stored
}
