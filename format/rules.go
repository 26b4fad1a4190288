package format

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/internal/rule"
	"github.com/grasp/grasp/problem"
)

// Rules are those of [problem.Rules] as a user states them. Reading adds what the files
// know: groups, distances and each element's own times.
type Rules struct {
	Levels []float64
	// Times also puts the column of the role "times" to use.
	Times int
	// Bands stand in place of Options.Radius.
	Bands []Band
	// Quotas put the column of the role "group" to use. Groups names a table of sets and
	// their groups, for a file that has no such column.
	Quotas []problem.Quota
	Groups string
	// Apart is the least distance between two chosen sites, by their coordinates.
	Apart     float64
	ApartUnit Unit
	Disjoint  bool
	// By is the header of the column that has each element's group, for [Input.ElementGroups] and for Floors.
	By     string
	Floors []problem.Floor
	// Change leaves the existing sites free to close, where they are otherwise included.
	Change *Change
}

// A Band is a [problem.Band] whose radius may be in another unit than the file's own.
type Band struct {
	Radius float64
	Unit   Unit
	Share  float64
}

// or adds the rules of other that are of a kind which neither r nor a file has.
func (r Rules) or(other Rules, file problem.Rules) Rules {
	return rule.As[Rules](rule.As[rule.Stated](r).Or(rule.As[rule.Stated](other), file))
}

// Build returns the problem under its rules, which [problem.Builder.Build] would drop.
func (in *Input) Build(limit problem.Limit) (*problem.Problem, error) {
	p, err := in.Builder.Build(limit)
	if err != nil {
		return nil, err
	}
	return p.WithRules(in.Rules)
}

// A ruleReader is the part of a reader that holds what the rules need.
type ruleReader struct {
	asked         Rules         // by the options, without their defaults
	rules         problem.Rules // the file's own
	bandRoutes    [][]Route     // by element, for the file's own bands
	stored        storedPlaces  // for the file's own spacing
	groups, times *ruleColumn
	groupHeader   string // in the file of Rules.Groups, if the user named it
}

func (r *ruleReader) keepElements(keep func(problem.Element) bool) {
	r.rules.ElementTimes, r.bandRoutes = kept(r.rules.ElementTimes, keep), kept(r.bandRoutes, keep)
	r.rules.ElementGroups = kept(r.rules.ElementGroups, keep)
	if r.times != nil {
		r.times.cells = kept(r.times.cells, keep)
	}
}

// checkRules finds what is wrong with the rules, whatever the file may hold.
func (o *Options) checkRules() error {
	rules := o.allRules()
	switch banded := len(rules.Bands) > 0; {
	case banded && o.Radius != nil:
		return errors.New("--bands stands in place of --radius; give one of them")
	case o.AnyRadius && (banded || o.Radius != nil):
		return errors.New("--minimize radius finds the radius, so it cannot go with --radius or --bands")
	case o.Counts && (banded || o.AnyRadius):
		return errors.New("with --counts the cells are no distances, which --bands and --minimize radius need")
	case !(rules.Apart >= 0) || math.IsInf(rules.Apart, 0):
		return fmt.Errorf("--apart is %g; it must be a finite number, zero or more", rules.Apart)
	}
	worth := problem.Rules{Levels: rules.Levels, Times: rules.Times, Distance: func(problem.Set, problem.Element) float64 { return 0 }}
	for i, band := range rules.Bands { // Their radii compare only once the file's unit is known.
		worth.Bands = append(worth.Bands, problem.Band{Radius: float64(i), Share: band.Share})
	}
	_, err := (&Input{Builder: problem.NewBuilder(), Rules: worth}).Build(problem.AtMost(0))
	return err
}

// allRules returns the rules and their defaults, as they stand before a file is read.
func (o *Options) allRules() Rules {
	defaults := o.DefaultRules
	if o.Radius != nil || o.AnyRadius {
		defaults.Bands = nil
	}
	return o.Rules.or(defaults, problem.Rules{})
}

// radiusFlag returns the flag that needs distances.
func (o *Options) radiusFlag() string {
	switch {
	case o.AnyRadius:
		return "--minimize radius"
	case len(o.allRules().Bands) > 0:
		return "--bands"
	}
	return "--radius"
}

// prepareRules gives the formats the radius to read with, and hides the columns of rules that are not asked for.
func (r *reader) prepareRules() {
	r.asked, r.Rules = r.Rules, r.allRules()
	if bands := r.Rules.Bands; len(bands) > 0 {
		outermost := bands[len(bands)-1]
		r.Radius, r.RadiusUnit = &outermost.Radius, outermost.Unit
	} else if r.AnyRadius {
		r.Radius, r.RadiusUnit = new(0.0), ""
	}
	if r.Rules.Groups != "" && len(r.Rules.Quotas) == 0 {
		r.notes = append(r.notes, r.Rules.Groups+" is not used without --quota")
	}
	r.Columns, r.SiteColumns = maps.Clone(r.Columns), maps.Clone(r.SiteColumns)
	for _, kind := range []*side{setSide, elementSide} {
		role := ruleOf(kind)
		if len(r.ruleRoles(kind)) > 0 {
			continue
		}
		if header := cmp.Or(r.SiteColumns[role.Name], r.Columns[role.Name]); kind == setSide && r.Rules.Groups != "" {
			r.groupHeader = header
		} else if header != "" {
			r.notes = append(r.notes, fmt.Sprintf("the column of the role %s is not used without %s", role.Name, role.flag))
		}
		delete(r.Columns, role.Name)
		delete(r.SiteColumns, role.Name)
	}
}

// explainRadius makes a fault that speaks of --radius true for the flag that stands in its place.
func (o *Options) explainRadius(err *error) {
	fault, ok := errors.AsType[*table.Error](*err)
	if flag := o.radiusFlag(); ok && flag != "--radius" {
		for _, verb := range []string{" does not apply", " needs a column", " has a unit"} {
			fault.Cause = strings.Replace(fault.Cause, "--radius"+verb, flag+verb, 1)
		}
		if strings.Contains(fault.Cause, "--radius") {
			fault.Cause += " (here " + flag + " stands for --radius)"
		}
	}
}

// readRules completes the rules of the options from what was read. Each replaces the file's own of its kind.
func (r *reader) readRules(d *table.Document, in *Input) (err error) {
	r.Rules = r.asked.or(r.Rules, r.rules)
	given, rules := r.Rules, &in.Rules
	*rules = r.ownRules()
	replaces := func(has bool, flag, what string) {
		if has {
			d.Notef(0, "%s replaces the file's own %s", flag, what)
		}
	}
	leveled := len(rules.Levels) > 0 || rules.Times > 0
	if len(given.Levels) > 0 {
		replaces(leveled && !slices.Equal(rules.Levels, given.Levels), "--levels", "levels or times")
		rules.Levels, rules.Times, rules.ElementTimes = given.Levels, 0, nil
	}
	if given.Times > 0 {
		replaces(leveled && rules.Times != given.Times, "--times", "levels or times")
		rules.Levels, rules.Times = nil, given.Times
		r.takeTimes(d, rules)
	}
	if len(given.Quotas) > 0 {
		replaces(len(rules.Quotas) > 0 && !slices.EqualFunc(rules.Quotas, given.Quotas, sameQuota), "--quota", "quotas")
		rules.Quotas = given.Quotas
		err = r.takeGroups(d, rules)
	}
	replaces(len(given.Floors) > 0 && len(rules.Floors) > 0 && !slices.Equal(rules.Floors, given.Floors), "--floor", "floors")
	rule.As[rule.Stated](given).Apply(rules)
	err = cmp.Or(err, r.takeElementGroups(d, in), r.takeChange(d, in))
	if err == nil && len(given.Bands) > 0 && !slices.EqualFunc(rules.Bands, given.Bands, sameBand) {
		err = r.takeBands(d, in)
	}
	if err == nil && given.Apart > 0 && given.Apart != rules.Apart {
		err = r.takeApart(d, in)
	}
	in.Notes, in.sources = r.notes, r.sources
	return err
}

func sameQuota(a, b problem.Quota) bool { return a.Group == b.Group && a.String() == b.String() }

func sameBand(a problem.Band, b Band) bool { return a.Radius == b.Radius && a.Share == b.Share }

// ownRules returns those of the file, for the sets and elements that the files beside it have left or added.
func (r *reader) ownRules() problem.Rules {
	rules := r.rules
	rules.Spacing = r.stored.spacing(r.b.NumSets(), rules.Apart)
	if rules.Groups != nil {
		rules.Groups = table.Extend(rules.Groups, r.b.NumSets())
	}
	if rules.ElementTimes != nil {
		rules.ElementTimes = table.Extend(rules.ElementTimes, r.b.NumElements())
	}
	if len(rules.Bands) > 0 {
		distances := new(Distances)
		distances.takeRoutes(&Travel{Routes: r.bandRoutes}, r.b.NumSets())
		rules.Distance = distances.Between
	}
	return rules
}

func (r *reader) takeBands(d *table.Document, in *Input) error {
	if len(in.Rules.Bands) > 0 {
		return d.Errorf(0, "--bands cannot replace the file's own bands; change them in the file, or convert its source again")
	}
	distances, err := in.Distances()
	if err != nil {
		return d.Errorf(0, "--bands: %v", err)
	}
	in.Rules.Distance = distances.Between
	for _, band := range r.Rules.Bands {
		radius, err := lengthIn(d, "--bands", band.Radius, band.Unit, distances.unit)
		if err != nil {
			return err
		}
		in.Rules.Bands = append(in.Rules.Bands, problem.Band{Radius: radius, Share: band.Share})
	}
	return nil
}

// lengthIn returns the number that a flag gives in the unit of a file.
func lengthIn(d *table.Document, flag string, x float64, unit, own Unit) (float64, error) {
	converted, ok := table.Convert(x, table.Unit(unit), table.Unit(own))
	switch {
	case unit == "" || ok:
		return converted, nil
	case own == "":
		return 0, d.Errorf(0, "%s has a unit, but the file does not say its own; if it is the same, leave the unit out", flag)
	}
	return 0, d.Errorf(0, "the distances are in %s, which the unit of %s, %s, does not compare with", unitName(table.Unit(own)), flag, unit)
}
