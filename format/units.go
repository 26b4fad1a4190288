package format

import (
	"errors"
	"fmt"
	"strings"

	"github.com/grasp/grasp/internal/table"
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

// A distanceReader holds the distances of a table against the radius.
type distanceReader struct {
	r                 *reader
	t                 *table.Table
	scale             table.Scale
	radius            float64 // in radiusUnit, which follows the scale
	radiusUnit        table.Unit
	nearest, farthest float64
	example           string // the first that was read
	noRoute           table.Tally
}

func (r *reader) distancesOf(t *table.Table, unit table.Unit) *distanceReader {
	return &distanceReader{r: r, t: t, scale: table.Scale{Unit: unit}, radius: *r.Radius}
}

// within reports whether the distance in a cell is at most the radius. A cell
// without a value stands for no route, and is counted under the given name.
func (m *distanceReader) within(w table.Row, column int, name string) (bool, error) {
	cell := w.Cell(column)
	if table.IsMissing(cell) {
		m.noRoute.Add(w.Line, name)
		return false, nil
	}
	distance, err := m.t.Measure(w, column, "distance", &m.scale)
	if err == nil && distance < 0 {
		err = m.t.Errorf(w.Line, "distance %s %v", table.Quote(cell), table.ErrNegative)
	}
	if err != nil && (distance < 0 || !table.IsQuantity(cell)) {
		return false, table.WithAdvice(err, "where there is no route, leave the cell empty or write NA")
	}
	if m.radiusUnit != m.scale.Unit {
		m.radius, _ = m.r.radiusIn(m.t.Document, m.scale.Unit) // close reports a fault.
		m.radiusUnit = m.scale.Unit
	}
	if m.example == "" {
		m.example, m.nearest = cell, distance
	}
	m.nearest, m.farthest = min(distance, m.nearest), max(distance, m.farthest)
	return distance <= m.radius, err
}

// close checks the units, and tells if the radius leaves nothing to choose, as one in another unit does.
func (m *distanceReader) close(source string) error {
	r, t := m.r, m.t
	if unit := m.scale.Own; unit != "" && r.RadiusUnit == "" && !r.AnyRadius {
		if unit == "s" && strings.Contains(m.example, ":") {
			unit = "min"
		}
		return t.Errorf(0, "the distances are written like %s, so --radius needs a unit; %s", table.Quote(m.example), unitAdvice("--radius", *r.Radius, unit))
	}
	if _, err := r.radiusIn(t.Document, m.scale.Unit); err != nil {
		return err
	}
	if m.scale.Unit != "" && m.scale.Own == "" {
		source += " in " + string(m.scale.Unit)
	}
	r.sources.add("distances", source, m.example)
	t.NoteTally(m.noRoute, "%s has a cell without a distance, which was taken for no route")
	const advice = "; mind that --radius is in the unit of the distances, which run from %s to %s"
	least, most := table.FormatNumber(m.nearest)+string(m.scale.Unit), table.FormatNumber(m.farthest)+string(m.scale.Unit)
	switch {
	case m.example == "" || r.AnyRadius:
	case m.radius < m.nearest:
		t.Notef(0, "no set covers anything"+advice, least, most)
	case m.radius >= m.farthest && r.memberships >= r.b.NumSets()*r.b.NumElements():
		t.Notef(0, "every set covers everything"+advice, least, most)
	}
	return nil
}
