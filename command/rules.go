package command

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grasp/grasp/format"
	"github.com/grasp/grasp/problem"
)

// ruleFlags say what a cover is worth and which choices are allowed. Like inputFlags, they keep their text.
func ruleFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("levels", "the first, second and further covers of an element count its weight times `A,B,C`, as in 1,0.5"),
		textFlag("times", "each of the first `N` covers of an element counts in full; a column headed times gives an element its own N"),
		textFlag("bands", "in place of --radius, an element counts by its nearest chosen set: `R:SHARE,...`, as in 400:1,800:0.5"),
		textsFlag("quota", "choose `MIN..MAX` sets in each group, or as in north=5.. in one; the groups are in a column headed group, district, region, zone or type"),
		textFlag("groups", "take the sets' groups from `FILE`, a table of names and groups"),
		textFlag("apart", "any two chosen sites are at least `D` apart, in a straight line"),
		boolFlag(new(bool), "disjoint", "no element is in two chosen sets"),
	}
}

// rulesFrom returns what a command's ruleFlags say.
func rulesFrom(c *cli.Context) (rules format.Rules, _ error) {
	rules.Groups, rules.Disjoint = c.String("groups"), c.Bool("disjoint")
	err := parseTexts(c, []textParser{
		{"levels", func(text string) (err error) { rules.Levels, err = parseLevels(text); return err }},
		{"times", func(text string) (err error) { rules.Times, err = parseInt(text, 1); return err }},
		{"bands", func(text string) (err error) { rules.Bands, err = parseBands(text); return err }},
		{"quota", func(text string) error {
			quota, err := parseQuota(text)
			rules.Quotas = append(rules.Quotas, quota)
			return err
		}},
		{"apart", func(text string) (err error) { rules.Apart, rules.ApartUnit, err = parseQuantity(text); return err }},
	})
	return rules, err
}

// parseShare reads "0.5" or "50%".
func parseShare(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if number, ok := strings.CutSuffix(text, "%"); ok {
		text = strings.TrimSpace(number) + "e-2" // which, unlike a division, keeps the decimal exact
	}
	return parseNumber(text)
}

func parseLevels(text string) (levels []float64, _ error) {
	for item := range strings.SplitSeq(text, ",") {
		level, err := parseShare(item)
		if err != nil {
			return nil, errors.New("it must be numbers, zero or more, that never rise, such as 1,0.5")
		}
		levels = append(levels, level)
	}
	return levels, nil
}

// parseBands reads "400:1,2km:0.5". A radius may have colons of its own, as 0:15:00 has.
func parseBands(text string) (bands []format.Band, _ error) {
	for item := range strings.SplitSeq(text, ",") {
		colon := strings.LastIndex(item, ":")
		radius, unit, badRadius := parseQuantity(item[:max(colon, 0)])
		share, badShare := parseShare(item[colon+1:])
		if badRadius != nil || badShare != nil {
			return nil, errors.New("it must be a radius and a share for each band, from the innermost on, such as 400:1,800:0.5")
		}
		bands = append(bands, format.Band{Radius: radius, Unit: unit, Share: share})
	}
	return bands, nil
}

// parseQuota reads "1..3", "north=5..", "..2", or "2" for just so many.
func parseQuota(text string) (q problem.Quota, err error) {
	wrong := errors.New("it must be like 1..3 or north=1..3, where either end may be left out")
	equals := strings.LastIndex(text, "=")
	q.Group = strings.TrimSpace(text[:max(equals, 0)])
	least, most, isRange := strings.Cut(strings.ReplaceAll(text[equals+1:], " ", ""), "..")
	if !isRange {
		most = least
	}
	if equals >= 0 && q.Group == "" || !isRange && least == "" {
		return q, wrong
	}
	if least != "" {
		if q.Min, err = parseInt(least, 0); err != nil {
			return q, wrong
		}
	}
	if most != "" {
		q.Max = new(int)
		if *q.Max, err = parseInt(most, 0); err != nil {
			return q, wrong
		}
	}
	if q.Max != nil && *q.Max < q.Min {
		return q, fmt.Errorf("its most, %d, is below its least, %d", *q.Max, q.Min)
	}
	return q, nil
}
