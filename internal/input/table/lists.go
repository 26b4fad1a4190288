package table

// This file is the detector of lists within cells.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/source"
)

// A Verdict says how sure it is that cells are lists.
type Verdict int

// The verdicts, from the least sure.
const (
	NoLists       Verdict = iota
	UnlikelyLists         // They are names, though a note should say so.
	PossibleLists         // The user must say.
	SureLists
)

// A ListGuess is what the cells of a column suggest.
type ListGuess struct {
	Verdict   Verdict
	Separator string
	Line      int // of the example
	Example   string
	Plain     bool // The notation or the header says so, and not only the items.
}

// GuessLists tells whether a column holds lists, by the first rows.
func (t *Table) GuessLists(column, key int) ListGuess {
	column = t.LastPart(column)
	sample := ListSample{Header: t.Header.Cell(column)}
	for w := range t.Look(SurveyRows) {
		sample.Add(w.Line, w.Cell(key), w.Cell(column))
	}
	return sample.Guess()
}

var numberList = lex.NewPattern(`^\d+(-\d+)?(([,;]) ?\d+(-\d+)?)*$`)

// GuessRanges is sure of lists if every cell is like "7", "1-3" or "1-3, 7", and some is
// more than a number. It is for a column of which the header says that it numbers lines.
func (t *Table) GuessRanges(column int) (guess ListGuess) {
	column, all := t.LastPart(column), true
	for w := range t.Look(SurveyRows) {
		cell := w.Cell(column)
		if !all || cell == "" || lex.IsDigits(cell) {
			continue
		}
		parts := numberList.FindStringSubmatch(cell)
		if all = parts != nil; all && guess.Separator == "" {
			guess = ListGuess{Verdict: SureLists, Separator: parts[3], Line: w.Line, Example: cell}
		}
	}
	if !all || guess.Verdict == NoLists {
		return ListGuess{}
	}
	guess.Separator = cmp.Or(guess.Separator, ",")
	return guess
}

// A ListSample is the first cells of a column, with the key on the row of each.
type ListSample struct {
	Header             string
	cells              []string
	lines              []int
	keys               map[string]bool
	size               int
	oneRowEach, plural bool
}

// Add takes a row, and reports whether there is room for more.
func (c *ListSample) Add(line int, key, cell string) (more bool) {
	if c.keys == nil {
		c.keys = map[string]bool{}
	}
	if more = c.size < 4*source.SampleBytes && len(c.cells) < SurveyRows; more && cell != "" && key != "" {
		c.cells, c.lines, c.size, c.keys[key] = append(c.cells, cell), append(c.lines, line), c.size+len(cell), true
	}
	return more
}

// Guess tells whether the cells are lists. The evidence is the notation, a header
// in the plural, items that recur, and above all that no key has two rows: a table
// of names alone would then have nothing to choose from.
func (c *ListSample) Guess() (best ListGuess) {
	header := lex.Fold(c.Header)
	c.oneRowEach = len(c.keys) == len(c.cells)
	c.plural = strings.HasSuffix(header, "s") && !strings.HasSuffix(header, "ss") || strings.HasSuffix(header, "list")
	if guess := c.guessNotation(); guess.Verdict != NoLists {
		guess.Plain = true
		return guess
	}
	for _, sep := range []string{"\n", ";", "|", ",", "、", "，", "；", "///", "/", "+", ":", " "} {
		if guess := c.guessSeparator(sep); guess.Verdict > best.Verdict {
			best = guess
		}
	}
	best.Plain = c.plural
	return best
}

// guessNotation looks for brackets. R writes a list of one without them.
func (c *ListSample) guessNotation() (guess ListGuess) {
	bracketed, program, lengths := 0, false, map[int]bool{}
	for i, cell := range c.cells {
		inner, ok := lex.Unwrap(cell)
		if !ok {
			continue
		}
		bracketed++
		quoted := strings.HasPrefix(inner, "'") || strings.HasPrefix(inner, `"`)
		program = program || strings.HasPrefix(cell, "c(")
		lengths[strings.Count(inner, ",")] = true
		if strings.Contains(inner, ",") && guess.Separator != "," {
			guess = ListGuess{Separator: ",", Line: c.lines[i], Example: cell}
		} else if guess.Separator == "" && (quoted || strings.Contains(inner, " ")) { // as NumPy prints an array
			guess = ListGuess{Separator: " ", Line: c.lines[i], Example: cell}
		}
	}
	switch tuples := len(lengths) == 1 && !c.plural; { // such as coordinates
	case guess.Separator == "" || !program && 2*bracketed <= len(c.cells):
	case program || !tuples || c.oneRowEach && guess.Example[0] != '(':
		guess.Verdict = SureLists
	case guess.Example[0] == '(' && !c.oneRowEach:
		guess.Verdict = UnlikelyLists
	default:
		guess.Verdict = PossibleLists
	}
	return guess
}

// itemFacts are what splitting some cells shows.
type itemFacts struct {
	fewest, most int  // items in a cell
	recur        bool // An item is in two different cells,
	moves        bool // at different places.
	alone        bool // All the items of some list are cells of their own too.
	phrases      bool // Some item has a blank.
	mixed        bool // Each list has both numbers and words, as an address has.
	paths        bool
}

var pathLike = lex.NewPattern(`^[/.~]|://|/[^/]*\.[A-Za-z]\w*(\W[^/]*)?$|^\d{1,4}/\d\d?/\d{2,4}\b`)

func (c *ListSample) facts(sep string) itemFacts {
	f := itemFacts{fewest: source.SampleBytes, mixed: true}
	whole, places, seen := map[string]bool{}, map[string]int{}, map[string]bool{}
	for _, cell := range c.cells {
		whole[cell] = true
	}
	var items []string
	for _, cell := range c.cells {
		if seen[cell] {
			continue
		}
		seen[cell], items = true, lex.AppendList(items[:0], cell, sep)
		f.fewest, f.most = min(f.fewest, len(items)), max(f.most, len(items))
		f.paths = f.paths || sep == "/" && pathLike.MatchString(cell)
		if len(items) > 1 {
			f.alone = f.alone || lex.All(items, func(item string) bool { return whole[item] })
			f.mixed = f.mixed && slices.ContainsFunc(items, lex.IsNumber) && !lex.All(items, lex.IsNumber)
		}
		for i, item := range items {
			if at, ok := places[item]; ok {
				f.recur, f.moves = true, f.moves || at != i
			}
			places[item], f.phrases = i, f.phrases || strings.Contains(item, " ")
		}
	}
	return f
}

func (c *ListSample) guessSeparator(sep string) ListGuess {
	at := slices.IndexFunc(c.cells, func(cell string) bool { return strings.Contains(cell, sep) })
	if at < 0 {
		return ListGuess{}
	}
	f := c.facts(sep)
	guess := ListGuess{Separator: sep, Line: c.lines[at], Example: c.cells[at]}
	when := func(holds bool, v Verdict) {
		if holds {
			guess.Verdict = max(guess.Verdict, v)
		}
	}
	strong, long, varied := sep == ";" || sep == "|" || sep == "\n", f.most > 2, f.fewest < f.most
	switch {
	case f.most < 2 || f.paths:
	case sep == "///": // as Affymetrix lists the genes of a probe
		when(strings.Contains(guess.Example, " /// "), PossibleLists)
	case sep == "+" || sep == ":": // These are mostly within names.
		when(c.oneRowEach && c.plural && long && varied && f.recur && !f.mixed, PossibleLists)
	case f.mixed && !strong && (sep == " " || f.phrases || !long):
		when(c.plural && sep == ",", UnlikelyLists)
	case !c.oneRowEach && (strong || sep == ","):
		when(strong || c.plural, UnlikelyLists)
		when(f.alone || f.moves && varied && !f.phrases && (c.plural || long), PossibleLists)
		when(c.plural && long && varied && f.recur && !f.phrases, SureLists)
	case !c.oneRowEach:
	case strong:
		guess.Verdict = UnlikelyLists
		when(sep != "\n", PossibleLists)
		when(c.plural || f.moves || long || varied && (f.recur || sep != "\n"), SureLists)
	case sep == " ":
		when(c.plural, UnlikelyLists)
		when(long && (f.moves || (f.recur || c.plural) && guess.Example == strings.ToUpper(guess.Example)), PossibleLists)
		when(c.plural && long && f.recur, SureLists)
	case sep == "/":
		guess.Verdict = UnlikelyLists
		when(long || varied || c.plural, PossibleLists)
		when(c.plural && f.recur || f.moves && long, SureLists)
	default:
		guess.Verdict = UnlikelyLists
		when(varied, PossibleLists)
		when(c.plural || f.alone || (f.moves || long || varied) && !f.phrases, SureLists)
	}
	return guess
}
