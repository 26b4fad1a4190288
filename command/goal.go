package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/grasp"
	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
	"github.com/grasp/grasp/report"
)

// goalFlags store what --cover and --minimize say. whats are the words that the second takes.
func goalFlags(goal *grasp.Goal, cover string, whats ...string) []cli.Flag {
	choice := strings.Join(whats[:len(whats)-1], ", ") + " or " + whats[len(whats)-1]
	return []cli.Flag{
		valueFlag(new(bool), "cover", cover, func(text string) (bool, error) { return true, parseCover(goal, text) }),
		valueFlag(&goal.ByCost, "minimize", "make `WHAT` small: "+choice+"; distance is the mean trip, and the others go with --cover (default: sets)", func(text string) (bool, error) {
			if !slices.Contains(whats, text) {
				return false, errors.New("it must be " + choice)
			}
			return text == "cost", nil
		}),
	}
}

// parseCover reads "95%", "0.95" or "all".
func parseCover(goal *grasp.Goal, text string) (err error) {
	if goal.Share, goal.All = 1, strings.EqualFold(text, "all"); goal.All {
		return nil
	}
	if goal.Share, err = parseShare(text); err != nil || goal.Share > 1 {
		return errors.New("it must be from 0% to 100%, such as 95% or 0.95, or all")
	}
	return nil
}

// checkGoal sees that --cover and --minimize go with the other flags.
func checkGoal(c *cli.Context) error {
	switch cover := c.IsSet("cover"); {
	case !cover && minimizesRadius(c):
		return usagef("--minimize radius needs --cover; for the p-center problem, use --cover 100%%")
	case c.String("minimize") == "distance":
		return nil
	case !cover && c.IsSet("minimize"):
		return usagef("--minimize needs --cover")
	case minimizesRadius(c) && c.IsSet("target"):
		return usagef("--minimize radius cannot go with --target")
	case !cover || minimizesRadius(c):
		return nil
	}
	const clash = "--cover finds the least limit that reaches a share, so it cannot go with %s"
	for _, name := range []string{"budget", "target"} {
		if c.IsSet(name) {
			return usagef(clash, dashed(name))
		}
	}
	if c.IsSet("k") && c.String("minimize") != "cost" {
		return usagef(clash+"; for the cheapest cover of at most so many sets, add --minimize cost", "-k")
	}
	return nil
}

// within returns the goal with the number of sets that -k allows. A file's own limit does not hold for a cover.
func (inst *instance) within(goal grasp.Goal) grasp.Goal {
	if k, ok := inst.problem.Limit().K(); ok && inst.flagged {
		goal.MaxSets = &k
	}
	return goal
}

func minimizesRadius(c *cli.Context) bool { return c.String("minimize") == "radius" }

// outOfReach names what nothing covers. It suggests no lower share, since that could
// be reached without elements that can be covered.
func outOfReach(p *problem.Problem, goal grasp.Goal, short *grasp.UnreachableError) error {
	rules, plain := p.Rules(), p.Plain()
	lack := "no allowed set covers"
	if len(rules.Bands) > 0 {
		lack = "no allowed set gives the full share to"
	} else if len(rules.Levels) > 1 || rules.Times > 1 || rules.ElementTimes != nil {
		lack = "too few allowed sets cover"
	}
	var names []string
	for e := range plain.Elements() {
		if fallsShort(p, e) {
			names = append(names, p.ElementName(e))
		}
	}
	return fmt.Errorf("%s cannot be covered: all sets together cover %s of %s, and %s %s (%s); to cover the rest, use --cover all",
		words.ExactPercent(goal.Share), words.Plain(short.Coverable), words.Plain(short.Total), lack, words.Counted(len(names), "element"), words.Some(names, 10))
}

// fallsShort reports whether all the allowed sets together leave one of the user's elements short of its full worth.
func fallsShort(p *problem.Problem, e problem.Element) bool {
	rules, sets := p.Rules(), p.Plain().Covering(e)
	if bands := rules.Bands; len(bands) > 0 {
		return !slices.ContainsFunc(bands, func(band problem.Band) bool {
			return band.Share == bands[0].Share && slices.ContainsFunc(sets, func(s problem.Set) bool { return rules.Distance(s, e) <= band.Radius })
		})
	}
	times := rules.Times
	if rules.ElementTimes != nil {
		times = cmp.Or(rules.ElementTimes[e], times)
	}
	return len(sets) < max(times, 1) || len(sets) < len(rules.Levels) && rules.Levels[len(sets)] > 0
}

// leastRadius returns nil if the search failed before it had an answer.
func (o *solveOptions) leastRadius(ctx context.Context, in report.Instance, distances *format.Distances) (*report.Answer, error) {
	base := in.Problem
	reach := grasp.Reach{
		Within:   func(radius float64) (*problem.Problem, error) { return distances.Within(base, radius) },
		Distance: distances.Between, Farthest: distances.Farthest(), Places: distances.Places(),
	}
	found, err := grasp.LeastRadius(ctx, reach, o.goal, o.search.config)
	if short, ok := errors.AsType[*grasp.UnreachableError](err); ok {
		if p, fault := reach.Within(reach.Farthest); fault == nil {
			err = fmt.Errorf("at any radius, %w", outOfReach(p, o.goal, short))
		}
	}
	if found.Stop == "" {
		return nil, err
	}
	return report.NewRadius(in, o.goal, found), err
}
