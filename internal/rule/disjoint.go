package rule

import (
	"fmt"

	"github.com/grasp/grasp/problem"
)

var disjoint = description{
	flags:   []Flag{{"disjoint", "no element is in two chosen sets", Switch, func(s *Stated, _ string, _ Numbers) error { s.Disjoint = true; return nil }}},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return r.Disjoint },
	store:   func(c Codec, r *problem.Rules) { c.Switch("disjoint", &r.Disjoint) },
	state:   func(s *Stated, _ *problem.Problem) { s.Disjoint = true },
	or:      func(s *Stated, other Stated, _ problem.Rules) { s.Disjoint = s.Disjoint || other.Disjoint },
	apply:   func(s Stated, r *problem.Rules) { r.Disjoint = r.Disjoint || s.Disjoint },
	say:     func(s Stated) string { return when(s.Disjoint, "disjoint") },
	explain: func(s Stated, v Vocabulary) string {
		return when(s.Disjoint, fmt.Sprintf("No %s is %s by two chosen %s.", v.Place, v.Covered, v.Sites))
	},
	kept: func(problem.Rules) string { return "all sets disjoint" },
}
