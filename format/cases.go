package format

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/table"
)

// A Case is a row of a table of benchmark cases.
type Case struct {
	Line int
	Name string
	// Arguments are a file and the flags that say how to read it, as on the command line.
	Arguments string
	Reference float64 // the optimum or the best known value; 0 if the row has none
	Suite     string
}

var (
	caseNameRole  = table.NewRole("name", table.Names, `(case|instance)(name)?`)
	argumentsRole = table.NewRole("arguments", table.Names, `args`)
	referenceRole = table.NewRole("reference", table.Numbers, `ref|optimum|bestknown`)
	suiteRole     = table.NewRole("suite", table.Names, `suite`)
)

// ReadCases reads a table with the columns name and arguments, and optionally
// reference and suite. Like every table, it may be as a spreadsheet saved it.
func ReadCases(name string) (cases []Case, err error) {
	defer exportFault(&err)
	r := &reader{Options: Options{Limits: Limits{}.orDefault()}}
	d, err := r.loadFile(name)
	if err != nil {
		return nil, err
	}
	s := &table.Schema{Needs: [][]*table.Role{{caseNameRole, argumentsRole}}, Optional: []*table.Role{referenceRole, suiteRole}}
	l, top, ok := d.FindHeader(s)
	if len(l.Rows) == 0 {
		return nil, d.NoRows(l)
	}
	header := l.Rows[top]
	found, err := s.Match(header.Cells, false)
	if !ok {
		return nil, d.Errorf(header.Line, "a table of cases needs the columns name and arguments; the headers are %s", table.QuoteAll(header.Cells))
	} else if err != nil {
		return nil, d.Errorf(header.Line, "two columns could have one role; the headers are %s", table.QuoteAll(header.Cells))
	}
	t, reference := d.TableAt(l, top, true, found), found.Of(referenceRole)
	err = t.Each(func(w table.Row) (err error) {
		c := Case{Line: w.Line, Name: w.Name(t.Columns[caseNameRole]), Arguments: w.Name(t.Columns[argumentsRole]), Suite: w.Name(t.Columns.Of(suiteRole))}
		if c.Name == "" || c.Arguments == "" {
			return t.Errorf(w.Line, "a case needs a name and arguments")
		}
		if i := slices.IndexFunc(cases, func(other Case) bool { return other.Name == c.Name }); i >= 0 {
			return t.Errorf(w.Line, "the case %s is on line %d already", table.Quote(c.Name), cases[i].Line)
		}
		if w.Cell(reference) != "" {
			c.Reference, err = t.Amount(w, reference, "reference")
		}
		cases = append(cases, c)
		return err
	})
	if len(cases) == 0 {
		err = cmp.Or(err, d.Errorf(0, "the table has no cases"))
	}
	return cases, err
}
