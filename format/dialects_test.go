package format_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// A cover says whether set s, called "S<s>", covers element e, called "a.py:<e>" or "b.py:<e-1>".
type cover [][]bool

func drawCover(random *rand.Rand) cover {
	c := make(cover, 3+random.IntN(5))
	elements := 2 * (2 + random.IntN(4))
	for s := range c {
		c[s] = make([]bool, elements)
		for e := range elements {
			c[s][e] = e%len(c) == s || e == (s+1)%elements || s == 0 && e == 2 || random.IntN(3) == 0 // Nothing is left out.
		}
	}
	c[1][0] = false // and something is not covered
	return c
}

func fileAndLine(e int) (file, line string) {
	return []string{"a.py", "b.py"}[e%2], strconv.Itoa(e / 2)
}
func elementName(e int) string { file, line := fileAndLine(e); return file + ":" + line }
func setName(s int) string     { return "S" + strconv.Itoa(s) }

// long has a row for each pair, or for each membership if no is "-". In a row, $s is
// the set, $e the element, $f and $l its file and line, $n the row's number, and $v yes or no.
func (c cover) long(header, row, yes, no string) [][]string {
	rows := [][]string{strings.Split(header, ",")}
	for s := range c {
		for e, covers := range c[s] {
			if file, line := fileAndLine(e); covers || no != "-" {
				value := map[bool]string{true: yes, false: no}[covers]
				fill := strings.NewReplacer("$s", setName(s), "$e", elementName(e), "$f", file, "$l", line, "$n", strconv.Itoa(len(rows)), "$v", value)
				rows = append(rows, strings.Split(fill.Replace(row), ","))
			}
		}
	}
	return rows
}

// lists has a row for each set.
func (c cover) lists(opening, between, closing string) [][]string {
	rows := [][]string{{"pathway", "genes"}}
	for s := range c {
		var names []string
		for e, covers := range c[s] {
			if covers {
				names = append(names, elementName(e))
			}
		}
		rows = append(rows, []string{setName(s), opening + strings.Join(names, between) + closing})
	}
	return rows
}

// wide has a column for each element, and with a margin's name a row and a column of sums.
func (c cover) wide(yes, no, margin string) [][]string {
	rows := [][]string{{""}}
	sums := make([]int, len(c[0])+1)
	for s := range c {
		row, sum := []string{setName(s)}, 0
		for e, covers := range c[s] {
			if row = append(row, map[bool]string{true: yes, false: no}[covers]); covers {
				sum, sums[e], sums[len(sums)-1] = sum+1, sums[e]+1, sums[len(sums)-1]+1
			}
			if s == 0 {
				rows[0] = append(rows[0], elementName(e))
			}
		}
		if margin != "" {
			row = append(row, strconv.Itoa(sum))
		}
		rows = append(rows, row)
	}
	if margin != "" {
		rows[0] = append(rows[0], margin)
		rows = append(rows, append([]string{margin}, strings.Fields(strings.Trim(fmt.Sprint(sums), "[]"))...))
	}
	return rows
}

func transposed(rows [][]string) [][]string {
	columns := make([][]string, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			columns[i] = append(columns[i], cell)
		}
	}
	return columns
}

// namedOnce leaves out a set's name on all its rows but the first, as a pivot table does.
func namedOnce(rows [][]string) [][]string {
	for i := len(rows) - 1; i > 1; i-- {
		if rows[i][0] == rows[i-1][0] {
			rows[i][0] = ""
		}
	}
	return rows
}

// savers write rows as each kind of file.
var savers = map[string]func(*testing.T, [][]string) string{
	"t.csv": delimited(","), "semicolons.csv": delimited(";"), "t.tsv": delimited("\t"), "bars.csv": delimited("|"),
	"t.xlsx": func(t *testing.T, rows [][]string) string {
		var sheet strings.Builder
		for _, row := range rows {
			sheet.WriteString("<row>")
			for _, cell := range row {
				if _, err := strconv.ParseFloat(cell, 64); err == nil && cell[0] <= '9' {
					sheet.WriteString("<c><v>" + cell + "</v></c>")
				} else {
					sheet.WriteString(`<c t="inlineStr"><is><t>` + cell + "</t></is></c>")
				}
			}
			sheet.WriteString("</row>")
		}
		return string(rawWorkbook(t, sheet.String(), "", "0"))
	},
}

func delimited(delimiter string) func(*testing.T, [][]string) string {
	return func(_ *testing.T, rows [][]string) string {
		var text strings.Builder
		for _, row := range rows {
			cells := slices.Clone(row)
			for i, cell := range cells {
				if strings.ContainsAny(cell, delimiter+`"`) {
					cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
				}
			}
			text.WriteString(strings.Join(cells, delimiter) + "\r\n")
		}
		return text.String()
	}
}

// One random problem, written in every dialect and saved in every way, is read back the same.
func TestEveryDialectGivesTheSameProblem(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	near, quarter, none := within(5, ""), within(15, format.Minutes), format.Options{}
	swapped := near
	swapped.Transpose = true
	for range 20 {
		c := drawCover(random)
		for name, dialect := range map[string]struct {
			rows    [][]string
			options format.Options
		}{
			"pairs":         {c.long("set,element", "$s,$e", "", "-"), none},
			"pandas":        {c.long(",test,file,line", "$n,$s,$f,$l", "", "-"), none},
			"melted":        {c.long("pathway,gene,value", "$s,$e,$v", "1", "0"), none},
			"hits":          {c.long("test,file,line,hits", "$s,$f,$l,$v", "12", "0"), none},
			"pivot":         {namedOnce(c.long("site,client", "$s,$e", "", "-")), none},
			"ArcGIS":        {c.long("ObjectID,Name,OriginID,DestinationID,Total_TravelTime", "$n,$s - $e,$s,$e,$v", "3.5", "20"), quarter},
			"QGIS":          {c.long("InputID,TargetID,Distance", "$e,$s,$v", "5", "5.01"), swapped},
			"QNEAT":         {c.long("origin_id,destination_id,entry_cost,network_cost,total_cost", "$s,$e,1,$v,$v", "4", "NULL"), near},
			"r5":            {c.long("from_id,to_id,travel_time_p50", "$s,$e,$v", "15", "NA"), quarter},
			"pgRouting":     {c.long("start_vid,end_vid,agg_cost", "$s,$e,$v", "2", "-"), near},
			"clock":         {c.long("site,client,travel time", "$s,$e,$v", "0:07:36", "1:00:00"), quarter},
			"commas":        {c.lists("", ", ", ""), none},
			"semicolons":    {c.lists("", ";", ""), none},
			"slashes":       {c.lists("", "/", ""), format.Options{Split: "/"}},
			"Python":        {c.lists("['", "', '", "']"), none},
			"R":             {c.lists(`c("`, `", "`, `")`), none},
			"matrix":        {c.wide("1", "0", ""), none},
			"crosses":       {c.wide("x", "", ""), none},
			"crosstab":      {c.wide("1", "0", "All"), none},
			"counts":        {c.wide("7", "0", ""), format.Options{Counts: true}},
			"R's distances": {c.wide("2.5", "Inf", ""), near},
			"by column":     {transposed(c.wide("TRUE", "FALSE", "")), format.Options{Transpose: true}},
		} {
			for file, save := range savers {
				r := reading{file: file, text: save(t, dialect.rows), options: dialect.options}
				if fault := c.differs(r); fault != "" {
					t.Fatalf("%s as %s: %s\n%s", name, file, fault, delimited(",")(t, dialect.rows))
				}
			}
		}
	}
}

// differs says how a reading differs from the cover, or returns "".
func (c cover) differs(r reading) string {
	in, err := r.read()
	if err != nil {
		return err.Error()
	}
	p, err := in.Builder.Build(problem.AtMost(1))
	if err != nil {
		return err.Error()
	}
	if p.NumSets() != len(c) || p.NumElements() != len(c[0]) || p.Total() != int64(len(c[0])) {
		return "got " + describe(p)
	}
	if fault := r.replay(in, describe(p)); fault != "" {
		return fault
	}
	for s := range c {
		set, errSet := p.FindSet(setName(s))
		for e, covers := range c[s] {
			element, err := in.Builder.FindElement(elementName(e))
			if errSet != nil || err != nil || slices.Contains(p.Members(set), element) != covers || p.StatedCost(set) != 1 {
				return "got " + describe(p)
			}
		}
	}
	return ""
}
