package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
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
	given      Rules         // by the options
	rules      problem.Rules // the file's own
	bandRoutes [][]Route     // by element, for the file's own bands
	stored     storedPlaces  // for the file's own spacing
}

func (r *ruleReader) keepElements(keep func(problem.Element) bool) {
	r.rules.ElementTimes, r.bandRoutes = draft.Kept(r.rules.ElementTimes, keep), draft.Kept(r.bandRoutes, keep)
	r.rules.ElementGroups = draft.Kept(r.rules.ElementGroups, keep)
}

// checkRules finds what is wrong with the rules, whatever the file may hold.
func (o *Options) checkRules() error {
	rules := o.allRules()
	switch banded := len(rules.Bands) > 0; {
	case banded && o.Radius != nil:
		return fault.New("%s stands in place of %s", option.Bands, option.Radius).Try("give one of them")
	case o.AnyRadius && (banded || o.Radius != nil):
		return fault.New("%s finds the radius, so it cannot go with %s or %s", option.AnyRadius.Is("radius"), option.Radius, option.Bands)
	case !(rules.Apart >= 0) || math.IsInf(rules.Apart, 0):
		return fault.New("%s is %g; it must be a finite number, zero or more", option.Apart, rules.Apart)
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

// readRules completes the rules of the options from what was read. Each replaces the file's own of its kind.
func (r *reader) readRules(in *Input) (err error) {
	r.given = r.options.Rules.or(r.options.allRules(), r.rules)
	given, rules := r.given, &in.Rules
	*rules = r.ownRules()
	replaces := func(has bool, by option.Name, what string) {
		if has {
			r.main.Notef(0, "%s replaces the file's own %s", by, what)
		}
	}
	leveled := len(rules.Levels) > 0 || rules.Times > 0
	if len(given.Levels) > 0 {
		replaces(leveled && !slices.Equal(rules.Levels, given.Levels), option.Levels, "levels or times")
		rules.Levels, rules.Times, rules.ElementTimes = given.Levels, 0, nil
	}
	if given.Times > 0 {
		replaces(leveled && rules.Times != given.Times, option.Times, "levels or times")
		rules.Levels, rules.Times = nil, given.Times
		r.takeTimes(rules)
	}
	if len(given.Quotas) > 0 {
		replaces(len(rules.Quotas) > 0 && !slices.EqualFunc(rules.Quotas, given.Quotas, sameQuota), option.Quota, "quotas")
		rules.Quotas = given.Quotas
		err = r.takeGroups(rules)
	}
	replaces(len(given.Floors) > 0 && len(rules.Floors) > 0 && !slices.Equal(rules.Floors, given.Floors), option.Floor, "floors")
	rule.As[rule.Stated](given).Apply(rules)
	err = cmp.Or(err, r.takeElementGroups(in), r.takeChange(in))
	if err == nil && len(given.Bands) > 0 && !slices.EqualFunc(rules.Bands, given.Bands, sameBand) {
		err = r.takeBands(in)
	}
	if err == nil && given.Apart > 0 && given.Apart != rules.Apart {
		err = r.takeApart(in)
	}
	return err
}

func sameQuota(a, b problem.Quota) bool { return a.Group == b.Group && a.String() == b.String() }

func sameBand(a problem.Band, b Band) bool { return a.Radius == b.Radius && a.Share == b.Share }

// ownRules returns those of the file, for the sets and elements that the files beside it have left or added.
func (r *reader) ownRules() problem.Rules {
	rules := r.rules
	rules.Spacing = r.stored.spacing(r.NumSets(), rules.Apart)
	if rules.Groups != nil {
		rules.Groups = lex.Extend(rules.Groups, r.NumSets())
	}
	if rules.ElementTimes != nil {
		rules.ElementTimes = lex.Extend(rules.ElementTimes, r.NumElements())
	}
	if len(rules.Bands) > 0 {
		distances := new(Distances)
		distances.takeRoutes(&Travel{Routes: r.bandRoutes}, r.NumSets())
		rules.Distance = distances.Between
	}
	return rules
}

func (r *reader) takeBands(in *Input) error {
	if len(in.Rules.Bands) > 0 {
		return r.main.Errorf(0, "%s cannot replace the file's own bands", option.Bands).Try("change them in the file, or convert its source again")
	}
	distances, err := in.Distances()
	if err != nil {
		return r.main.Errorf(0, "%s: %v", option.Bands, err)
	}
	in.Rules.Distance = distances.Between
	for _, band := range r.given.Bands {
		radius, err := r.lengthIn(option.Bands, band.Radius, band.Unit, distances.unit)
		if err != nil {
			return err
		}
		in.Rules.Bands = append(in.Rules.Bands, problem.Band{Radius: radius, Share: band.Share})
	}
	return nil
}

// lengthIn returns the number that an option gives in the unit of the file.
func (r *reader) lengthIn(by option.Name, x float64, unit, own Unit) (float64, error) {
	as := setting(by)
	if by == option.Bands {
		as = r.Reach.As
	}
	converted, m := draft.Convert(by, as, x, lex.Unit(unit), "distances", lex.Unit(own))
	if m != nil {
		return 0, r.main.Fault(m)
	}
	return converted, nil
}

// takeTimes gives the elements their own times. One that is needed no times counts for nothing.
func (r *reader) takeTimes(rules *problem.Rules) {
	c := r.Traits[draft.Times]
	if c == nil {
		return
	}
	rules.ElementTimes = make([]int, r.NumElements())
	example, unneeded := "", 0
	for e, times := range c.Values {
		if rules.ElementTimes[e] = int(times.Number); times.Number > 0 && example == "" {
			example = lex.FormatNumber(times.Number)
		} else if times.Number == 0 && times.Line > 0 {
			r.SetWeight(problem.Element(e), 0)
			unneeded++
		}
	}
	if r.Sources.Add("times", c.Source(), example); unneeded > 0 {
		r.main.Notef(0, "the elements that are needed 0 times have the weight 0; there are %d", unneeded)
	}
}

// takeGroups gives the sets their groups, unless the file has brought them along with rules of its own.
func (r *reader) takeGroups(rules *problem.Rules) error {
	c := r.Traits[draft.Group]
	if c == nil && rules.Groups != nil {
		return nil
	} else if c == nil {
		return r.main.Errorf(0, "%s needs each set's group, from a column headed group, district, region, zone or type", option.Quota).
			Try("name another column with %s, or give a table of sets and groups with %s", option.Columns.Is("group=HEADER"), option.Groups.Is("FILE"))
	}
	rules.Groups = lex.Extend(c.Texts, r.NumSets())
	outside := len(slices.DeleteFunc(slices.Clone(rules.Groups), func(group string) bool { return group != "" }))
	if r.Sources.Add("groups", c.Source(), cmp.Or(rules.Groups...)); outside > 0 {
		c.Table.Notef(0, "no group is given for %d of the %d sets, so no quota counts them", outside, r.NumSets())
	}
	return nil
}
