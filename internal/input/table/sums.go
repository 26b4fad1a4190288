package table

// This file is the stage that skips the rows which only add up others.

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
)

// A Standing says what a row can be, by the rules of its format.
type Standing int

// The standings.
const (
	MaybeData Standing = iota
	SureData           // It has a name that is known from elsewhere.
	NoData             // Reading it would fail, or lose its number.
)

// Totals tell the detector of sums what a format knows of its rows.
type Totals struct {
	// Names are the columns that name a row: one, or two for pairs. Needed are those that it cannot do without.
	Names, Needed []int
	// Standing is asked only about a row that has the label of a sum, or lacks one of those cells.
	Standing func(Row) Standing
	// Apart, unless it is nil, reports whether a row counts in no sum, as that of a matrix's weights.
	Apart func(Row) bool
}

// A suspect is a row that may be a sum.
type suspect struct {
	*claim
	Row
	standing Standing
	text     string // its label
	name     int    // the index in Totals.Names of the column that has the label, or -1
	fellow   string // the other name of a pair, unless that is empty or a label too
	corner   bool   // Both names of a pair are labels.
	counts   bool   // It says how many rows a name has, as Excel's "A Count" does.
	first    bool   // It is the first row.
}

// Settle runs the last two stages, which need all the rows: it finds the decimal marks, and skips the sums.
//
// A row is a sum if it has such a label and cannot be data, or else if it adds up. For that, some column must
// add up in every row that has its label, and at least once from several numbers.
func (t *Table) Settle(totals Totals) {
	suspects := t.scan(totals, false)
	columns := t.addUp(suspects, totals, t.numberColumns(suspects, totals))
	type kind struct {
		name int
		text string
	}
	type verdict struct {
		sums, several uint64
		rows          int
	}
	var used uint64 // the columns that have a role
	for i, column := range columns {
		used |= uint64(lex.Count(t.Uses(column))) << i
	}
	verdicts, corners := map[kind]verdict{}, map[string]bool{}
	for _, s := range suspects {
		v, known := verdicts[kind{s.name, s.text}]
		if !known {
			v.sums = math.MaxUint64
		}
		if s.corner {
			corners[s.text] = corners[s.text] || s.aboveOne
		} else {
			verdicts[kind{s.name, s.text}] = verdict{v.sums & s.sums, v.several | s.several, v.rows + 1}
		}
	}
	t.skipSums(suspects, func(s *suspect) bool {
		v := verdicts[kind{s.name, s.text}]
		switch {
		case s.standing == NoData:
			return s.label > noLabel || s.sums&used != 0 && (v.several&used != 0 || s.Cell(totals.Names[0]) == "")
		case s.counts:
			return s.sums != 0
		case s.fellow != "" || s.corner: // A set called "All" is likelier than an element, so it takes two rows to doubt it.
			return corners[s.text] || v.sums&v.several != 0 && (v.rows > 1 || s.name == 1 && v.sums&v.several&used != 0)
		case s.label == weakLabel && !s.first && len(totals.Names) == 1:
			return s.agrees() && s.several != 0
		}
		return s.sums&used != 0 && (v.several&used != 0 || len(totals.Names)+len(totals.Needed) == 1)
	})
}

// scan finds the decimal marks, and returns the suspects. With summaries, words such as "Mean" are labels too.
func (t *Table) scan(totals Totals, summaries bool) (suspects []*suspect) {
	marks, first := t.newMarkSniffer(), true
	needed := slices.Concat(totals.Names, totals.Needed)
	if t.Options.Skips != nil || len(needed) == 0 || t.cannotHoldSums(totals) {
		needed = nil
	}
	for w, err := range t.rows {
		if err != nil || needed == nil && marks.columns == nil {
			break
		}
		marks.see(w)
		suspected := needed != nil && needed[0] != 0 && SaysSum(w.Label())
		for i, column := range needed {
			cell := w.Cell(column)
			if i < len(totals.Names) {
				suspected = suspected || cell == "" && column >= 0 || SaysSum(cell) || strings.HasSuffix(cell, " Count") || summaries && statisticNamed(cell) != 0
			} else {
				suspected = suspected || lex.IsMissing(cell)
			}
		}
		if suspected {
			if s := t.suspect(w, totals, summaries); s != nil {
				s.first, suspects = first, append(suspects, s)
			}
		}
		first = false
	}
	marks.settle()
	return suspects
}

// cannotHoldSums spares a table of pairs the pass over its rows. Where all columns hold names, only a count
// of rows has a number to add up, and only a total that leaves part of a joined name empty is no data.
func (t *Table) cannotHoldSums(totals Totals) bool {
	if len(totals.Names) < 2 || len(t.Unused(1)) > 0 || slices.ContainsFunc(t.Roles, func(u Use) bool { return u.Role.Holds >= Numbers }) || strings.Contains(t.Text, " Count") {
		return false
	}
	return t.Width == len(totals.Names) || !slices.ContainsFunc([]string{"Tot", "tot", "TOT", "Sum", "sum", "SUM", "Ges", "ges", "GES"}, func(word string) bool { return strings.Contains(t.Text, word) })
}

// suspect returns nil for a row that is data after all.
func (t *Table) suspect(w Row, totals Totals, summaries bool) *suspect {
	s := &suspect{Row: w, standing: totals.Standing(w), name: -1}
	if SaysSum(w.Label()) {
		s.text = w.Label()
	}
	for i, column := range totals.Names {
		cell := w.Cell(column)
		counts := i == 0 && len(totals.Names) == 2 && strings.HasSuffix(cell, " Count")
		if counts || SaysSum(cell) || summaries && statisticNamed(cell) != 0 {
			s.corner = s.name >= 0 && s.text == cell && labelOf(cell) >= bareLabel
			s.text, s.name, s.counts = cell, i, counts
		}
	}
	if len(totals.Names) == 2 && s.name >= 0 && !s.counts && !SaysSum(w.Cell(totals.Names[1-s.name])) {
		s.fellow = w.Cell(totals.Names[1-s.name])
	}
	if s.standing == SureData || s.standing == MaybeData && s.text == "" {
		return nil
	}
	s.claim, s.Cells = newClaim(s.text, t.Measures), slices.Clone(w.Cells)
	return s
}

// numberColumns returns those in which a suspect has a number.
func (t *Table) numberColumns(suspects []*suspect, totals Totals) (columns []int) {
	const most = 16 // that have no role
	for column := range min(t.Width, 64) {
		role := t.RoleOf(column)
		if !slices.Contains(totals.Names, column) && (role == nil && len(columns) < most || role != nil && role.Holds >= Numbers) &&
			slices.ContainsFunc(suspects, func(s *suspect) bool { return lex.IsQuantity(s.Cell(column)) }) {
			columns = append(columns, column)
		}
	}
	return columns
}

// value reads a cell for adding up. It is NaN if there is no number. Among marks and counts, a mark is 0 or 1.
func (t *Table) value(w Row, column int) float64 {
	cell := w.Cell(column)
	if yes, ok := lex.Answer(cell); ok && t.Values != nil && !t.Measures {
		return float64(lex.Count(yes))
	} else if lex.IsMissing(cell) {
		return math.NaN()
	}
	x, err := t.Measure(w, column, "", new(Scale))
	if point, comma := lex.Readings(cell); err != nil && lex.IsAmbiguous(point, comma) { // A total is the likeliest to have thousands.
		x, err = lex.ParseNumber(strings.NewReplacer(".", "", ",", "").Replace(cell))
	}
	if err != nil {
		return math.NaN()
	}
	return x
}

// An adder adds up the columns of a table, row by row.
type adder struct {
	above, group []series               // The group is what came after the last sum.
	fellows      [2]map[string][]series // by the column and the name that they share
	rows         map[string]int         // of a name that is counted
}

// addUp holds each suspect's numbers in the columns against the other rows, and returns the columns.
func (t *Table) addUp(suspects []*suspect, totals Totals, columns []int) []int {
	if len(suspects) == 0 {
		return nil
	}
	a := adder{make([]series, len(columns)), make([]series, len(columns)), [2]map[string][]series{{}, {}}, map[string]int{}}
	for _, s := range suspects {
		if s.fellow != "" {
			a.fellows[1-s.name][s.fellow] = make([]series, len(columns))
		} else if s.counts {
			a.rows[strings.TrimSuffix(s.text, " Count")] = 0
		}
	}
	befores, left := make([][2][]series, 0, len(suspects)), suspects
	for w := range t.Look(All) {
		if len(left) == 0 || left[0].Line != w.Line {
			if totals.Apart == nil || !totals.Apart(w) {
				a.add(t, w, totals.Names, columns)
			}
			continue
		}
		s, trial := left[0], *left[0].claim
		left, befores = left[1:], append(befores, [2][]series{slices.Clone(a.above), slices.Clone(a.group)})
		t.holdRow(&trial, w, columns, a.above, a.group)
		if s.label == weakLabel && s.standing == MaybeData && !s.first && !trial.agrees() {
			a.add(t, w, totals.Names, columns) // It is a name, and the totals below have it.
		} else if trial.sums != 0 || s.label == plainLabel || s.standing == NoData {
			clear(a.group)
		}
	}
	for i, s := range suspects[:len(befores)] {
		switch {
		case s.counts:
			rows := a.rows[strings.TrimSuffix(s.text, " Count")]
			s.sums = uint64(lex.Count(rows > 0 && slices.Contains(s.Cells, strconv.Itoa(rows))))
		case s.fellow != "" && s.name == 1: // The last set's name may have been filled down to the grand total.
			t.holdRow(s.claim, s.Row, columns, befores[i][0], a.fellows[0][s.fellow])
		case s.fellow != "":
			t.holdRow(s.claim, s.Row, columns, a.fellows[1-s.name][s.fellow])
		default:
			t.holdRow(s.claim, s.Row, columns, befores[i][0], befores[i][1], a.above)
		}
	}
	return columns
}

func (a *adder) add(t *Table, w Row, names, columns []int) {
	var fellows [2][]series
	for i, column := range names {
		fellows[i] = a.fellows[i][w.Cell(column)]
	}
	for _, name := range [...]string{w.Cell(names[0]), "Grand"} {
		if _, counted := a.rows[name]; counted {
			a.rows[name]++
		}
	}
	for i, column := range columns {
		x := t.value(w, column)
		for _, sums := range [...][]series{a.above, a.group, fellows[0], fellows[1]} {
			if sums != nil {
				sums[i].add(x)
			}
		}
	}
}

// holdRow holds a row's numbers against the series of their columns. A total need not fill every cell.
func (t *Table) holdRow(c *claim, w Row, columns []int, of ...[]series) {
	for i, column := range columns {
		if cell := w.Cell(column); of[len(of)-1][i].count == 0 || lex.IsMissing(cell) && (c.label == plainLabel || t.Values == nil) {
			continue
		}
		var each []*series
		for _, sums := range of {
			each = append(each, &sums[i])
		}
		c.hold(i, t.value(w, column), each...)
	}
}

// skipSums skips the suspects that are sums. One that is plainly called so, and is none, gets a note.
func (t *Table) skipSums(suspects []*suspect, isSum func(*suspect) bool) {
	var kept fault.Tally
	var lines []int
	for _, s := range suspects {
		if isSum(s) {
			t.skip(Skip{s.Line, s.Line, Sum, cmp.Or(s.text, s.Label())})
		} else if s.label == plainLabel && s.numbers > 0 {
			kept.Add(s.Line, s.text)
			lines = append(lines, s.Line)
		}
	}
	const mostOffered = 10 // lines
	if note := t.NoteTally(kept, "%s does not add up, so it was read like the other rows"); !t.Beside && len(t.Skips)+len(lines) <= mostOffered {
		note.Use("to leave it out", option.SkipRows.Is(t.SkippedLines(lines...)))
	}
}
