package table

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
)

var (
	site, client = NewRole("site", Names, "store"), NewRole("client", Names, "customer|destination")
	people, km   = NewRole("people", Numbers, "population"), NewRole("km", Measures, "totalkilometers")
	testSchema   = Schema{Needs: [][]*Role{{site, client}}, Optional: []*Role{people, km}}
)

func sniff(t *testing.T, text string, o Options) Sample {
	t.Helper()
	f, err := source.Settings{Limits: source.Limits{}.OrDefault(), Notes: new(fault.Notes)}.Read(strings.NewReader(text), "t", "")
	if err != nil {
		t.Fatal(err)
	}
	o.ColumnsBy = option.Columns
	return Sniff(f, o)
}

// plan runs all the stages on a table of pairs, in which a number needs a client.
func plan(t *testing.T, text string, o Options) *Table {
	t.Helper()
	table, err := sniff(t, text, o).Open(testSchema)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	table.Settle(Totals{Names: []int{table.Column(site), table.Column(client)}, Standing: func(w Row) Standing {
		return NoData * Standing(lex.Count(w.Cell(table.Column(client)) == "" && w.Cell(table.Column(people)) != ""))
	}})
	return table
}

func TestDelimiter(t *testing.T) {
	for text, want := range map[string]byte{
		"a,b\n1,2\n": ',', "a;b\n1,5;2,5\n": ';', "a b\tc\nd e\tf\n": '\t', "a | b\n1 | 2\n": '|', "a b\n1 2\n": ' ',
		"Our sites, and more\n\na;b\n1;2\n3;4\n": ';', "sep=;\na;b\n": ';',
	} {
		if got := sniff(t, text, Options{}).Layouts[0].Delimiter; got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
	if s := sniff(t, "a;b,c\n", Options{Delimiter: "comma"}); len(s.Layouts) != 1 || s.Layouts[0].Delimiter != ',' {
		t.Errorf("a stated delimiter gave %v", s.Layouts)
	}
}

func TestHeader(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		line    int
		skips   string
	}{
		{"site,client\nA,x\n", Options{}, 1, "none"},
		{"Our plan\nas of May\n\nsite,client\nA,x\n\nSource: a census\nAll rights reserved\n", Options{}, 4, "7-8"},
		{"site,client\nA,x\n\nB b\nC,y\n", Options{}, 1, "none"},
		{"site,client\nA,x\nsite,client,people\nB,y,3\n", Options{Header: 3}, 3, "none"},
		{"site,client\nA,x\n\nB b\n", Options{Skips: []Skip{}}, 1, "none"},
	} {
		if got := plan(t, c.text, c.options); got.Header.Line != c.line || got.SkippedLines() != c.skips {
			t.Errorf("%q: the header is on line %d and %s is skipped, want %d and %s", c.text, got.Header.Line, got.SkippedLines(), c.line, c.skips)
		}
	}
	if _, err := sniff(t, "site,client\n\nA,x\n", Options{Header: 2}).Open(testSchema); err == nil {
		t.Error("a blank line was taken for the header")
	}
}

func TestRoles(t *testing.T) {
	for _, c := range []struct {
		header  string
		columns map[string]string
		want    []Use
	}{
		{"client,site", nil, []Use{{site, 1, ByName}, {client, 0, ByName}}},
		{"Store,Customer,Population (2020),people", nil, []Use{{site, 0, ByHeader}, {client, 1, ByHeader}, {people, 3, ByName}}},
		{"site,Destinatio,Total_Kilo", nil, []Use{{site, 0, ByName}, {client, 1, ByHeader}, {km, 2, ByHeader}}},
		{"a,site,b,people", map[string]string{"client": "a+3", "people": ""}, []Use{{site, 1, ByName}, {client, 4, Stated}}},
	} {
		if got := plan(t, c.header+"\n", Options{Columns: c.columns}).Roles; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.header, got, c.want)
		}
	}
	_, err := sniff(t, "site,customer,destination\n", Options{}).Open(testSchema)
	want := fault.Either{{option.Columns.Is("client=customer")}, {option.Columns.Is("client=destination")}}
	if m, ok := errors.AsType[*fault.Message](err); !ok || m.Line != 1 || len(m.Remedies) != 1 || !reflect.DeepEqual(m.Remedies[0].Args[0], want) {
		t.Errorf("two headers for one role gave %#v", err)
	}
}

func TestDecimalMarks(t *testing.T) {
	for rows, want := range map[string]string{
		"A;x;1,234;\nA;y;2,5;\n": Comma, "A;x;1,234;\nA;y;2.5;\n": Point, "A;x;1,234;0.5\n": Point,
		"A;x;1,234;\n": "", "A;x;1.234;\n": "", "A;x;1.200;0.5\nA;y;950;\n": "",
	} {
		table := plan(t, "site;client;people;km\n"+rows, Options{})
		err := table.Each(func(w Row) error { _, err := table.Number(w, 2, "number"); return err })
		if got := table.Marks[2].Decimal; got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q and %v, want %q", rows, got, err, want)
		}
	}
}

func TestASumIsARowThatAddsUp(t *testing.T) {
	for rows, want := range map[string]string{
		"A,x,1\nA,y,2\nTotal,,3\n":                           "4",
		"A,x,1\nA,y,2\nTotal,,9\n":                           "4", // It could not be read.
		"A,x,1\nA,y,2\nNorth,,3\n":                           "4",
		"A,x,1\nA,y,2\nNorth,,4\n":                           "none",
		"A,x,1\nA,y,2\nA,Total,3\nB,y,2\nB,Total,2\n":        "4,6",
		"A,x,1\nA,y,2\nA,Total,7\n":                          "none",
		"A,All,3\nA,x,1\nA,y,2\n":                            "2",
		"A,x,1\nB,x,2\nAll,x,3\n":                            "none", // One row is too little to doubt a site.
		"A,x,1\nB,x,2\nA,y,1\nSum,x,3\nSum,y,1\n":            "5,6",
		"A,x,1\nA,y,3\nA,All,2\nAll,All,2\n":                 "4,5",
		"A,x,\nA,y,\nA Count,2,\nB Count,7,\nGrand Count,2,": "4,6",
	} {
		if got := plan(t, "site,client,people\n"+rows, Options{}).SkippedLines(); got != want {
			t.Errorf("%q: the lines %s are skipped, want %s", rows, got, want)
		}
	}
}

func TestMarginsOfAGrid(t *testing.T) {
	for _, c := range []struct {
		text         string
		measures     bool
		names, skips string
	}{
		{",p,q,Total\nA,1,1,2\nB,0,1,1\nTotal,1,2,3\n", false, "p q", "4"},
		{",p,q\nA,1,0\nTotal,0,1\nB,1,1\n", false, "p q", "none"},
		{",p,q\nA,1,0\nB,0,1\nTotal,1,1\n", false, "p q", "4"},
		{",p,q\nA,1,0\nB,0,1\nAll,1,1\n", false, "p q", "none"},
		{",p,Total,q\nA,1,0,1\nB,0,1,0\n", false, "p Total q", "none"},
		{",p,Total\nShell,3,9\nTotal,8,2\nEsso,4,4\n", true, "p Total", "none"},
		{",p,q,Min\nA,1,9,1\nB,8,7,7\nMean,4.5,8,4\n", true, "p q", "4"},
	} {
		g, err := sniff(t, c.text, Options{}).OpenGrid(GridSchema{
			HoldsMeasures: c.measures, RowNames: site, RowAmount: people, Attributes: lex.Headers("fid"), IsLabel: func(h string) bool { return h == "" },
		})
		if err != nil {
			t.Fatal(err)
		}
		if names := strings.Join(g.ColumnNames(), " "); names != c.names || g.SkippedLines() != c.skips {
			t.Errorf("%q: the columns are %s and %s is skipped, want %s and %s", c.text, names, g.SkippedLines(), c.names, c.skips)
		}
	}
}

// Reading goes by the plan alone, whatever the rows look like, and the report names all that it leaves out.
func TestReadingFollowsThePlan(t *testing.T) {
	table := plan(t, "site,client,people,note\nA,x,1,\nA,y,2,\nTotal,,3,\n", Options{})
	table.Report()
	if notes := *table.Notes; len(notes) != 2 || notes[0].Line != 4 || !strings.Contains(notes[1].Error(), `not used: "note"`) {
		t.Errorf("the notes are %v", notes)
	}
	table.Skips = []Skip{{From: 2, To: 2}}
	var lines []int
	if err := table.Each(func(w Row) error { lines = append(lines, w.Line); return nil }); err != nil || !slices.Equal(lines, []int{3, 4}) {
		t.Errorf("read the lines %v, %v", lines, err)
	}
}
