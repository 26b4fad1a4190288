package rule

import (
	"cmp"
	"fmt"

	"github.com/grasp/grasp/problem"
)

var change = description{
	flags: []Flag{
		changeFlag("add", "in place of -k, add `N` sets to today's, which are those of --start or of the column existing", func(c *Change) *int { return &c.Add }),
		changeFlag("close", "in place of -k, close `N` of today's sets", func(c *Change) *int { return &c.Close }),
		changeFlag("move", "in place of -k, put new sets in the place of at most `N` of today's", func(c *Change) *int { return &c.Move }),
	},
	version: 3,
	in:      func(r problem.Rules) bool { return r.Change != nil },
	store: func(c Codec, r *problem.Rules) {
		c.Record("change", "a change", func(f Fields) {
			r.Change = cmp.Or(r.Change, new(problem.Change))
			f.Sets("from", &r.Change.From)
			f.Count("add", &r.Change.Add)
			f.Count("close", &r.Change.Close)
			f.Count("move", &r.Change.Move)
		})
	},
	state: func(s *Stated, p *problem.Problem) {
		c := p.Rules().Change
		s.Change = &Change{make([]string, len(c.From)), c.Add, c.Close, c.Move}
		for i, set := range c.From {
			s.Change.From[i] = p.SetName(set)
		}
	},
	or: func(s *Stated, other Stated, file problem.Rules) {
		switch {
		case file.Change != nil || other.Change == nil:
		case s.Change == nil:
			s.Change = other.Change
		case s.Change.From == nil:
			s.Change = &Change{other.Change.From, s.Change.Add, s.Change.Close, s.Change.Move}
		}
	},
	say: func(s Stated) string {
		if s.Change == nil {
			return ""
		}
		return fmt.Sprintf("from today's %d, %s", len(s.Change.From), s.Change.say("add %d", "close %d", "move %d", "keep all"))
	},
	explain: func(s Stated, v Vocabulary) string {
		if s.Change == nil {
			return ""
		}
		return fmt.Sprintf("The plan starts from today's %s, of which there are %d: %s.", v.Sites, len(s.Change.From),
			s.Change.say("up to %d may be added", "%d must close", "up to %d may move elsewhere", "all stay"))
	},
	kept: func(problem.Rules) string { return "no more changes than allowed" },
}

func changeFlag(name, usage string, field func(*Change) *int) Flag {
	return Flag{name, usage, Single, func(s *Stated, text string, n Numbers) (err error) {
		s.Change = cmp.Or(s.Change, new(Change))
		*field(s.Change), err = n.Count(text, 0)
		return err
	}}
}

// say lists the numbers that are not 0, each in its own words.
func (c *Change) say(add, closing, move, nothing string) string {
	parts := []string{when(c.Add > 0, fmt.Sprintf(add, c.Add)), when(c.Close > 0, fmt.Sprintf(closing, c.Close)), when(c.Move > 0, fmt.Sprintf(move, c.Move))}
	return cmp.Or(joined(parts, func(part string) string { return part }), nothing)
}
