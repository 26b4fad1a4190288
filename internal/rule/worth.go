package rule

// This file has the rules on what a cover is worth. They are of one kind: a problem has only one of them.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

func orWorth(s *Stated, other Stated, file problem.Rules) {
	if len(s.Levels)+s.Times+len(s.Bands)+len(file.Levels)+file.Times+len(file.ElementTimes)+len(file.Bands) > 0 {
		return
	}
	s.Levels, s.Times, s.Bands = other.Levels, other.Times, slices.Clone(other.Bands)
	if other.OwnTimes {
		s.Times = max(s.Times, 1)
	}
	for i, band := range s.Bands {
		s.Bands[i].Unit = cmp.Or(band.Unit, other.BandUnit)
	}
}

var levels = description{
	flags:   []Flag{{"levels", "the first, second and further covers of an element count its weight times `A,B,C`, as in 1,0.5", Single, parseLevels}},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return len(r.Levels) > 0 },
	store:   func(c Codec, r *problem.Rules) { c.Numbers("levels", &r.Levels) },
	state:   func(s *Stated, p *problem.Problem) { s.Levels = p.Rules().Levels },
	or:      orWorth,
	say:     func(s Stated) string { return when(len(s.Levels) > 0, "levels "+joined(s.Levels, words.Plain)) },
	explain: func(s Stated, v Vocabulary) string {
		return when(len(s.Levels) > 0, fmt.Sprintf("Towards the score, each %s counts for every chosen %s that %s it: in turn at %s, and then no more.",
			v.Place, v.Site, v.Covers, joined(s.Levels, words.ExactPercent)))
	},
}

func parseLevels(s *Stated, text string, n Numbers) error {
	for item := range strings.SplitSeq(text, ",") {
		level, err := n.Share(item)
		if err != nil {
			return errors.New("it must be numbers, zero or more, that never rise, such as 1,0.5")
		}
		s.Levels = append(s.Levels, level)
	}
	return nil
}

var times = description{
	flags: []Flag{{
		"times", "each of the first `N` covers of an element counts in full; a column headed times gives an element its own N", Single,
		func(s *Stated, text string, n Numbers) (err error) { s.Times, err = n.Count(text, 1); return err },
	}},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return r.Times > 0 || r.ElementTimes != nil },
	store: func(c Codec, r *problem.Rules) {
		c.Count("times", &r.Times)
		c.ElementCounts("element_times", &r.ElementTimes)
	},
	state: func(s *Stated, p *problem.Problem) {
		s.Times, s.OwnTimes = p.Rules().Times, slices.ContainsFunc(p.Rules().ElementTimes, func(n int) bool { return n > 0 })
	},
	or: orWorth,
	say: func(s Stated) string {
		return when(s.Times > 0 || s.OwnTimes, "each element "+SayTimes(max(s.Times, 1))+when(s.OwnTimes, ", or its own times"))
	},
	explain: func(s Stated, v Vocabulary) string {
		return when(s.Times > 1 || s.OwnTimes, fmt.Sprintf("Each %s should be %s %s%s, and each of those counts towards the score.",
			v.Place, v.Covered, when(s.OwnTimes, "as often as the input says, or else "), SayTimes(max(s.Times, 1))))
	},
}

// SayTimes is "once", "twice" or "3 times".
func SayTimes(n int) string {
	return cmp.Or(map[int]string{1: "once", 2: "twice"}[n], strconv.Itoa(n)+" times")
}

var bands = description{
	flags:   []Flag{{"bands", "in place of --radius, an element counts by its nearest chosen set: `R:SHARE,...`, as in 400:1,800:0.5", Single, parseBands}},
	version: FirstVersion,
	in:      func(r problem.Rules) bool { return len(r.Bands) > 0 },
	store: func(c Codec, r *problem.Rules) {
		records(c, "bands", "a band", &r.Bands, func(b *problem.Band, f Fields) {
			f.Number("radius", &b.Radius)
			f.Number("share", &b.Share)
		})
		c.Distances("distances", r.Distance)
	},
	state: func(s *Stated, p *problem.Problem) { s.Bands = As[[]Band](p.Rules().Bands) },
	or:    orWorth,
	say: func(s Stated) string {
		return when(len(s.Bands) > 0, "bands "+joined(s.Bands, func(b Band) string { return words.Plain(b.Radius) + s.BandUnit + ":" + words.Plain(b.Share) }))
	},
	explain: func(s Stated, v Vocabulary) string {
		return when(len(s.Bands) > 0, fmt.Sprintf("Towards the score, each %s counts by its nearest chosen %s: %s.", v.Place, v.Site,
			joined(s.Bands, func(b Band) string { return words.ExactPercent(b.Share) + " within " + v.Distance(b.Radius) })))
	},
}

// parseBands reads "400:1,2km:0.5". A radius may have colons of its own, as 0:15:00 has.
func parseBands(s *Stated, text string, n Numbers) error {
	for item := range strings.SplitSeq(text, ",") {
		colon := strings.LastIndex(item, ":")
		radius, unit, badRadius := n.Quantity(item[:max(colon, 0)])
		share, badShare := n.Share(item[colon+1:])
		if badRadius != nil || badShare != nil {
			return errors.New("it must be a radius and a share for each band, from the innermost on, such as 400:1,800:0.5")
		}
		s.Bands = append(s.Bands, Band{radius, unit, share})
	}
	return nil
}
