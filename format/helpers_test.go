package format_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// describe writes a problem as "A/3{x y} B{} | x=2 y z": the sets with their costs
// and members, then the elements with their weights. Amounts of 1 are left out.
func describe(p *problem.Problem) string {
	var b strings.Builder
	for s := range p.Sets() {
		b.WriteString(p.SetName(s))
		if cost := p.StatedCost(s); cost != 1 {
			fmt.Fprint(&b, "/", cost)
		}
		var members []string
		for _, e := range p.Members(s) {
			members = append(members, p.ElementName(e))
		}
		fmt.Fprintf(&b, "{%s}%s%s ", strings.Join(members, " "), pick(p.IsIncluded(s), "+"), pick(p.IsExcluded(s), "-"))
	}
	b.WriteString("|")
	for e := range p.Elements() {
		weight := p.WeightScale().Format(p.Weight(e))
		b.WriteString(" " + p.ElementName(e) + pick(weight != "1", "="+weight))
	}
	return b.String()
}

// rewrite writes a problem and reads it back. It recognizes the format unaided.
func rewrite(t interface{ Fatalf(string, ...any) }, p *problem.Problem, as format.Format) (back *problem.Problem, warnings []string) {
	var file bytes.Buffer
	warnings, err := format.Write(&file, p, format.WriteOptions{Format: as, OmitLimit: as != format.JSON})
	if err != nil {
		t.Fatalf("%v", err)
	}
	in, err := format.Read(bytes.NewReader(file.Bytes()), "written", format.Options{})
	if err != nil || in.Format != as {
		t.Fatalf("cannot read back as %s: %v\n%s", as, err, &file)
	}
	if back, err = in.Builder.Build(cmp.Or(in.Limit, p.Limit())); err != nil {
		t.Fatalf("%v", err)
	}
	return back, warnings
}

// A reading is a file, how it is read, and what must come of it.
type reading struct {
	file    string // its name; "in" if empty
	text    string
	options format.Options
	others  map[string]string // the files that the options name

	as    format.Format // the format that must be found
	want  string        // as describe writes it
	note  string        // part of a note
	fault string        // the start of the error; "..." in it stands for any text
}

func (r reading) read() (*format.Input, error) {
	r.options.Open = func(name string) (io.ReadCloser, error) {
		if text, ok := r.others[name]; ok {
			return io.NopCloser(strings.NewReader(text)), nil
		}
		return nil, fs.ErrNotExist
	}
	return format.Read(strings.NewReader(r.text), cmp.Or(r.file, "in"), r.options)
}

func (r reading) check(t *testing.T) {
	t.Helper()
	in, err := r.read()
	if r.fault != "" {
		if err == nil || !matches(err.Error(), r.fault) {
			t.Fatalf("got the error %v\nwant          %s", err, r.fault)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	p, err := in.Builder.Build(problem.AtMost(9))
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(p); got != r.want {
		t.Errorf("read as %s\n got %s\nwant %s", in.Format, got, r.want)
	}
	if fault := r.replay(in, r.want); fault != "" {
		t.Error(fault)
	}
	if r.as != "" && in.Format != r.as {
		t.Errorf("read as %s, want %s", in.Format, r.as)
	}
	if notes := strings.Join(in.Notes, "\n"); !strings.Contains(notes, r.note) {
		t.Errorf("the notes %q lack %q", notes, r.note)
	}
}

func matches(text, pattern string) bool {
	for i, part := range strings.Split(pattern, "...") {
		before, after, found := strings.Cut(text, part)
		if !found || i == 0 && before != "" {
			return false
		}
		text = after
	}
	return true
}

// checkAll runs each reading, as the given format unless that is empty.
func checkAll(t *testing.T, as format.Format, readings map[string]reading) {
	t.Helper()
	for name, r := range readings {
		r.options.Format = cmp.Or(r.options.Format, as)
		t.Run(name, r.check)
	}
}

func gzipped(text string) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.Bytes()
}

func zipped(t *testing.T, parts map[string]string) []byte {
	t.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, text := range parts {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.WriteString(w, text)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// rawWorkbook returns a workbook of one sheet, from the XML of its rows and its
// shared strings. Cells of style 1 have the number format.
func rawWorkbook(t *testing.T, rows, shared, numberFormat string) []byte {
	t.Helper()
	const (
		main      = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	)
	link := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="` +
			relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	return zipped(t, map[string]string{
		"_rels/.rels":                link("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": link("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml":            `<workbook` + main + ` xmlns:r="` + relations + `"><sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml":   `<worksheet` + main + `><sheetData>` + rows + `</sheetData></worksheet>`,
		"xl/sharedStrings.xml":       `<sst` + main + `>` + shared + `</sst>`,
		"xl/styles.xml": `<styleSheet` + main + `><numFmts><numFmt numFmtId="164" formatCode="` + numberFormat +
			`"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	})
}
