package table

// This file is the one detector of sums. A row or a column is suspected by its label, or
// because it cannot be data. Its claim is then held against the numbers.

import (
	"cmp"
	"math"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
)

// A label says how plainly a cell calls its row or column a summary of others.
type label int

const (
	noLabel    label = iota
	weakLabel        // "Total Wine" may well be a name.
	sumLabel         // "North subtotal", "Mean", "A Count"
	bareLabel        // "All"
	plainLabel       // "Total"
)

const sumWords = `((sub|row|col|column|grand)?(totals?|sums?)|totaal|totale|(zwischen)?summe|(ins)?gesamt|ergebnis)`

var (
	plainLabels = lex.NewPattern(`(?i)^(totals?|(grand|row|column) total|subtotal|sum|summe|gesamt(ergebnis)?|total g[eé]n[eé]ral):?$`)
	bareLabels  = lex.NewPattern(`(?i)^\W*(all|overall|margin)\W*$`)
	sumLabels   = lex.NewPattern(`(?i)(^|[^\pL])` + sumWords + `\PL*$`)
	weakLabels  = lex.NewPattern(`(?i)(^|[^\pL])` + sumWords + `[^\pL]`)
)

func labelOf(cell string) label {
	// Nearly all names lack the first three letters of every such word.
	for i := 0; i+3 <= len(cell); i++ {
		switch uint32(cell[i]|' ')<<16 | uint32(cell[i+1]|' ')<<8 | uint32(cell[i+2]|' ') {
		case 't'<<16 | 'o'<<8 | 't', 's'<<16 | 'u'<<8 | 'm', 'a'<<16 | 'l'<<8 | 'l', 'g'<<16 | 'e'<<8 | 's', 'e'<<16 | 'r'<<8 | 'g', 'm'<<16 | 'a'<<8 | 'r':
			for l, pattern := range []*lex.Pattern{plainLabels, bareLabels, sumLabels, weakLabels} {
				if pattern.MatchString(cell) {
					return plainLabel - label(l)
				}
			}
			return noLabel
		}
	}
	return noLabel
}

// SaysSum reports whether a cell may call its row a sum.
func SaysSum(cell string) bool { return labelOf(cell) > noLabel }

// SaysTotal reports whether a cell plainly does.
func SaysTotal(cell string) bool { return labelOf(cell) == plainLabel }

// statistics is a set of the ways in which one number may summarize others.
type statistics uint8

const (
	isSum statistics = 1 << iota
	isMean
	isLeast
	isMost
	isBetween // the least and the most, as any kind of average is
)

// statisticNamed returns the one that a word such as "Mean" stands for, or 0.
func statisticNamed(cell string) statistics {
	if len(cell) > len("maximum") {
		return 0
	}
	switch strings.ToLower(cell) {
	case "mean", "average", "avg":
		return isMean
	case "median":
		return isBetween
	case "min", "minimum", "nearest":
		return isLeast
	case "max", "maximum":
		return isMost
	}
	return 0
}

// A series adds up numbers.
type series struct {
	sum, least, most float64
	count, nonzero   int
}

// add passes over NaN, which stands for no number.
func (s *series) add(x float64) {
	if math.IsNaN(x) {
		return
	} else if s.count++; s.count == 1 {
		s.least, s.most = x, x
	}
	s.sum, s.least, s.most, s.nonzero = s.sum+x, min(s.least, x), max(s.most, x), s.nonzero+lex.Count(x != 0)
}

// statisticsOf returns those that x is of the numbers.
func (s *series) statisticsOf(x float64, l label) (holding statistics) {
	const shown = 0.005 // A mean is often rounded.
	noise := 1e-9       // of adding up decimals
	if l == plainLabel {
		noise = 0.01 // Its terms may have been rounded.
	}
	if s.count == 0 {
		return 0
	}
	for i, holds := range [...]bool{
		math.Abs(x-s.sum) <= noise*math.Abs(s.sum), math.Abs(x-s.sum/float64(s.count)) <= shown*max(x, 10), x == s.least, x == s.most, s.least <= x && x <= s.most,
	} {
		holding |= statistics(lex.Count(holds)) << i
	}
	return holding
}

// A claim is that a row or a column summarizes others.
type claim struct {
	label   label
	named   statistics // what the label says that it is
	holding statistics // what all its numbers are
	numbers int
	// By the place of a number among the first 64: it is a sum, and one of several numbers, which is seldom chance.
	sums, several uint64
	aboveOne      bool // or no number at all
}

func newClaim(text string, measures bool) *claim {
	c := &claim{label: labelOf(text), named: cmp.Or(statisticNamed(text), isSum), holding: math.MaxUint8}
	switch {
	case c.named != isSum:
		c.label = sumLabel
	case c.label == bareLabel && measures: // Their sum would mean nothing.
		c.named |= isMean | isLeast | isMost
	case c.label == plainLabel && measures: // as a pivot table of means has it
		c.named |= isMean
	}
	return c
}

// hold holds one of its numbers against each series that it may summarize.
func (c *claim) hold(place int, x float64, of ...*series) {
	var holding statistics
	for _, s := range of {
		is := s.statisticsOf(x, c.label)
		if holding |= is; is&isSum != 0 {
			c.sums |= 1 << min(place, 63)
			c.several |= uint64(lex.Count(s.nonzero > 1)) << min(place, 63)
		}
	}
	c.holding, c.numbers, c.aboveOne = c.holding&holding, c.numbers+1, c.aboveOne || !(x <= 1)
}

// agrees reports whether all its numbers are what the label says.
func (c *claim) agrees() bool { return c.holding&c.named != 0 }
