package rule

import (
	"fmt"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

var apart = description{
	flags: []Flag{{
		"apart", "any two chosen sites are at least `D` apart, in a straight line", Single,
		func(s *Stated, text string, n Numbers) (err error) {
			s.Apart, s.ApartUnit, err = n.Quantity(text)
			return err
		},
	}},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return r.Apart > 0 || len(r.TooClose) > 0 || r.Spacing != nil },
	store: func(c Codec, r *problem.Rules) {
		c.Number("apart", &r.Apart)
		if r.Spacing == nil || len(r.TooClose) > 0 {
			c.Pairs("too_close", &r.TooClose)
		}
		c.Spacing("places", "geographic", r.Spacing)
	},
	state: func(s *Stated, p *problem.Problem) {
		r := p.Rules()
		unlisted, counted := r.Spacing.NumPairs()
		s.Apart, s.TooClose, s.Uncounted = r.Apart, len(r.TooClose)+unlisted, !counted
	},
	or: func(s *Stated, other Stated, file problem.Rules) {
		if s.Apart+file.Apart == 0 {
			s.Apart, s.ApartUnit = other.Apart, other.ApartUnit
		}
	},
	say: func(s Stated) string {
		if s.Apart > 0 {
			return words.Plain(s.Apart) + s.ApartUnit + " apart"
		}
		return when(s.TooClose > 0, words.Counted(s.TooClose, "pair")+" too close")
	},
	explain: func(s Stated, v Vocabulary) string {
		if s.Apart > 0 {
			return fmt.Sprintf("Any two chosen %s are at least %s apart in a straight line, unless both were fixed in advance%s.",
				v.Sites, v.Length(s.Apart), when(s.Change != nil, " or are there today"))
		}
		return when(s.TooClose > 0, fmt.Sprintf("There are %s of %s that may not both be chosen.", words.Counted(s.TooClose, "pair"), v.Sites))
	},
	kept: func(r problem.Rules) string {
		return "all sets " + when(r.Apart > 0, words.Plain(r.Apart)+" ") + "apart"
	},
}
