package rule

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

var floors = description{
	flags: []Flag{
		{"by", "show the cover of each group of elements, such as a district; the groups are in `COLUMN`", Single, parseBy},
		{"floor", "with --by, cover at least `SHARE` of each group, or as in north=80% of one", Repeatable, parseFloor},
	},
	version: 3,
	in:      func(r problem.Rules) bool { return len(r.Floors) > 0 },
	store: func(c Codec, r *problem.Rules) {
		records(c, "floors", "a floor", &r.Floors, func(floor *problem.Floor, f Fields) {
			f.Name("group", &floor.Group)
			f.Number("share", &floor.Share)
		})
		c.ElementNames("element_groups", &r.ElementGroups)
	},
	state: func(s *Stated, p *problem.Problem) { s.Floors = p.Rules().Floors },
	or: func(s *Stated, other Stated, file problem.Rules) {
		if len(s.Floors)+len(file.Floors) == 0 {
			s.Floors = other.Floors
		}
		if file.ElementGroups == nil {
			s.By = cmp.Or(s.By, other.By)
		}
	},
	apply: func(s Stated, r *problem.Rules) {
		if len(s.Floors) > 0 {
			r.Floors = s.Floors
		}
	},
	say: func(s Stated) string {
		return when(len(s.Floors) > 0, "floor "+joined(s.Floors, func(f problem.Floor) string { return named(f.Group, words.ExactPercent(f.Share)) }))
	},
	explain: func(s Stated, v Vocabulary) string {
		each := "each " + cmp.Or(s.By, "group") + when(len(s.Floors) > 1, " without a floor of its own")
		return when(len(s.Floors) > 0, fmt.Sprintf("The share that is %s is at least %s.", v.Covered,
			joined(s.Floors, func(f problem.Floor) string { return words.ExactPercent(f.Share) + " in " + cmp.Or(f.Group, each) })))
	},
	kept: func(problem.Rules) string { return "every floor reached" },
}

func parseBy(s *Stated, text string, _ Numbers) error {
	if s.By = text; text == "" {
		return errors.New("it must be the header of a column")
	}
	return nil
}

// parseFloor reads "60%" or "north=0.8".
func parseFloor(s *Stated, text string, n Numbers) error {
	group, value, ok := cutName(text)
	share, err := n.Share(value)
	if !ok || err != nil || share > 1 {
		return errors.New("it must be from 0% to 100%, such as 60% or 0.6, or like north=60%")
	}
	s.Floors = append(s.Floors, problem.Floor{Group: group, Share: share})
	return nil
}
