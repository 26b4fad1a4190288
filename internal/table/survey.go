package table

import (
	"errors"
	"hash/maphash"
	"strconv"
)

// A Profile says what a column holds, and how that goes with the keys of a Survey.
type Profile struct {
	Column  int
	Example string // its first cell that has a value
	// The cells that have a value, and those of them that are numbers (with any unit),
	// whole numbers without a sign, words or numbers for yes and no, and for no.
	Filled, Numbers, Whole, Answers, Noes int
	Constant                              bool
	Counter                               bool // It counts the rows.
	// Varies has, for each key and then for the keys together, whether two rows of
	// one key differ in this column.
	Varies [3]bool
}

// IsNumeric reports whether all the column's values are numbers.
func (p Profile) IsNumeric() bool { return p.Filled > 0 && p.Numbers == p.Filled }

// IsYesOrNo reports whether all the column's values say yes or no.
func (p Profile) IsYesOrNo() bool { return p.Filled > 0 && p.Answers == p.Filled }

// A Survey is what a table's first rows hold.
type Survey struct {
	Rows     int
	Distinct [3]int // cells under each key, and pairs of them
	Profiles []Profile
}

// SurveyRows are enough to tell what a column holds, and few enough to take no time to speak of.
const SurveyRows = 20_000

var errEnough = errors.New("enough rows")

// First calls see with the first rows of data. It leaves faults to [Table.Each].
func (t *Table) First(rows int, see func(Row)) {
	_ = t.Each(func(w Row) error {
		if rows--; rows < 0 {
			return errEnough
		}
		see(w)
		return nil
	})
}

// Unused returns the columns that have no role. It returns no more than a person would look through.
func (t *Table) Unused() (columns []int) {
	const most = 100
	for column := 0; column < t.width && len(columns) < most; column++ {
		if !t.Uses(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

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
	t.First(rows, func(w Row) {
		s.Rows++
		a, b := w.Cell(keys[0]), w.Cell(keys[1])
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
				places[k][key], firsts = at, Extend(firsts, at+len(columns))
			}
			for i, column := range columns {
				if cell := w.Cell(column); cell != "" {
					hash := maphash.String(seed, cell)
					s.Profiles[i].Varies[k] = s.Profiles[i].Varies[k] || firsts[at+i] != 0 && firsts[at+i] != hash
					firsts[at+i] = hash
				}
			}
		}
	})
	for k := range places {
		s.Distinct[k] = len(places[k])
	}
	return s
}

func (p *Profile) count(cell string) {
	if IsMissing(cell) {
		return
	}
	if p.Filled == 0 {
		p.Example = cell
	}
	p.Constant = p.Constant && cell == p.Example
	p.Counter = p.Counter && (p.Example == "0" && cell == strconv.Itoa(p.Filled) || p.Example == "1" && cell == strconv.Itoa(p.Filled+1))
	if p.Numbers == p.Filled && IsQuantity(cell) {
		p.Numbers++
	}
	if IsDigits(cell) {
		p.Whole++
	}
	if yes, ok := answer(cell); ok {
		if p.Answers++; !yes {
			p.Noes++
		}
	}
	p.Filled++
}
