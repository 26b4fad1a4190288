package format

import (
	"errors"
	"fmt"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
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
	x, err := table.ParseNumber(text)
	var unit table.Unit
	if err != nil {
		x, unit, err = table.ParseQuantity(text, table.ParseNumber)
	}
	if err != nil || x < 0 {
		return 0, "", errors.New("it must be a number, zero or more, which may have a unit, as in 15min or 2km")
	}
	return x, Unit(unit), nil
}

// Budget returns an amount in the unit of the costs. Without a unit, it is in that already.
func (in *Input) Budget(x float64, unit Unit) (float64, error) {
	if unit == Metres && table.Unit(in.CostUnit).Base() == "s" { // Among times, 5m is five minutes.
		unit = Minutes
	}
	budget, ok := table.Convert(x, table.Unit(unit), table.Unit(in.CostUnit))
	switch {
	case unit == "" || ok:
		return budget, nil
	case in.Suite != nil && !in.Suite.HasCosts:
		return 0, errors.New("--budget has a unit, but the tests have no times; give them with --costs, as JUnit XML or the output of go test -json")
	case in.CostUnit == "":
		return 0, fmt.Errorf("--budget has a unit, but the file does not say that of its costs; if it is the same, use --budget %s", table.FormatNumber(x))
	}
	return 0, fmt.Errorf("the costs are in %s, which the unit of --budget does not compare with; %s", unitName(table.Unit(in.CostUnit)), unitAdvice("--budget", x, table.Unit(in.CostUnit)))
}

func unitName(unit table.Unit) string {
	if unit == table.Clock {
		return "a clock's two parts"
	}
	return string(unit)
}

// unitAdvice spells a flag with the number x in the unit of a file.
func unitAdvice(flag string, x float64, unit table.Unit) string {
	if n := int64(x); unit == table.Clock {
		return fmt.Sprintf("if they are hours and minutes, use %s %d:%02d; if they are minutes and seconds, use %[1]s %[4]d:00", flag, n/60, n%60, n)
	}
	return fmt.Sprintf("for example, use %s %s%s", flag, table.FormatNumber(x), unit)
}

// radiusIn returns the radius in the unit of a file's distances.
func (r *reader) radiusIn(d *table.Document, unit table.Unit) (float64, error) {
	radius, ok := table.Convert(*r.Radius, table.Unit(r.RadiusUnit), unit)
	switch {
	case r.RadiusUnit == "" || ok:
		return radius, nil
	case unit == "":
		return 0, d.Errorf(0, "--radius has a unit, but the file does not say its own; if it is the same, use --radius %s", table.FormatNumber(radius))
	}
	return 0, d.Errorf(0, "the distances are in %s, which the unit of --radius does not compare with; %s", unitName(unit), unitAdvice("--radius", radius, unit))
}
