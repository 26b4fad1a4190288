package rule

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/grasp/grasp/problem"
)

var quotas = description{
	flags: []Flag{
		{"quota", "choose `MIN..MAX` sets in each group, or as in north=5.. in one; the groups are in a column headed group, district, region, zone or type", Repeatable, parseQuota},
		{"groups", "take the sets' groups from `FILE`, a table of names and groups", Single, func(s *Stated, text string, _ Numbers) error { s.Groups = text; return nil }},
	},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return len(r.Quotas) > 0 },
	store: func(c Codec, r *problem.Rules) {
		records(c, "quotas", "a quota", &r.Quotas, func(q *problem.Quota, f Fields) {
			f.Name("group", &q.Group)
			f.Count("min", &q.Min)
			f.OptionalCount("max", &q.Max)
		})
		c.SetNames("groups", &r.Groups)
	},
	state: func(s *Stated, p *problem.Problem) { s.Quotas = p.Rules().Quotas },
	or: func(s *Stated, other Stated, file problem.Rules) {
		if len(s.Quotas)+len(file.Quotas) == 0 {
			s.Quotas, s.Groups = other.Quotas, cmp.Or(s.Groups, other.Groups)
		}
	},
	say: func(s Stated) string {
		return when(len(s.Quotas) > 0, "quota "+joined(s.Quotas, func(q problem.Quota) string { return named(q.Group, q.String()) }))
	},
	explain: func(s Stated, v Vocabulary) string {
		each := "each group" + when(len(s.Quotas) > 1, " without a quota of its own")
		return when(len(s.Quotas) > 0, fmt.Sprintf("The number of chosen %s is %s.", v.Sites,
			joined(s.Quotas, func(q problem.Quota) string { return SayRange(q) + " in " + cmp.Or(q.Group, each) })))
	},
	kept: func(problem.Rules) string { return "every quota met" },
}

// SayRange is "at least 2" or "1 to 3".
func SayRange(q problem.Quota) string {
	switch {
	case q.Max == nil && q.Min == 0:
		return "any"
	case q.Max == nil:
		return fmt.Sprintf("at least %d", q.Min)
	case q.Min == *q.Max:
		return fmt.Sprintf("exactly %d", q.Min)
	case q.Min == 0:
		return fmt.Sprintf("at most %d", *q.Max)
	}
	return fmt.Sprintf("%d to %d", q.Min, *q.Max)
}

// named is "north=5..", or the value alone for each group.
func named(group, value string) string { return when(group != "", group+"=") + value }

// cutName undoes named. It reports false for an equals sign without a name.
func cutName(text string) (group, value string, ok bool) {
	equals := strings.LastIndex(text, "=")
	group = strings.TrimSpace(text[:max(equals, 0)])
	return group, text[equals+1:], equals < 0 || group != ""
}

// parseQuota reads "1..3", "north=5..", "..2", or "2" for just so many.
func parseQuota(s *Stated, text string, n Numbers) (err error) {
	wrong := errors.New("it must be like 1..3 or north=1..3, where either end may be left out")
	group, value, ok := cutName(text)
	q := problem.Quota{Group: group}
	least, most, isRange := strings.Cut(strings.ReplaceAll(value, " ", ""), "..")
	if !isRange {
		most = least
	}
	if !ok || !isRange && least == "" {
		return wrong
	}
	if least != "" {
		if q.Min, err = n.Count(least, 0); err != nil {
			return wrong
		}
	}
	if most != "" {
		q.Max = new(int)
		if *q.Max, err = n.Count(most, 0); err != nil {
			return wrong
		}
	}
	if q.Max != nil && *q.Max < q.Min {
		return fmt.Errorf("its most, %d, is below its least, %d", *q.Max, q.Min)
	}
	s.Quotas = append(s.Quotas, q)
	return nil
}
