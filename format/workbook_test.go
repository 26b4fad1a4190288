package format_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/grasp/grasp/format"
)

// workbook returns a workbook with a hidden sheet, then the sheets First and Second.
// Its numbers are shown rounded, and those of the column B with leading zeros.
func workbook(t *testing.T, first, second [][]any) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	defer book.Close()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 3})
	must(err)
	padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("000")})
	must(err)
	for i, rows := range [][][]any{first, second} {
		sheet := []string{"First", "Second"}[i]
		_, err := book.NewSheet(sheet)
		must(err)
		for line, row := range rows {
			must(book.SetSheetRow(sheet, "A"+strconv.Itoa(line+1), &row))
		}
		must(book.SetCellStyle(sheet, "B1", "B9", padded))
		must(book.SetCellStyle(sheet, "C1", "C9", rounded))
	}
	book.SetActiveSheet(1)
	must(book.SetSheetVisible("Sheet1", false))
	data, err := book.WriteToBuffer()
	must(err)
	return data.String()
}

func TestWorkbook(t *testing.T) {
	header := []any{"Set", "Element", "Weight"}
	book := workbook(t,
		[][]any{{"Sites 2026"}, {}, header, {"Münster", 7, 1.234}, {"a\t\"b\"", "x", 1234567.5}, {"Münster", "y", "2,5"}},
		[][]any{header, {}, {"A", "x", 1.5}, {"A", "y", "1,234"}})
	const want = "Münster{007 y} a\t\"b\"{x} | 007=1.234 x=1234567.5 y=2.5"
	long := `<row>` + strings.Repeat(`<c t="s"><v>0</v></c>`, 100) + `</row>`
	checkAll(t, "", map[string]reading{
		"the first visible sheet": {text: book, as: format.Pairs, want: want, note: `the sheet "First" was read, and not "Second"`},
		"gzipped":                 {text: string(gzipped(book)), want: want},
		"a fault names its row":   {text: book, options: format.Options{Sheet: "second"}, fault: `in:4: weight "1,234" could be`},
		"the flag is for text":    {text: book, options: format.Options{Sheet: "Second", Decimal: "comma"}, want: "A{x y} | x=1.5 y=1.234"},
		"a point in text":         {text: workbook(t, [][]any{header, {"A", "x", "1.250"}, {"A", "y", "2,5"}, {"A", "z", 1.234}}, nil), want: "A{x y z} | x=1250 y=2.5 z=1.234", note: `"1.250" was read as 1250`},
		"a cover sheet":           {text: workbook(t, [][]any{{"Read me"}}, [][]any{header}), fault: `in: ...the sheet "First" was read, and not "Second"; for another, use --sheet Second`},
		"no such sheet":           {text: book, options: format.Options{Sheet: "Third"}, fault: `in: there is no sheet "Third"; the sheets are "Sheet1", "First", "Second"`},
		"an empty sheet":          {text: book, options: format.Options{Sheet: "Sheet1"}, fault: `in: the sheet "Sheet1" is empty`},
		"not a workbook":          {text: "a b c", options: format.Options{Sheet: "First"}, fault: "in: --sheet applies to workbooks"},
		"another archive":         {text: string(zipped(t, map[string]string{"a.csv": "a"})), fault: "in: this is a zip archive, but not an .xlsx workbook"},
		"cut short":               {text: book[:len(book)/2], fault: "in: the workbook is damaged"},
		"a broken sheet":          {text: string(rawWorkbook(t, `<row><c><v>1</v></c></row><row><c><v>2</c>`, "", "0")), fault: "in: the workbook is damaged"},
		"seventeen digits":        {text: string(rawWorkbook(t, `<row><c><v>60750479.009999998</v></c></row>`, "", "0")), options: format.Options{Format: format.Lines}, want: "1{60750479.01} | 60750479.01"},
		"too large unpacked":      {text: book, options: format.Options{Limits: format.Limits{Bytes: len(book) + 1}}, fault: "in: there are more than"},
		"one string, many times": {
			text:    string(rawWorkbook(t, long, "<si><t>"+strings.Repeat("a", 1000)+"</t></si>", "0")),
			options: format.Options{Limits: format.Limits{Bytes: 20_000}}, fault: "in: there are more than 20000 bytes",
		},
		"as weights": {
			text: "A: x\n", options: format.Options{Weights: "w"}, want: "A{x} | x=2.5",
			others: map[string]string{"w": workbook(t, [][]any{{"x", 2.5}}, nil)},
		},
		"a sheet of costs": {
			text: "A: x\n", options: format.Options{Costs: "b.xlsx#Second"}, want: "A/4{x} | x",
			others: map[string]string{"b.xlsx": workbook(t, nil, [][]any{{"A", 4}})},
		},
		"as lines": {
			text: workbook(t, [][]any{{"whole milk", "eggs"}, {"eggs"}}, nil), options: format.Options{Format: format.Lines},
			want: "1{whole milk eggs} 2{eggs} | whole milk eggs",
		},
	})
}
