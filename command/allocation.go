package command

// This file reads a question of who is served where: --minimize distance, and --capacity.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/allocation"
	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

func capacityFlag() cli.Flag {
	return textFlag("capacity", "a set serves at most the weight `N`, or with own what its column capacity says; an element may be shared among sets")
}

// allocationFlags are for a command that has no --minimize of its own.
func allocationFlags() []cli.Flag {
	return []cli.Flag{textFlag("minimize", "with `distance`, serve everyone by the shortest trips on average"), capacityFlag()}
}

// experimentFlags ask compare and tune for an allocation.
func experimentFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("minimize", "make `WHAT` small: distance, which is the mean trip, or with --capacity and --cover, sets or cost"),
		textFlag("cover", "with --capacity, find the fewest sets that serve `SHARE` of the weight, or all that can be served"), capacityFlag(),
	}
}

// A serving is what the flags ask of an allocation. The zero serving is plain coverage.
type serving struct {
	distance bool
	capacity *float64
	own      bool
	cover    *grasp.Goal // for compare and tune; the other commands have a flag of their own
}

func allocates(c *cli.Context) bool { return c.IsSet("capacity") || c.String("minimize") == "distance" }

// servingFrom refuses the flags that an allocation has no use for.
func servingFrom(c *cli.Context) (s serving, err error) {
	if s.cover, err = plainGoal(c); err != nil || !allocates(c) {
		return serving{}, err
	}
	asked := "--capacity"
	if s.distance = c.String("minimize") == "distance"; s.distance {
		asked = "--minimize distance"
	}
	for _, name := range []string{"levels", "times", "bands", "disjoint", "floor", "alternatives", "differ", "no-bound", "runs", "at-least"} {
		if c.IsSet(name) && (name != "runs" || c.Command.Name == "solve") && (name != "at-least" || s.distance) {
			return s, usagef("%s cannot go with %s", asked, dashed(name))
		}
	}
	switch {
	case minimizesRadius(c):
		return s, usagef("--capacity cannot go with --minimize radius")
	case s.distance && c.IsSet("cover") && c.Command.Name != "verify":
		return s, usagef("--minimize distance serves everyone, so it cannot go with --cover; to limit the trips, add --radius")
	}
	return s, parseTexts(c, []textParser{{"capacity", func(text string) error {
		if s.own = strings.EqualFold(strings.TrimSpace(text), "own"); s.own {
			return nil
		}
		capacity, err := parseNumber(text)
		if s.capacity = &capacity; err != nil {
			return errors.New("it must be a number, 0 or more, or own")
		}
		return nil
	}}})
}

// plainGoal checks --minimize, and reads --cover, where those only keep their text.
func plainGoal(c *cli.Context) (goal *grasp.Goal, _ error) {
	what := c.String("minimize")
	switch name := c.Command.Name; {
	case name == "solve" || name == "convert":
		return nil, nil
	case c.IsSet("minimize") && what != "distance" && (name == "verify" || !c.IsSet("cover") || what != "sets" && what != "cost"):
		return nil, usagef("here --minimize cannot be %q; it takes distance", what)
	case name == "verify" || !c.IsSet("cover"):
		return nil, nil
	case !c.IsSet("capacity"):
		return nil, usagef("here --cover needs --capacity")
	}
	goal = &grasp.Goal{ByCost: what == "cost"}
	return goal, cmp.Or(checkGoal(c), parseTexts(c, []textParser{{"cover", func(text string) error { return parseCover(goal, text) }}}))
}

// serve makes the spec read what an allocation needs.
func (s *inputSpec) serve(asked serving) {
	if s.serving = asked; asked != (serving{}) {
		s.options.Capacities, s.options.AnyRadius, s.options.OwnRadii = asked.own, asked.distance && s.options.Radius == nil, true
	}
}

// A service is what an instance has besides, if an allocation is asked for.
type service struct {
	serving
	capacities []float64
	distances  *format.Distances // nil if there are none
	anyRadius  bool
}

// read returns nil for plain coverage.
func (s serving) read(in *format.Input, file string, anyRadius bool) (*service, error) {
	if s == (serving{}) {
		return nil, nil
	}
	ownRadii := in.Geometry != nil && in.Geometry.Radii != nil || in.Travel != nil && in.Travel.Radii != nil
	v := &service{serving: s, capacities: in.Capacities, anyRadius: anyRadius && !ownRadii}
	if s.capacity != nil {
		v.capacities = slices.Repeat([]float64{*s.capacity}, in.Builder.NumSets())
	} else if s.own && in.Capacities == nil {
		return nil, fmt.Errorf("%s: --capacity own needs a column of capacities, and there is none; for one capacity for all, give it as a number", file)
	}
	var err error
	if v.distances, err = in.Distances(); err != nil && s.distance {
		return nil, fmt.Errorf("%s: --minimize distance: %w", file, err)
	}
	return v, nil
}

// allocationOf returns the question that the flags ask of an instance. cover is nil unless --cover is one of them.
func (inst *instance) allocationOf(cover *grasp.Goal) (*allocation.Problem, error) {
	v, g := inst.service, inst.geometry
	q := allocation.Question{Problem: inst.problem, Capacities: v.capacities}
	var err error
	switch {
	case v.distance:
		q.Goal = allocation.ShortestTrips
	case cover != nil:
		if q.Goal, q.Share, q.All = allocation.FewestSites, cover.Share, cover.All; cover.ByCost {
			q.Goal = allocation.CheapestSites
		}
		if !inst.flagged && inst.problem.Rules().Change == nil { // A file's own limit does not hold for a cover.
			q.Problem, err = q.Problem.WithLimit(problem.AtMost(q.Problem.NumSets()))
		}
	}
	switch {
	case v.anyRadius && inst.travel == nil:
		q.Points = &allocation.Points{Sites: placesOf(g.Sites), Places: placesOf(g.Demand), Geographic: g.Geographic}
	case v.anyRadius:
		q.Problem, err = v.distances.Within(q.Problem, v.distances.Farthest())
		fallthrough
	case v.distances != nil:
		q.Distance = v.distances.Between
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", inst.file, err)
	}
	p, err := allocation.New(q)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", inst.file, err)
	}
	return p, nil
}

func placesOf(points []format.Point) []problem.Place {
	places := make([]problem.Place, len(points))
	for i, p := range points {
		places[i] = problem.Place(p)
	}
	return places
}

// allocated is reported, with an infinite radius where none was given.
func (o *outputOptions) allocated(inst *instance) report.Instance {
	in := o.reported(inst)
	if inst.service.anyRadius && in.Geometry != nil {
		in.Geometry = new(*in.Geometry)
		in.Geometry.Radius, in.Geometry.Radii = math.Inf(1), nil
	}
	if inst.service.anyRadius && in.Travel != nil {
		in.Travel = new(*in.Travel)
		in.Travel.Radius, in.Travel.Radii = math.Inf(1), nil
	}
	return in
}

// withRemedy adds to a shortage what the user can do about it.
func withRemedy(err error, inst *instance) error {
	short, ok := errors.AsType[*allocation.ShortageError](err)
	if !ok {
		return err
	}
	rest := "to serve the rest, use --cover all"
	if inst.service.distance {
		rest = "to serve as many as can be, leave out --minimize distance"
	}
	wider := "add sites"
	if inst.service.distances != nil && !inst.service.anyRadius {
		wider = "widen --radius or add sites"
	}
	return fmt.Errorf("%w; %s", err, cmp.Or(map[allocation.Cause]string{
		allocation.OutOfReach:        wider + ", or " + rest,
		allocation.TooLittleCapacity: "raise the capacities, " + wider + ", or " + rest,
		allocation.NoneFound:         "allow more sites or more time",
	}[short.Cause], "allow more sites"))
}

// serveAs takes from a stored allocation what no flag has said.
func (s *inputSpec) serveAs(stored report.Serving) {
	asked := s.serving
	if asked.capacity == nil && !asked.own {
		asked.capacity, asked.own = stored.Capacity, stored.OwnCapacity
	}
	if asked.distance = asked.distance || stored.Minimize == "distance"; s.options.Radius == nil {
		s.options.Radius = stored.Within
	}
	s.serve(asked)
}

// asProgram returns the problem and the options by which an allocation is written as an integer program.
func (inst *instance) asProgram(cover *grasp.Goal, options format.WriteOptions) (*problem.Problem, format.WriteOptions, error) {
	if options.Format != format.LP {
		return nil, options, usagef("only lp can hold --capacity and --minimize distance; give them to solve, with the file as it is")
	}
	p, err := inst.allocationOf(cover)
	if err != nil {
		return nil, options, err
	}
	v, sets := inst.service, inst.problem
	if options.Allocation = (&format.Allocation{Capacities: v.capacities, Needed: p.Needed()}); v.distance {
		options.Allocation.Distance = v.distances.Between
	}
	if v.anyRadius {
		sets, err = v.distances.Within(sets, v.distances.Farthest())
	}
	return sets, options, err
}
