package sets

// This file settles, by what they hold, the columns of a table of pairs that their headers give no role.

import (
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/draft"
	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/table"
)

// The keys of a survey of pairs.
const (
	bySet = iota
	byElement
	byPair
)

// A column is one without a role.
type column struct {
	table.Profile
	header string
	ofPair bool // It differs both within a set and within an element.
	saysNo bool // It could say which rows cover, and some rows say no.
}

// settleColumns puts each column to the questions in turn, until one has used it, asked about it or hinted at it.
// The rest are listed as not used.
func (p *pairsPlan) settleColumns() error {
	s := p.survey
	for _, profile := range s.Profiles {
		c := column{Profile: profile, header: p.Title(profile.Column), ofPair: profile.Varies[bySet] && profile.Varies[byElement]}
		if p.Uses(c.Column) || c.Filled == 0 || c.Counter && (c.Filled > 2 || c.header == "") || p.travel && routeParts.Fits(c.header) {
			continue
		}
		c.saysNo = p.isOpen(draft.Hits) && (c.IsYesOrNo() && c.Filled < s.Rows-s.Margins || c.Noes > 0 && (c.IsYesOrNo() || c.IsWhole() || c.IsNumeric() && p.isComplete()))
		hints := len(p.Hints)
		for _, question := range []func(column) error{p.tellsApart, p.saysWhichCover, p.isDuration, p.namesMore, p.holdsNumbers} {
			if p.Uses(c.Column) || len(p.Hints) > hints {
				break
			} else if err := question(c); err != nil {
				return err
			}
		}
		if s.Rows == table.SurveyRows && p.watched < 0 && len(p.Hints) == hints && (scopeHeaders.Fits(c.header) || fileHeaders.Fits(c.header)) {
			p.watched = c.Column
		}
	}
	return nil
}

// isComplete reports whether every set has a row for every element.
func (p *pairsPlan) isComplete() bool {
	return p.survey.Distinct[byPair] == p.survey.Distinct[bySet]*p.survey.Distinct[byElement]
}

// isScope reports whether names may start anew within each value of a column, as they do in a district or a file.
func (p *pairsPlan) isScope(c column) bool {
	return fileHeaders.Fits(c.header) || scopeHeaders.Fits(c.header) || !c.IsNumeric() && !c.IsYesOrNo() && c.ofPair && p.hasBareLines()
}

func (p *pairsPlan) withScope(column int) option.Setting {
	return p.As(draft.Element, column, p.Column(draft.Element))
}

// tellsApart asks whether two elements have one name.
func (p *pairsPlan) tellsApart(c column) error {
	if p.Options.Names(draft.Element) || !c.Varies[byElement] || !c.Varies[bySet] && !c.Varies[byPair] || !p.isScope(c) {
		return nil
	}
	return p.Errorf(p.Header.Line, "rows of one element differ in %s", p.Heading(c.Column)).
		Use("if that tells elements apart", p.withScope(c.Column)).Use("if it does not", p.As(draft.Element, p.Column(draft.Element)))
}

// reachWords are cells that plainly say whether a row covers.
var reachWords = lex.NewPattern(`(?i)^((un|not )?covered|hit|miss(ed)?|killed|survived|(un)?detected|present|absent)$`)

// saysWhichCover finds the column of hits.
func (p *pairsPlan) saysWhichCover(c column) error {
	line, name, use, none := p.Header.Line, p.Heading(c.Column), p.As(draft.Hits, c.Column), p.As(draft.Hits)
	switch usual, gaps := hitsHeaders.Fits(c.header), c.Filled < p.survey.Rows-p.survey.Margins; {
	case c.saysNo && usual && (c.IsYesOrNo() || c.Varies[byElement] || p.d.Counts):
		p.Assign(draft.Hits, "its header may mean that, and some rows say no", c.Column)
	case c.saysNo && c.Varies[bySet] && missHeaders.Fits(c.header):
		return p.Errorf(line, "%s may say which rows do not cover", name).Try(`if it does, delete those rows or add a column "covered"`).Use("if every row covers", none)
	case c.saysNo && (c.ofPair && (c.IsYesOrNo() || p.isComplete()) || c.Varies[bySet] && reachWords.MatchString(c.Example)):
		return p.Errorf(line, "%s may say which rows cover", name).Use("if it does", use).Use("if every row covers", none)
	case c.saysNo && c.IsYesOrNo() && (gaps || !c.Constant), p.isOpen(draft.Hits) && usual && gaps && c.IsWhole():
		p.Hint(c.Column).Use("if it says which rows cover", use)
	}
	return nil
}

// isDuration finds the time that each set takes, which is its cost.
func (p *pairsPlan) isDuration(c column) error {
	tests := p.heads(draft.Set, testHeaders)
	switch {
	case !p.isOpen(draft.Cost.Role) || !c.IsNumeric() || p.travel || p.d.Costs != "" || !draft.Durations.Fits(c.header) && (lex.Fold(c.header) != "time" || !tests):
	case !c.Varies[bySet]:
		p.Assign(draft.Cost.Role, "it is a duration, and each set has one", c.Column)
	case tests:
		p.Hint(c.Column).Use("it differs between the rows of a test; if it is the cost, for example", p.As(draft.Cost.Role, c.Column), option.Conflicts.Is(draft.KeepMax))
	}
	return nil
}

// namesMore hints at a column of names that may hold more of the elements, or part of their names.
func (p *pairsPlan) namesMore(c column) error {
	switch folded, names := lex.Fold(c.header), !c.IsNumeric() || draft.IsIdentifier(c.header); {
	case c.Constant || p.travel && folded == "name" && !c.Varies[byPair]:
	case folded != lex.Stem(c.header) && !c.IsNumeric() && lex.Stem(c.header) == lex.Stem(p.Title(p.Column(draft.Element))):
		p.Hint(c.Column).Try("if it lists more elements, give each a row, or put them all in one cell with semicolons between them")
	case c.Varies[byElement] && p.isScope(c), names && (c.ofPair || c.Varies[byPair]):
		p.Hint(c.Column).Use(ifScope, p.withScope(c.Column))
	}
	return nil
}

const ifScope = "if it tells elements of one name apart"

// holdsNumbers offers the roles that a column of numbers could have. Those of a whole pair are more likely to be needed.
func (p *pairsPlan) holdsNumbers(c column) error {
	if !c.IsNumeric() || c.Constant && !draft.Capacity.Fits(c.header) || draft.IsIdentifier(c.header) && !draft.Score.Fits(c.header) {
		return nil
	}
	open := c.ofPair && p.isOpen(draft.Distance) && !p.d.Measures()
	if open && p.isComplete() && p.isOpen(draft.Hits) {
		return p.offerMeasure(p.Errorf(p.Header.Line, "every set has a row for every element"), c).Use("if every row covers", p.As(draft.Distance))
	}
	var sides []*draft.Side
	if !c.Varies[byElement] && p.list.role == nil {
		sides = append(sides, draft.Elements)
	}
	if !c.Varies[bySet] {
		sides = append(sides, draft.Sets)
	}
	switch {
	case c.saysNo && (c.ofPair || hitsHeaders.Fits(c.header)):
		p.d.OfferTraits(p.Table, c.Column, sides, draft.Hits)
	case open:
		p.offerMeasure(p.Hint(c.Column), c)
	case !draft.IsIdentifier(c.header):
		p.d.OfferTraits(p.Table, c.Column, sides)
	}
	return nil
}

// offerMeasure adds both ways in which a pair may count by its number, unless it is plainly a score.
func (p *pairsPlan) offerMeasure(m *fault.Message, c column) *fault.Message {
	if !draft.Score.Fits(c.header) {
		m.Use("if "+p.Heading(c.Column)+" holds distances, for example", p.As(draft.Distance, c.Column), draft.ExampleRadius(c.Example))
	}
	return m.Use("if higher is nearer, for example", p.As(draft.Score, c.Column), draft.ExampleScore(c.Example))
}

// resurvey profiles the columns that have no role, by the first rows. If those are all of
// one file or suite, it needs the others too, since a table is often sorted by that.
func (p *pairsPlan) resurvey() {
	columns := p.Unused(table.MostSurveyed)
	for _, r := range []*table.Role{draft.Distance, draft.Cost.Role} {
		if p.Has(r) && !p.Options.Names(r) && (r == draft.Distance || p.d.Reach.Given() || p.travel) {
			columns = append(columns, p.Column(r)) // It may yet lose its role.
		}
	}
	if p.survey = (table.Survey{}); columns == nil {
		return
	}
	slices.Sort(columns)
	keys := [2]int{p.Column(draft.Set), p.Column(draft.Element)}
	p.survey = p.Survey(table.SurveyRows, columns, keys)
	if p.survey.Rows == table.SurveyRows && slices.ContainsFunc(p.survey.Profiles, func(c table.Profile) bool {
		return c.Constant && (suiteHeaders.Fits(p.Title(c.Column)) || p.holdsFiles(c) && p.hasBareLines())
	}) {
		p.survey = p.Survey(table.All, columns, keys)
	}
}

var fileNames = lex.NewPattern(`\.[a-z]{1,4}$`)

func (p *pairsPlan) holdsFiles(c table.Profile) bool {
	return fileHeaders.Fits(p.Title(c.Column)) || fileNames.MatchString(c.Example)
}

// hasBareLines reports whether the elements are lines or the like, and most are without their files.
func (p *pairsPlan) hasBareLines() bool {
	const rows = 20
	column, balance := p.LastPart(p.Column(draft.Element)), 0
	for w := range p.Look(rows) {
		balance += 2*lex.Count(lex.IsNumber(w.Cell(column)) || !strings.ContainsAny(w.Cell(column), ":/.#")) - 1
	}
	return balance > 0 && p.heads(draft.Element, lineHeaders)
}

// joinScopes puts a file before its lines, or a suite before its tests, where the same name is found in two.
func (p *pairsPlan) joinScopes() error {
	p.resurvey()
	for _, c := range p.survey.Profiles {
		role, header := draft.Element, p.Title(c.Column)
		differs := c.Varies[byElement] || !c.Constant && p.list.role == draft.Element
		switch {
		case p.Uses(c.Column):
			continue
		case suiteHeaders.Fits(header) && c.Varies[bySet] && p.heads(draft.Set, testHeaders):
			role = draft.Set
		case !differs || !p.holdsFiles(c) || suiteHeaders.Fits(header) && lex.Fold(header) != "classname" || !p.hasBareLines():
			continue
		}
		if !p.Options.Names(role) {
			parts := append([]int{c.Column}, p.Parts(p.Column(role))...)
			slices.Sort(parts[:len(parts)-1])
			p.Assign(role, "one name is found under two of the first", parts...)
			return p.joinScopes()
		}
	}
	return nil
}
