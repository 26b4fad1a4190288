package format

import (
	"cmp"
	"slices"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/table"
)

// An OutsideRun is a row of a table of other people's results. It converts to the
// type of the same name in package compare.
type OutsideRun struct {
	Instance, Algorithm string
	Value               float64
	Seconds             float64 // 0 if the row has none
}

var outsideRoles = struct{ instance, algorithm, value, seed, seconds *table.Role }{
	table.NewRole("instance", table.Names, `(case|instance|problem)(name)?`),
	table.NewRole("algorithm", table.Names, `method|solver|heuristic`),
	table.NewRole("value", table.Numbers, `objective(value)?|result`),
	table.NewRole("seed", table.Names, `run`),
	table.NewRole("seconds", table.Numbers, `secs?`),
}

// noResult matches what printed tables put where they have no number.
var noResult = lex.NewPattern(`(?i)^([-–—]*|n/?a|nan)$`)

// ReadOutside reads a table with the columns instance, algorithm and value, and optionally seed
// and seconds. Each row is a run, and a seed may be given once. A row whose value is blank, a
// dash or NA is left out.
func ReadOutside(name string) (runs []OutsideRun, err error) {
	defer export(&err)
	roles, lines := outsideRoles, make(map[[3]string]int)
	t, err := openTable(name, "outside results need the columns instance, algorithm and value, and a row for each result",
		[]*table.Role{roles.instance, roles.algorithm, roles.value}, roles.seed, roles.seconds)
	if err != nil {
		return nil, err
	}
	err = t.Each(func(w table.Row) (err error) {
		run := OutsideRun{Instance: w.Name(t.Column(roles.instance)), Algorithm: w.Name(t.Column(roles.algorithm))}
		key := [3]string{run.Instance, run.Algorithm, w.Cell(t.Column(roles.seed))}
		switch {
		case noResult.MatchString(w.Cell(t.Column(roles.value))):
			return nil
		case slices.Contains(key[:2], ""):
			return t.Errorf(w.Line, "a result needs an instance and an algorithm")
		case key[2] != "" && lines[key] > 0:
			return t.Errorf(w.Line, "seed %s of %s on %s is on line %d already", key[2], fault.Quote(key[1]), fault.Quote(key[0]), lines[key])
		}
		lines[key] = w.Line
		run.Value, err = t.Number(w, t.Column(roles.value), "value")
		if seconds := t.Column(roles.seconds); err == nil && !noResult.MatchString(w.Cell(seconds)) {
			run.Seconds, err = t.Amount(w, seconds, "seconds")
		}
		runs = append(runs, run)
		return err
	})
	if len(runs) == 0 {
		err = cmp.Or[error](err, t.Errorf(0, "the table has no results"))
	}
	return runs, err
}
