package format

// This file settles what the columns of a table of pairs are for. Each is used, or
// is harmless, or is reported with the flag that would use it. Where two readings
// are different problems and both are likely, the user is asked.

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/table"
	"github.com/grasp/grasp/problem"
)

// The keys of a survey of pairs.
const (
	bySet = iota
	byElement
	byPair
)

// Folded headers, by what they suggest.
var (
	testHeaders  = table.Headers(`test(case|method|function)?(s|id|name)?|nodeid|context`)
	placeHeaders = table.Headers(`(site|facility|candidate|store|station|depot)(s|id|name)?`)
	// A line, and the like, is known by its name only within a file.
	lineHeaders  = table.Headers(`(line|branch|block|statement|stmt|function|method|mutant|pos|position)(s|no|nr|num|number|id|name)?`)
	rangeHeaders = table.Headers(`lines?(numbers)?`) // as in "3-7, 9"
	fileHeaders  = table.Headers(`(source|src)?(file|path|module|class|package)(name|path|id)?|source|chr|chrom|chromosome|contig`)
	fileNames    = regexp.MustCompile(`\.[a-z]{1,4}$`)
	suiteHeaders = table.Headers(`(test)?suite(name)?|classname|test(class|file|module|package)(name)?`)
	// scopeHeaders are those of a column within which names may start anew.
	scopeHeaders = table.Headers(`(district|region|county|state|country|province|municipality|city|town|building|floor|day|date|weekday|period|shift|slot|` +
		`scenario|species|organism|branch|block|column|col|project|repo|document|chapter|section)(id|name|code|no|number)?`)
	missHeaders = table.Headers(`(is)?(miss(ed|es|ing)?|uncovered|notcovered|survived|absent)`)
	// routeParts are what a router tells of a route, beside its length or its time.
	routeParts      = table.Headers(`(entry|network|exit)cost|shapeleng(th)?`)
	hitsHeaders     = table.Headers(`value|val|count|counts|n|freq|frequency|(is|in)?(present|presence|member|membership|set|range|reach|reachable|detected|killed)|kills|incidence|occurs|coverage|taken|abundance`)
	reachWords      = regexp.MustCompile(`(?i)^((un|not )?covered|hit|miss(ed)?|killed|survived|(un)?detected|present|absent)$`) // of cells
	durationHeaders = table.Headers(`(test|total|call|mean|avg)?(duration|runtime|elapsed(time)?|(exec|execution|wall|cpu)time|seconds|secs)(s|ms|us|ns|sec|secs|seconds|min|minutes)?|time(s|ms|sec|secs|seconds)`)
)

// settleRoles chooses the roles that the headers alone cannot, and reports the other columns.
func (p *pairsTable) settleRoles() error {
	p.orient()
	if err := p.findLists(); err != nil {
		return err
	}
	s := p.survey()
	for p.joinScope(s) {
		s = p.survey()
	}
	if err := p.findDistances(s); err != nil {
		return err
	}
	var noted []int
	for _, c := range s.Profiles {
		if p.Uses(c.Column) || c.Filled == 0 || c.Counter && c.Filled > 2 || c.Counter && p.Header.Cell(c.Column) == "" {
			continue
		}
		said, err := p.settleColumn(s, c)
		if err != nil {
			return err
		}
		if said {
			noted = append(noted, c.Column)
		} else if h := p.header(c.Column); s.Rows == table.SurveyRows && p.watch == nil && (scopeHeaders.MatchString(h) || fileHeaders.MatchString(h)) {
			p.watch = &scopeWatch{column: c.Column, values: map[string]int32{}}
		}
	}
	p.NoteUnused(noted...)
	return nil
}

func (p *pairsTable) header(column int) string { return table.Fold(p.Header.Cell(column)) }

// heads reports whether the column of a role, or its last part, has one of the headers.
func (p *pairsTable) heads(r *table.Role, headers *regexp.Regexp) bool {
	return headers.MatchString(p.header(p.LastPart(p.Columns.Of(r))))
}

// isOpen reports whether a role has no column, and the user has not said so.
func (p *pairsTable) isOpen(r *table.Role) bool { return p.Columns.Of(r) < 0 && !p.r.namesAny(r) }

// survey profiles the columns that have no role, by the first rows. If those are all of
// one file or suite, it needs the others too, since a table is often sorted by that.
func (p *pairsTable) survey() table.Survey {
	columns := p.Unused()
	for _, r := range []*table.Role{distanceRole, costRole} {
		if column := p.Columns.Of(r); column >= 0 && !p.r.namesAny(r) && (r == distanceRole || p.r.Radius != nil || p.travel) {
			columns = append(columns, column) // It may yet lose its role.
		}
	}
	if columns == nil {
		return table.Survey{}
	}
	slices.Sort(columns)
	keys := [2]int{p.Columns[setRole], p.Columns[elementRole]}
	s := p.Survey(table.SurveyRows, columns, keys)
	if s.Rows == table.SurveyRows && slices.ContainsFunc(s.Profiles, func(c table.Profile) bool {
		return c.Constant && (suiteHeaders.MatchString(p.header(c.Column)) || p.holdsFiles(c) && p.hasBareLines())
	}) {
		return p.Survey(math.MaxInt, columns, keys)
	}
	return s
}

func (p *pairsTable) holdsFiles(c table.Profile) bool {
	return fileHeaders.MatchString(p.header(c.Column)) || fileNames.MatchString(c.Example)
}

// A scopeWatch follows a column such as a district through the rows that the survey has
// not seen, in case it tells elements apart there.
type scopeWatch struct {
	column int
	values map[string]int32 // numbered from 1
	first  []int32          // by element
	differ table.Tally
}

func (s *scopeWatch) see(w table.Row, e problem.Element, name string) {
	cell := w.Cell(s.column)
	value := s.values[cell]
	if value == 0 && cell != "" {
		value = int32(len(s.values) + 1)
		s.values[cell] = value
	}
	if s.first = table.Extend(s.first, int(e)+1); s.first[e] == 0 {
		s.first[e] = value
	} else if value != 0 && value != s.first[e] {
		s.differ.Add(w.Line, name)
	}
}

// hasBareLines reports whether the elements are lines or the like, and most are without their files.
func (p *pairsTable) hasBareLines() bool {
	const rows = 20
	column, balance := p.LastPart(p.Columns[elementRole]), 0
	p.First(rows, func(w table.Row) {
		if cell := w.Cell(column); table.IsNumber(cell) || !strings.ContainsAny(cell, ":/.#") {
			balance++
		} else {
			balance--
		}
	})
	return balance > 0 && p.heads(elementRole, lineHeaders)
}

// joinScope puts a file before its lines, or a suite before its tests, where the
// same name is found in two. It reports whether it did.
func (p *pairsTable) joinScope(s table.Survey) bool {
	for _, c := range s.Profiles {
		role, h := elementRole, p.header(c.Column)
		switch {
		case p.Uses(c.Column):
			continue
		case suiteHeaders.MatchString(h) && c.Varies[bySet] && p.heads(setRole, testHeaders):
			role = setRole
		case !p.holdsFiles(c) || suiteHeaders.MatchString(h) && h != "classname" || !c.Varies[byElement] && (c.Constant || p.list == nil || p.list.role != elementRole) || !p.hasBareLines():
			continue
		}
		if !p.r.namesAny(role) {
			parts := append([]int{c.Column}, p.Parts(p.Columns[role])...)
			slices.Sort(parts[:len(parts)-1])
			p.Assign(role, parts...)
			return true
		}
	}
	return false
}

// settleColumn uses a column that has no role yet, or asks about it, or says what it could be.
func (p *pairsTable) settleColumn(s table.Survey, c table.Profile) (said bool, err error) {
	h, name, line := p.header(c.Column), p.Heading(c.Column), p.Header.Line
	ofPair := c.Varies[bySet] && c.Varies[byElement]
	complete := s.Distinct[byPair] == s.Distinct[bySet]*s.Distinct[byElement]
	blanks := c.IsYesOrNo() && c.Filled < s.Rows
	ofRoute := p.travel && routeParts.MatchString(h)
	saysNo := p.isOpen(hitsRole) && !ofRoute && (blanks || c.Noes > 0 && (c.IsYesOrNo() || c.IsWhole() || c.IsNumeric() && complete))
	isScope := fileHeaders.MatchString(h) || scopeHeaders.MatchString(h) || !c.IsNumeric() && !c.IsYesOrNo() && ofPair && p.hasBareLines()
	isDuration := p.isOpen(costRole) && c.IsNumeric() && !p.travel && p.r.Costs == "" && (durationHeaders.MatchString(h) || h == "time" && p.heads(setRole, testHeaders))
	tellsApart := !p.r.namesAny(elementRole) && c.Varies[byElement]
	switch {
	case isScope && tellsApart && (c.Varies[bySet] || c.Varies[byPair]):
		return false, p.Errorf(line, "rows of one element differ in %s; if that tells elements apart, use %s; if it does not, use %s",
			name, p.Use(elementRole, c.Column, p.Columns[elementRole]), p.Use(elementRole, p.Columns[elementRole]))
	case saysNo && hitsHeaders.MatchString(h) && (c.IsYesOrNo() || c.Varies[byElement] || p.r.Counts):
		p.Assign(hitsRole, c.Column)
	case saysNo && c.Varies[bySet] && missHeaders.MatchString(h):
		return false, p.Errorf(line, "%s may say which rows do not cover; if it does, delete those rows or add a column \"covered\"; if every row covers, use %s", name, p.Use(hitsRole))
	case saysNo && (ofPair && (c.IsYesOrNo() || complete) || reachWords.MatchString(c.Example) && c.Varies[bySet]):
		return false, p.Errorf(line, "%s may say which rows cover; if it does, use %s; if every row covers, use %s", name, p.Use(hitsRole, c.Column), p.Use(hitsRole))
	case saysNo && c.IsYesOrNo() && (blanks || !c.Constant), p.isOpen(hitsRole) && c.IsWhole() && c.Filled < s.Rows && hitsHeaders.MatchString(h):
		p.Notef(line, "%s is not used; if it says which rows cover, use %s", name, p.Use(hitsRole, c.Column))
	case isDuration && !c.Varies[bySet]:
		p.Assign(costRole, c.Column)
	case isDuration && p.heads(setRole, testHeaders):
		p.Notef(line, "%s is not used, since it differs between the rows of a test; if it is the cost, for example, use %s --conflicts max", name, p.Use(costRole, c.Column))
	case c.Constant || ofRoute || p.travel && h == "name" && !c.Varies[byPair] || p.r.declines(p.Header.Cell(c.Column)):
		return false, nil
	case h != stem(h) && !c.IsNumeric() && stem(h) == stem(p.header(p.Columns[elementRole])):
		p.Notef(line, "%s is not used; if it lists more elements, give each a row, or put them all in one cell with semicolons between them", name)
	case isScope && c.Varies[byElement], (!c.IsNumeric() || isIdentifier(p.Header.Cell(c.Column))) && (ofPair || c.Varies[byPair]):
		p.noteScope(line, c.Column)
	case c.IsNumeric() && ofPair && complete && p.isOpen(distanceRole) && p.isOpen(hitsRole):
		return false, p.Errorf(line, "every set has a row for every element; if %s holds distances, for example, use %s --radius %s; if every row covers, use %s",
			name, p.Use(distanceRole, c.Column), exampleRadius(c.Example), p.Use(distanceRole))
	case c.IsNumeric() && !isIdentifier(p.Header.Cell(c.Column)):
		return p.noteNumbers(c, ofPair, saysNo), nil
	default:
		return false, nil
	}
	return true, nil
}

// stem returns a folded header without its number, as "gene" of "gene2".
func stem(header string) string { return strings.TrimRight(header, "0123456789") }

func (p *pairsTable) noteScope(line, column int) {
	p.Notef(line, "%s is not used; if it tells elements of one name apart, use %s", p.Heading(column), p.Use(elementRole, column, p.Columns[elementRole]))
}

// noteNumbers says which roles a column of numbers could have, and reports whether there is one.
func (p *pairsTable) noteNumbers(c table.Profile, ofPair, saysNo bool) bool {
	var roles []*table.Role
	if p.isOpen(weightRole) && !c.Varies[byElement] && p.r.Weights == "" && p.list == nil {
		roles = append(roles, weightRole)
	}
	if p.isOpen(costRole) && !c.Varies[bySet] && p.r.Costs == "" {
		roles = append(roles, costRole)
	}
	if saysNo && (ofPair || hitsHeaders.MatchString(p.header(c.Column))) {
		roles = append(roles, hitsRole)
	} else if ofPair && !p.r.namesAny(distanceRole) {
		roles = append(roles, distanceRole)
	}
	return noteCouldBe(p.Table, c.Column, roles)
}

// A listColumn is the column of sets or of elements, if its cells are lists.
type listColumn struct {
	role      *table.Role
	separator string
	rangeSign string // between the ends of a range of numbers, or ""
}

// dictionary is how an object of JSON, or a dictionary of Python, starts.
var dictionary = regexp.MustCompile(`^\{('[^']*':|"[^"]*":|\d+: )`)

// findLists settles whether a cell names several elements, or else several sets.
func (p *pairsTable) findLists() error {
	if p.fillDown = p.leavesOutRepeats(); p.r.Split == NoSplit {
		return nil
	}
	roles := [2]*table.Role{elementRole, setRole}
	if separator := p.r.separator(); separator != "" {
		p.list = &listColumn{role: roles[0], separator: separator}
		if !p.hasLists(roles[0], separator) && p.hasLists(roles[1], separator) {
			p.list.role = roles[1]
		}
	}
	for i, role := range roles {
		if p.list != nil || p.fillDown || p.travel || p.r.Radius != nil {
			break
		}
		guess := p.GuessLists(p.Columns[role], p.Columns[roles[1-i]])
		if role == elementRole && p.heads(role, rangeHeaders) {
			guess = cmp.Or(p.GuessRanges(p.Columns[role]), guess)
		}
		example, flag := table.Quote(guess.Example), splitFlag(guess.Separator)
		switch {
		case guess.Verdict > table.UnlikelyLists && dictionary.MatchString(guess.Example):
			return p.Errorf(guess.Line, "%s holds keys with values, and is no list; give each key a row, or list only the keys; to keep each cell whole, use --split none", example)
		case guess.Verdict == table.SureLists && (role == elementRole || guess.Plain):
			p.list = &listColumn{role: role, separator: guess.Separator}
			if guess.Ranges {
				p.list.rangeSign = ":"
			}
			p.Notef(guess.Line, "%s was read as a list of %ss; to keep each cell whole, use --split none", example, role.Name)
		case guess.Verdict == table.PossibleLists && role == elementRole:
			return p.Errorf(guess.Line, "%s may be one element or several; for several, use %s; for one, use --split none", example, flag)
		case guess.Verdict > table.UnlikelyLists || guess.Verdict > table.NoLists && role == elementRole:
			p.Notef(guess.Line, "%s was taken for one %s; if it is a list, use %s", example, role.Name, flag)
		}
	}
	if p.list != nil && p.list.role == elementRole && p.heads(elementRole, rangeHeaders) {
		p.list.rangeSign = cmp.Or(p.list.rangeSign, "-")
	}
	if column := p.Columns.Of(weightRole); p.list != nil && p.list.role == elementRole && column >= 0 && !p.r.namesAny(weightRole) {
		return p.Errorf(p.Header.Line, "a row lists several elements, but has one %s; if each has that weight, use %s; if it is the set's cost, use %s; to leave it out, use %s",
			p.Heading(column), p.Use(weightRole, column), p.Use(weightRole)+" "+p.Use(costRole, column), p.Use(weightRole))
	}
	return nil
}

func (p *pairsTable) hasLists(role *table.Role, separator string) (has bool) {
	p.First(table.SurveyRows, func(w table.Row) {
		has = has || len(table.AppendList(nil, w.Cell(p.LastPart(p.Columns[role])), separator)) > 1
	})
	return has
}

// leavesOutRepeats reports whether each set is named only on the first of its rows,
// as in a pivot table, or in merged cells that were saved as text.
func (p *pairsTable) leavesOutRepeats() bool {
	seen := map[string]bool{}
	gap, between, again := false, false, false
	p.First(table.SurveyRows, func(w table.Row) {
		switch name := w.Cell(p.Columns[setRole]); {
		case w.Cell(p.Columns[elementRole]) == "" && name == "":
		case name == "":
			gap, again = true, again || len(seen) == 0
		case !table.SaysSum(name):
			between, again, seen[name] = between || gap, again || seen[name], true
		}
	})
	return between && !again
}
