package format

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/table"
)

// A Case is a row of a table of benchmark cases.
type Case struct {
	Line int
	Name string
	// Arguments are a file and the flags that say how to read it, as on the command line.
	Arguments string
	Reference float64 // the optimum or the best known value; 0 if the row has none
	// HasReference tells a reference of 0 from none.
	HasReference bool
	Suite        string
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
	defer export(&err)
	t, err := openTable(name, "a table of cases needs the columns name and arguments", []*table.Role{caseNameRole, argumentsRole}, referenceRole, suiteRole)
	if err != nil {
		return nil, err
	}
	reference := t.Column(referenceRole)
	err = t.Each(func(w table.Row) (err error) {
		c := Case{Line: w.Line, Name: w.Name(t.Column(caseNameRole)), Arguments: w.Name(t.Column(argumentsRole)), Suite: w.Name(t.Column(suiteRole))}
		if c.Name == "" || c.Arguments == "" {
			return t.Errorf(w.Line, "a case needs a name and arguments")
		}
		if i := slices.IndexFunc(cases, func(other Case) bool { return other.Name == c.Name }); i >= 0 {
			return t.Errorf(w.Line, "the case %s is on line %d already", fault.Quote(c.Name), cases[i].Line)
		}
		if c.HasReference = w.Cell(reference) != ""; c.HasReference {
			c.Reference, err = t.Number(w, reference, "reference")
		}
		cases = append(cases, c)
		return err
	})
	if len(cases) == 0 {
		err = cmp.Or[error](err, t.Errorf(0, "the table has no cases"))
	}
	return cases, err
}

// openTable opens a table whose columns no option can name. Of its fault, needs says what it lacks.
func openTable(name, needs string, needed []*table.Role, optional ...*table.Role) (*table.Table, error) {
	files := new(Options).files()
	files.Beside = true
	f, err := files.Load(name)
	if err != nil {
		return nil, err
	}
	s, schema := table.Sniff(f, table.Options{}), table.Schema{Needs: [][]*table.Role{needed}, Optional: optional}
	if err := s.Check(); err != nil {
		return nil, err
	}
	h, found := s.FindHeader(schema)
	t, err := s.Open(schema)
	if err != nil {
		if found != nil {
			needs = "two columns could have one role"
		}
		return nil, f.Errorf(h.Row().Line, "%s", needs).Try("the headers are %s", fault.QuoteAll(h.Row().Cells))
	}
	t.Settle(table.Totals{})
	return t, nil
}
