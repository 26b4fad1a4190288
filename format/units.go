package format

import (
	"errors"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// A Unit is one of time or of length. The empty Unit is the file's own, whatever that is.
type Unit string

// The usual units. [ParseQuantity] knows "ns", "us" and "d" too.
const (
	Milliseconds Unit = "ms"
	Seconds      Unit = "s"
	Minutes      Unit = "min"
	Hours        Unit = "h"
	Metres       Unit = "m"
	Kilometres   Unit = "km"
	Feet         Unit = "ft"
	Miles        Unit = "mi"
)

// ParseQuantity reads a number that is zero or more, and its unit if it has one,
// as in 900, 2km, 15min, 1m30s or 0:15:00.
func ParseQuantity(text string) (float64, Unit, error) {
	text = strings.TrimSpace(text)
	x, err := lex.ParseNumber(text)
	var unit lex.Unit
	if err != nil {
		x, unit, err = lex.ParseQuantity(text, lex.ParseNumber)
	}
	if err != nil || x < 0 {
		return 0, "", errors.New("it must be a number, zero or more, which may have a unit, as in 15min or 2km")
	}
	return x, Unit(unit), nil
}

// Budget returns an amount in the unit of the costs. Without a unit, it is in that already.
func (in *Input) Budget(x float64, unit Unit) (_ float64, err error) {
	defer export(&err)
	if unit == Metres && lex.Unit(in.CostUnit).Base() == "s" { // Among times, 5m is five minutes.
		unit = Minutes
	}
	if unit != "" && in.Suite != nil && !in.Suite.HasCosts {
		return 0, fault.New("%s has a unit, but the tests have no times", option.Budget).Try("give them with %s, as JUnit XML or the output of go test -json", option.Costs)
	}
	budget, m := draft.Convert(option.Budget, setting(option.Budget), x, lex.Unit(unit), "costs", lex.Unit(in.CostUnit))
	if m != nil {
		return 0, m
	}
	return budget, nil
}

// setting returns the function that advises an option with a value.
func setting(name option.Name) func(string) fault.Phrase {
	return func(value string) fault.Phrase { return fault.Phrasef("%s", name.Is(value)) }
}
