package draft

// This file holds the number of a pair against the radius, or against the least score.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// A Reach says how far a set covers.
type Reach struct {
	// By is the option that asks for distances, or "": Radius, Bands with its outermost radius, AnyRadius,
	// or Sites if they bring their own radii. Under the last two, a set at first covers what is at a distance of 0.
	By     option.Name
	Radius float64
	Unit   lex.Unit
	// Yields says that AnyRadius gives way to the radii that sites bring.
	Yields bool
}

// TakesRadii reports whether a column of the sites' own radii is used. A radius in an option goes before those.
func (r Reach) TakesRadii() bool { return !r.Given() || r.By == option.Sites || r.Yields }

// Given reports whether the file is read for its distances.
func (r Reach) Given() bool { return r.By != "" }

// Fixed reports whether an option gives the radius.
func (r Reach) Fixed() bool { return r.By == option.Radius || r.By == option.Bands }

// As returns the advice to state a radius so.
func (r Reach) As(text string) fault.Phrase {
	if r.By == option.Bands {
		return fault.Phrasef("a radius like %s in %s", text, r.By)
	}
	return fault.Phrasef("%s", option.Radius.Is(text))
}

// In returns the radius in the unit of a file's distances.
func (r Reach) In(f *source.File, unit lex.Unit) (float64, error) {
	radius, m := Convert(r.By, r.As, r.Radius, r.Unit, "distances", unit)
	if m != nil {
		return 0, f.Errorf(0, "%s", m.Cause).With(m.Remedies)
	}
	return radius, nil
}

// Convert returns the number of an option in the unit of a file's things. If it cannot, the
// fault has no place yet, and its remedies restate the option with as.
func Convert(by option.Name, as func(string) fault.Phrase, x float64, unit lex.Unit, things string, own lex.Unit) (float64, *fault.Message) {
	converted, ok := lex.Convert(x, unit, own)
	if unit == "" || ok {
		return converted, nil
	} else if own != "" {
		return 0, AdviseUnit(fault.New("the %s are in %s, which the unit of %s does not compare with", things, UnitName(own), by), as, x, own)
	}
	m := fault.New("%s has a unit, but the file does not say its own", by)
	for _, likely := range slices.Compact(slices.Sorted(slices.Values([]lex.Unit{unit.Base(), unit, map[lex.Unit]lex.Unit{"m": "km", "s": "min"}[unit.Base()]}))) {
		if converted, ok := lex.Convert(x, unit, likely); ok {
			m.Try("if the %s are in %s, use %s", things, UnitName(likely), as(lex.FormatNumber(converted)))
		}
	}
	return 0, m
}

// AdviseUnit adds the remedy to state the number x in the unit of a file.
func AdviseUnit(m *fault.Message, as func(string) fault.Phrase, x float64, unit lex.Unit) *fault.Message {
	if n := int64(x); unit == lex.Clock {
		return m.Try("if they are hours and minutes, use %s", as(fmt.Sprintf("%d:%02d", n/60, n%60))).Try("if they are minutes and seconds, use %s", as(fmt.Sprintf("%d:00", n)))
	}
	return m.Try("for example, use %s", as(lex.FormatNumber(x)+string(unit)))
}

// UnitName returns a unit for a message.
func UnitName(unit lex.Unit) string {
	if unit == lex.Clock {
		return "a clock's two parts"
	}
	return string(unit)
}

// ExampleRadius returns the setting of a radius like the distance in a cell.
func ExampleRadius(cell string) option.Setting {
	text := strings.Replace(cell, ",", ".", 1)
	x, err := lex.ParseNumber(text)
	var unit lex.Unit
	if err != nil {
		x, unit, err = lex.ParseQuantity(text, lex.ParseNumber)
	}
	switch {
	case err != nil || x <= 0:
		return option.Radius.Is("10")
	case unit == lex.Clock:
		return option.Radius.Is(cell)
	}
	return option.Radius.Is(fmt.Sprint(lex.FormatNumber(math.Ceil(x)), unit))
}

// ExampleScore returns the setting of a least score like the one in a cell.
func ExampleScore(cell string) option.Setting {
	x, err := lex.ParseNumber(strings.Replace(cell, ",", ".", 1))
	if err != nil {
		x = 0.5
	}
	return option.AtLeast.Is(lex.FormatNumber(x))
}

// A Gauge tells by its distance or its score whether a pair counts.
type Gauge struct {
	d           *Draft
	t           *table.Table
	scale       table.Scale
	radius      float64 // in radiusUnit, which follows the scale
	radiusUnit  lex.Unit
	least, most float64
	own         float64 // the least between a thing and itself, or NaN
	example     string  // the first that was read
	Missing     fault.Tally

	Last   float64   // the distance that was last read, or NoRoute
	routes [][]Route // by element
	kept   int       // routes; past MostRoutes, none are
}

// NoRoute is the distance of a pair that has none.
var NoRoute = math.Inf(1)

// NewGauge returns nil unless pairs count by their numbers. The unit is that of the distances, if it is known.
func (d *Draft) NewGauge(t *table.Table, unit lex.Unit) *Gauge {
	if !d.Measures() {
		return nil
	}
	return &Gauge{d: d, t: t, scale: table.Scale{Unit: unit}, radius: d.Reach.Radius, own: math.NaN()}
}

// MostRoutes bounds those that are kept beside the memberships. One takes four times the memory of a membership.
func (d *Draft) MostRoutes() int { return d.Files.Limits.Memberships / 4 }

// Keep keeps the distance that was last read, whether or not it is within the radius.
func (g *Gauge) Keep(site problem.Set, e problem.Element) {
	if g.Last == NoRoute || g.d.AtLeast != nil {
		return
	} else if g.kept++; g.kept > g.d.MostRoutes() {
		g.routes = nil
		return
	}
	g.routes = lex.Extend(g.routes, int(e)+1)
	g.routes[e] = append(g.routes[e], Route{site, g.Last})
}

// Covers reads the cell of a pair with these names. A cell without a value does not cover.
func (g *Gauge) Covers(w table.Row, column int, name, other string) (bool, error) {
	cell := w.Cell(column)
	if g.Last = NoRoute; lex.IsMissing(cell) {
		g.Missing.Add(w.Line, name)
		return false, nil
	} else if g.d.AtLeast != nil {
		score, err := g.t.Number(w, column, Score.Name)
		return g.Hold(score, cell), err
	}
	distance, err := g.t.Measure(w, column, Distance.Name, &g.scale)
	if err == nil && distance < 0 {
		err = g.t.Errorf(w.Line, "distance %s %v", fault.Quote(cell), lex.ErrNegative)
	}
	if err != nil && (distance < 0 || !lex.IsQuantity(cell)) {
		return false, fault.Amend(err, "where there is no route, leave the cell empty or write NA")
	} else if name == other && !(g.own <= distance) {
		g.own = distance
	}
	return g.Hold(distance, cell), err
}

// Hold reports whether a pair with that number counts.
func (g *Gauge) Hold(x float64, cell string) bool {
	if g.example == "" {
		g.example, g.least, g.most = cell, x, x
	}
	if g.Last, g.least, g.most = x, min(x, g.least), max(x, g.most); g.d.AtLeast != nil {
		return x >= *g.d.AtLeast
	} else if g.radiusUnit != g.scale.Unit {
		g.radius, _ = g.d.Reach.In(g.t.File, g.scale.Unit) // Close reports a fault.
		g.radiusUnit = g.scale.Unit
	}
	return x <= g.radius
}

// Close checks the units, and tells if there is nothing to choose, as with a radius in another unit.
func (g *Gauge) Close(from string) error {
	if g == nil {
		return nil
	}
	d, t, unit := g.d, g.t, g.scale.Unit
	if d.AtLeast != nil {
		d.Sources.Add("scores", from, g.example)
		t.NoteTally(g.Missing, "%s has a cell without a score, which does not cover")
		g.noteRange(option.AtLeast, "scores", *d.AtLeast > g.most, *d.AtLeast <= g.least)
		return nil
	}
	if own := g.scale.Own; own != "" && d.Reach.Unit == "" && d.Reach.Fixed() {
		if own == "s" && strings.Contains(g.example, ":") {
			own = "min"
		}
		return AdviseUnit(t.Errorf(0, "the distances are written like %s, so %s needs a unit", fault.Quote(g.example), d.Reach.By), d.Reach.As, d.Reach.Radius, own)
	}
	radius, err := d.Reach.In(t.File, unit)
	switch raise := option.InputLimit.Is(fmt.Sprint("memberships=", 4*g.kept)); {
	case err != nil:
		return err
	case g.kept <= d.MostRoutes():
		d.Travel = &Travel{Routes: g.routes, Radius: radius, Unit: string(unit)}
	case d.Reach.By != option.Radius:
		return t.Errorf(0, "its %d distances are too many to keep, as %s must", g.kept, d.Reach.By).Use("to keep them", raise)
	default:
		t.Notef(0, "its %d distances are too many to keep, so no nearest site is reported", g.kept).Use("to keep them", raise)
	}
	if unit != "" && g.scale.Own == "" {
		from += " in " + string(unit)
	}
	d.Sources.Add("distances", from, g.example)
	t.NoteTally(g.Missing, "%s has a cell without a distance, which was taken for no route")
	if g.own == g.most && g.least < g.most {
		t.Notef(0, "nothing is farther from a thing than the thing itself, so these look like similarities").Try("if higher is nearer, use %s in place of %s", option.AtLeast, d.Reach.By)
	}
	if d.Reach.Fixed() {
		g.noteRange(d.Reach.By, "distances", radius < g.least, radius >= g.most)
	}
	return nil
}

func (g *Gauge) noteRange(by option.Name, things string, none, all bool) {
	if all = all && g.d.Memberships >= g.d.NumSets()*g.d.NumElements(); g.example != "" && (none || all) {
		g.t.Notef(0, "%s", map[bool]string{true: "no set covers anything", false: "every set covers everything"}[none]).
			Try("mind that %s is in the unit of the %s, which run from %s%s to %s%[4]s", by, things, lex.FormatNumber(g.least), g.scale.Unit, lex.FormatNumber(g.most))
	}
}
