package table

// This file sorts the columns of a grid: the rows' names, their amounts, the values, and those that are not used.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
)

// A columnSummary says what a column holds.
type columnSummary struct {
	line        int  // of its first cell that is not empty
	marks, text int  // how many cells are; an empty one is neither
	numbers     int  // that are no marks
	fractions   bool // Some of those are no whole numbers.
}

func (s columnSummary) isText() bool { return s.text > 0 && s.marks+s.numbers == 0 }

func (g *Grid) summarize() ([]columnSummary, error) {
	summaries := lex.Extend[columnSummary](nil, len(g.Header.Cells))
	for w, err := range g.rows {
		if err != nil {
			return nil, err
		}
		summaries = lex.Extend(summaries, len(w.Cells))
		for column, cell := range w.Cells {
			s := &summaries[column]
			switch {
			case cell == "" || g.Measures && column > 0 && lex.IsMissing(cell):
				continue
			case cell[0] == '#' && len(g.Valueless()) > 0: // an error in a workbook
			case s.numbers > 0 && g.HoldsCounts:
				s.fractions = s.fractions || !lex.IsDigits(cell) && !lex.IsMark(cell)
			case s.numbers > 0: // Nothing can change what such a column is taken for.
			case !g.Measures && g.isMark(cell):
				s.marks++
			case lex.IsQuantity(cell):
				s.numbers, s.fractions = 1, !lex.IsDigits(cell)
			default:
				s.text++
			}
			s.line = cmp.Or(s.line, w.Line)
		}
	}
	return summaries, nil
}

func (g *Grid) isMark(cell string) bool { _, ok := g.Mark(cell); return ok }

// findNames gives the rows' names their column, unless the rows go by their numbers.
func (g *Grid) findNames(summaries []columnSummary, sample []Row) {
	column := g.likeliestNames(summaries, sample)
	switch {
	case column < 0:
		g.Notef(g.Start, "the first column holds only 0 and 1, so the rows are numbered from 1")
		return
	case column > 0 || g.expectsMarks() || len(summaries) == 0 || summaries[0].numbers == 0 || g.Header.Cells != nil && g.IsLabel(g.Header.Cell(0)):
	case g.startsWithMeasures():
		g.Notef(g.Start, "the first column holds distances, so the rows are numbered from 1").Use("if it holds names", g.As(g.RowNames, 0))
		return
	default:
		g.Notef(g.Start, "the numbers in the first column were taken for the rows' names").Use("if they are values", g.As(g.RowNames))
	}
	g.Assign(g.RowNames, "it is the first that holds names", column)
}

// likeliestNames returns the column of the rows' names: the first, unless that holds
// nothing, values like the others, or groups of the names in the second.
func (g *Grid) likeliestNames(summaries []columnSummary, sample []Row) int {
	const widestPairs = 4 // columns; so few are more likely pairs, whose first column has repeats too
	if len(summaries) == 0 {
		return 0
	}
	first, labelled := summaries[0], g.Header.Cells != nil && g.IsLabel(g.Header.Cell(0))
	text := slices.IndexFunc(summaries, columnSummary.isText)
	onlyMarks := first.marks > 0 && first.text+first.numbers == 0
	switch {
	case first.line == 0:
		return max(0, slices.IndexFunc(summaries, func(s columnSummary) bool { return s.line > 0 }))
	case len(summaries) > widestPairs && first.isText() && summaries[1].isText() && g.Header.Cell(1) != "" && g.IsLabel(g.Header.Cell(1)) &&
		!lex.Distinct(ColumnOf(sample, 0)) && lex.Distinct(ColumnOf(sample, 1)):
		return 1
	case text == 1 && g.hasIndex(sample) && lex.Distinct(ColumnOf(sample, 1)):
		return 1
	case labelled && (!onlyMarks || first.marks <= 2):
		return 0
	case text >= 0 && (onlyMarks || first.text == 0 && g.IsLabel(g.Header.Cell(text))):
		return text
	case onlyMarks:
		return -1
	}
	return 0
}

// hasIndex reports whether the first column has no header and only numbers the rows, as in files of pandas and R.
func (g *Grid) hasIndex(sample []Row) bool {
	return g.Header.Cell(0) == "" && g.Header.Cell(1) != "" && lex.All(ColumnOf(sample, 0), lex.IsDigits)
}

// startsWithMeasures reports whether the first column holds numbers that are no names:
// the diagonal is zero with them, or they have no header and repeat or have decimals.
func (g *Grid) startsWithMeasures() bool {
	var first []string
	zeros := true
	for w := range g.Look(All) {
		x, err := lex.ParseNumber(strings.Replace(w.Cell(len(first)), ",", ".", 1))
		zeros, first = zeros && err == nil && x == 0, append(first, w.Cell(0))
	}
	return lex.All(first, g.isValue) && (zeros && len(first) > 1 || g.Header.Cells == nil && (!lex.Distinct(first) || !lex.All(first, lex.IsDigits)))
}

// findAmounts gives the rows' amounts their column, if they have one.
func (g *Grid) findAmounts(summaries []columnSummary) error {
	var fractional []int
	for column, s := range summaries {
		switch header := g.Header.Name(column); {
		case g.Uses(column) || s.isText() && s.text > 1:
		case g.RowAmount.HeadsAmounts(header, s.numbers > 0), s.numbers > 0 && !g.Measures && g.OtherAmounts != nil && g.OtherAmounts.Fits(header):
			g.Assign(g.RowAmount, ByHeader, column)
			return nil
		case s.fractions && !SaysSum(header) && statisticNamed(header) == 0:
			fractional = append(fractional, column)
		}
	}
	if g.HoldsCounts && len(fractional) == 1 && len(summaries) > 3 {
		return g.Errorf(g.Header.Line, "only %s holds numbers that are not whole", g.Heading(fractional[0])).
			Use("if it is the "+g.RowAmount.Name, g.As(g.RowAmount, fractional[0])).Use("if it holds counts too", g.As(g.RowAmount))
	}
	return nil
}

// findValues takes the other columns for values, but for those of words and those that describe the rows.
func (g *Grid) findValues(summaries []columnSummary) error {
	var values []int
	headed, stated := g.Header.Cells != nil, g.Options.Names(Unused)
	for column, s := range summaries {
		switch header := g.Header.Name(column); {
		case g.Uses(column) || headed && header == "" && (s.line == 0 || column == 0 && g.Column(g.RowNames) == 1):
		case headed && header == "":
			return g.Errorf(s.line, "column %d has something in it, but no header", column+1)
		case stated || !headed || (!s.isText() || s.text == 1) && (s.numbers == 0 || !g.Attributes.Fits(header)):
			values = append(values, column)
		}
	}
	if g.Values = values; values == nil && len(g.Unused(1)) > 0 {
		return g.Errorf(g.Header.Line, "no column of this matrix holds values, only words: %s", fault.QuoteAll(g.Header.Cells[1:])).Try("if it has several rows of headers, keep just one")
	}
	return nil
}
