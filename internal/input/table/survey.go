package table

// This file tells a format what the columns hold.

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
)

// A Profile says what a column holds, and how that goes with the keys of a Survey.
type Profile struct {
	Column                  int
	Example                 string // its first cell that has a value
	Filled                  int    // cells that have a value
	Noes                    int    // of those, the words or numbers for no
	Constant                bool
	Counter                 bool // It counts the rows.
	numbers, whole, answers int  // of the values: with any unit, without a sign, for yes or no
	otherNumbers            bool // than 0 and 1
	// Varies has, for each key and then for the keys together, whether two rows of
	// one key differ in this column.
	Varies [3]bool
}

// mostly reports whether so many of the column's values are all but a few slips. If the
// column gets a role, reading it names those.
func (p Profile) mostly(values int) bool { return values > 2*(p.Filled-values) }

// IsNumeric reports whether the column's values are numbers.
func (p Profile) IsNumeric() bool { return p.mostly(p.numbers) }

// IsWhole reports whether they are whole numbers without a sign.
func (p Profile) IsWhole() bool { return p.whole == p.numbers && p.IsNumeric() }

// IsYesOrNo reports whether they say yes or no.
func (p Profile) IsYesOrNo() bool { return p.mostly(p.answers) && !p.otherNumbers }

// A Survey is what a table's first rows hold.
type Survey struct {
	Rows, Margins int
	Distinct      [3]int // cells under each key, and pairs of them
	Profiles      []Profile
}

// SurveyRows are enough to tell what a column holds, and few enough to take no time to speak of.
const SurveyRows = 20_000

// Survey profiles columns over the first rows. The keys are two columns, or -1.
// A row in which a key is empty says nothing of that key.
func (t *Table) Survey(rows int, columns []int, keys [2]int) Survey {
	s := Survey{Profiles: make([]Profile, len(columns))}
	for i, column := range columns {
		s.Profiles[i] = Profile{Column: column, Constant: true, Counter: true}
	}
	seed := maphash.MakeSeed()
	var places [3]map[[2]string]int // of each key's first row, in firsts
	var firsts []uint64             // the hashes of such rows' cells; 0 for no value
	for k := range places {
		places[k] = map[[2]string]int{}
	}
	for w := range t.Look(rows) {
		a, b := w.Cell(keys[0]), w.Cell(keys[1])
		if s.Rows++; a != "" && b != "" && max(labelOf(a), labelOf(b)) >= bareLabel { // It may be a margin.
			s.Margins++
			continue
		}
		for i := range s.Profiles {
			s.Profiles[i].count(w.Cell(columns[i]))
		}
		for k, key := range [3][2]string{{a, a}, {b, b}, {a, b}} {
			at, known := places[k][key]
			if key[0] == "" || key[1] == "" || !known && k == 2 && len(places[k]) >= SurveyRows {
				continue
			}
			if !known {
				at = len(firsts)
				places[k][key], firsts = at, lex.Extend(firsts, at+len(columns))
			}
			for i, column := range columns {
				if cell := w.Cell(column); !lex.IsMissing(cell) {
					hash := maphash.String(seed, cell)
					s.Profiles[i].Varies[k] = s.Profiles[i].Varies[k] || firsts[at+i] != 0 && firsts[at+i] != hash
					firsts[at+i] = hash
				}
			}
		}
	}
	for k := range places {
		s.Distinct[k] = len(places[k])
	}
	return s
}

func (p *Profile) count(cell string) {
	if lex.IsMissing(cell) {
		return
	}
	if p.Filled == 0 {
		p.Example = cell
	}
	p.Constant = p.Constant && cell == p.Example
	p.Counter = p.Counter && (p.Example == "0" && cell == strconv.Itoa(p.Filled) || p.Example == "1" && cell == strconv.Itoa(p.Filled+1))
	const enough = 100 // words, to know a column of them
	number := p.Filled-p.numbers < enough && lex.IsQuantity(cell)
	if number {
		p.numbers++
	}
	if lex.IsDigits(strings.TrimSuffix(cell, ".0")) {
		p.whole++
	}
	yes, ok := lex.Answer(cell)
	if p.otherNumbers = p.otherNumbers || number && !ok; ok {
		if p.answers++; !yes {
			p.Noes++
		}
	}
	p.Filled++
}

// MostSurveyed is how many columns a person would look through.
const MostSurveyed = 100

// Unused returns the first columns that have no role.
func (t *Table) Unused(most int) (columns []int) {
	for column := 0; column < t.Width && len(columns) < most; column++ {
		if !t.Uses(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// IsDistinct reports whether every row has a cell of its own in a column.
func (t *Table) IsDistinct(column int) bool {
	seen := map[string]bool{"": true}
	for w := range t.Look(All) {
		before := len(seen)
		if seen[w.Cell(column)] = true; len(seen) == before {
			return false
		}
	}
	return true
}

// HasFractions reports whether some column holds only numbers, most of which are not whole.
func HasFractions(rows []Row) bool {
	for column := range min(len(rows[0].Cells), MostSurveyed) {
		if cells := ColumnOf(rows, column); lex.All(cells, lex.IsNumber) && 2*len(slices.DeleteFunc(cells, lex.IsDigits)) > len(rows) {
			return true
		}
	}
	return false
}

// HasTypedColumns reports whether rows of one width have a column of numbers below
// a word, or beside a column that has none.
func HasTypedColumns(rows []Row) bool {
	if len(rows) < 3 || len(rows[0].Cells) < 2 || !HasEvenWidths(rows) {
		return false
	}
	var numbers, words bool
	for column := range min(len(rows[0].Cells), MostSurveyed) {
		cells := ColumnOf(rows[1:], column)
		numbers = numbers || lex.All(cells, lex.IsNumber)
		words = words || !slices.ContainsFunc(cells, lex.IsNumber)
	}
	return numbers && (words || !slices.ContainsFunc(rows[0].Cells, lex.IsNumber))
}
