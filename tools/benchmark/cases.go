package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/shell"
	"github.com/grasp/grasp/problem"
)

// A referenceCase is a row of the table of cases.
type referenceCase struct {
	name      string
	arguments []string
	cells     map[string]string // by header: suite, reference, kind, seconds, greedy and peer
}

// number returns 0 for an empty cell.
func (c referenceCase) number(header string) float64 {
	x, _ := strconv.ParseFloat(c.cells[header], 64)
	return x
}

func (c referenceCase) with(flags ...string) []string { return slices.Concat(c.arguments, flags) }

// cut returns the value of a flag, or "", and the case without it.
func (c referenceCase) cut(flag string) (value string, rest referenceCase) {
	for i, argument := range c.arguments {
		if value, ok := strings.CutPrefix(argument, flag+"="); ok {
			c.arguments = slices.Concat(c.arguments[:i], c.arguments[i+1:])
			return value, c
		}
		if argument == flag && i+1 < len(c.arguments) {
			value, c.arguments = c.arguments[i+1], slices.Concat(c.arguments[:i], c.arguments[i+2:])
			return value, c
		}
	}
	return "", c
}

// isCover reports whether the case asks for the least cost, and not for the most value.
func (c referenceCase) isCover() bool {
	share, _ := c.cut("--cover")
	return share != ""
}

// limitOf returns the time of a run on a case.
func (b *bench) limitOf(c referenceCase) time.Duration {
	return cmp.Or(b.limit, seconds(c.number("seconds")), grasp.DefaultTimeLimit)
}

// readCases returns none, and says so, if no table was given.
func (b *bench) readCases() (cases []referenceCase, err error) {
	if b.cases == "" {
		fmt.Fprintln(b.out, "\n(A table is left out: it needs -cases.)")
		return nil, nil
	}
	file, err := os.Open(b.cases)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.cases, err)
	}
	for i := 1; i < len(rows); i++ {
		c := referenceCase{cells: map[string]string{}}
		for j, header := range rows[0] {
			c.cells[header] = rows[i][j]
		}
		if c.arguments, err = shell.Split(c.cells["arguments"]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", b.cases, i+1, err)
		}
		if c.name = c.cells["name"]; b.only == nil || b.only.MatchString(c.name) {
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		return nil, fmt.Errorf("%s has no case to run", b.cases)
	}
	return cases, nil
}

func (b *bench) convert(c referenceCase, to format.Format) ([]byte, error) {
	return output(b.grasp(append([]string{"convert"}, c.with("--to", string(to))...)...))
}

// load returns the problem of a case, as the command reads it. If the case asks for a full
// cover, it also returns that goal, and the problem's costs are those to be made small.
func (b *bench) load(c referenceCase) (*problem.Problem, *grasp.Goal, error) {
	share, c := c.cut("--cover")
	minimize, c := c.cut("--minimize")
	if !slices.Contains([]string{"", "100%", "1", "all"}, share) || !slices.Contains([]string{"", "sets", "cost"}, minimize) {
		return nil, nil, fmt.Errorf("%s: of covers, this section takes only full ones, by sets or by cost", c.name)
	}
	instance, err := b.convert(c, format.JSON)
	if err != nil {
		return nil, nil, err
	}
	input, err := format.Read(bytes.NewReader(instance), c.name, format.Options{Format: format.JSON})
	if err != nil {
		return nil, nil, err
	}
	limit, goal := input.Limit, (*grasp.Goal)(nil)
	if share != "" {
		limit, goal = problem.AtMost(input.Builder.NumSets()), &grasp.Goal{Share: 1, All: share == "all", ByCost: minimize == "cost"}
		if goal.ByCost {
			limit = problem.Budget(math.MaxFloat64)
		}
	}
	p, err := input.Build(limit)
	return p, goal, err
}
