package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// AppendList appends the items of a cell, which sep parts; a blank stands for any
// white space. The list may be written as Python, R, JSON or PostgreSQL write one.
func AppendList(items []string, cell, sep string) []string {
	inner, bracketed := unwrap(cell)
	for rest := inner; ; {
		if rest = strings.TrimSpace(rest); rest == "" {
			return items
		}
		item, after, quoted := cutLiteral(rest, bracketed)
		if next := strings.TrimSpace(after); quoted && (next == "" || sep == " " || strings.HasPrefix(next, sep)) {
			rest = strings.TrimPrefix(next, sep)
		} else if sep != " " {
			item, rest, _ = strings.Cut(rest, sep)
		} else if at := strings.IndexAny(rest, " \t\n"); at >= 0 {
			item, rest = rest[:at], rest[at:]
		} else {
			item, rest = rest, ""
		}
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
}

// AppendRange appends the numbers of a range such as 2:4 or 2-4, if the text is one with that sign.
func AppendRange(items []string, text, sign string) (_ []string, ok bool) {
	const longest = 1 << 16
	first, last, _ := strings.Cut(text, sign)
	if !IsDigits(first) || !IsDigits(last) {
		return items, false
	}
	from, _ := strconv.Atoi(first) // Too large a number is the largest.
	to, _ := strconv.Atoi(last)
	if to <= from || to-from > longest {
		return items, false
	}
	for i := range to - from + 1 {
		items = append(items, strconv.Itoa(from+i))
	}
	return items, true
}

var listOpeners = [][2]string{
	{"[", "]"}, {"{", "}"}, {"(", ")"}, {"c(", ")"}, {"list(", ")"}, {"frozenset({", "})"},
	{"dict_keys([", "])"}, {"array([", "])"}, {"array([", "], dtype=object)"}, {"Index([", "], dtype='object')"},
}

// unwrap removes the brackets around a list.
func unwrap(cell string) (inner string, ok bool) {
	if !strings.HasSuffix(cell, ")") && !strings.HasSuffix(cell, "]") && !strings.HasSuffix(cell, "}") {
		return cell, false
	}
	switch cell {
	case "set()", "frozenset()", "character(0)", "integer(0)", "numeric(0)":
		return "", true
	}
	for _, pair := range listOpeners {
		if inner, ok = strings.CutPrefix(cell, pair[0]); ok && strings.HasSuffix(inner, pair[1]) {
			inner = inner[:len(inner)-len(pair[1])]
			// "(a), (b)" is a list of two, and has no brackets of its own.
			if end := strings.Index(inner, pair[1]); end < 0 || strings.ContainsAny(inner[:end], `'"`+pair[0][len(pair[0])-1:]) {
				return inner, true
			}
		}
	}
	return cell, false
}

// numpyScalar matches what NumPy 2 puts around each item, as in np.int64(7).
var numpyScalar = regexp.MustCompile(`^np\.\w+\((?:'([^']*)'|([^)]*))\)`)

// cutLiteral splits s after the string in quotes that it starts with. Single quotes
// and backslashes count only in a program's notation.
func cutLiteral(s string, program bool) (text, rest string, ok bool) {
	if !program {
		return CutQuoted(s)
	}
	if parts := numpyScalar.FindStringSubmatch(s); parts != nil {
		return parts[1] + parts[2], s[len(parts[0]):], true
	}
	if i := strings.IndexByte("([", s[0]); i >= 0 { // a tuple, such as a cell of a grid
		end := strings.IndexByte(s, ")]"[i]) + 1
		return s[:end], s[end:], end > 0
	}
	if s[0] != '"' && s[0] != '\'' {
		return "", s, false
	}
	var b strings.Builder
	for i := 1; i < len(s); i++ {
		if s[i] == s[0] {
			return b.String(), s[i+1:], true
		}
		if s[i] == '\\' && i+1 < len(s) && strings.IndexByte(`\'"`, s[i+1]) >= 0 {
			i++
		}
		b.WriteByte(s[i])
	}
	return "", s, false
}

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
	Ranges    bool // It is in R's notation, where 2:4 is a list too.
	Plain     bool // The notation or the header says so, and not only the items.
}

// GuessLists tells whether a column holds lists, by the first rows.
func (t *Table) GuessLists(column, key int) ListGuess {
	column = t.LastPart(column)
	sample := ListSample{Header: t.Header.Cell(column)}
	t.First(SurveyRows, func(w Row) { sample.Add(w.Line, w.Cell(key), w.Cell(column)) })
	return sample.Guess()
}

var numberList = regexp.MustCompile(`^\d+(-\d+)?(([,;]) ?\d+(-\d+)?)*$`)

// GuessRanges is sure of lists if every cell is like "7", "1-3" or "1-3, 7", and some is
// more than a number. It is for a column of which the header says that it numbers lines.
func (t *Table) GuessRanges(column int) (guess ListGuess) {
	column, all := t.LastPart(column), true
	t.First(SurveyRows, func(w Row) {
		cell := w.Cell(column)
		if !all || cell == "" || IsDigits(cell) {
			return
		}
		parts := numberList.FindStringSubmatch(cell)
		if all = parts != nil; all && guess.Separator == "" {
			guess = ListGuess{Verdict: SureLists, Separator: parts[3], Line: w.Line, Example: cell}
		}
	})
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
	if more = c.size < 4*sampleBytes && len(c.cells) < SurveyRows; more && cell != "" && key != "" {
		c.cells, c.lines, c.size, c.keys[key] = append(c.cells, cell), append(c.lines, line), c.size+len(cell), true
	}
	return more
}

// Guess tells whether the cells are lists. The evidence is the notation, a header
// in the plural, items that recur, and above all that no key has two rows: a table
// of names alone would then have nothing to choose from.
func (c *ListSample) Guess() (best ListGuess) {
	header := Fold(c.Header)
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
		inner, ok := unwrap(cell)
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
	guess.Ranges = program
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

var pathLike = regexp.MustCompile(`^[/.~]|://|/[^/]*\.[A-Za-z]\w*(\W[^/]*)?$|^\d{1,4}/\d\d?/\d{2,4}\b`)

func (c *ListSample) facts(sep string) itemFacts {
	f := itemFacts{fewest: sampleBytes, mixed: true}
	whole, places, seen := map[string]bool{}, map[string]int{}, map[string]bool{}
	for _, cell := range c.cells {
		whole[cell] = true
	}
	var items []string
	for _, cell := range c.cells {
		if seen[cell] {
			continue
		}
		seen[cell], items = true, AppendList(items[:0], cell, sep)
		f.fewest, f.most = min(f.fewest, len(items)), max(f.most, len(items))
		f.paths = f.paths || sep == "/" && pathLike.MatchString(cell)
		if len(items) > 1 {
			f.alone = f.alone || All(items, func(item string) bool { return whole[item] })
			f.mixed = f.mixed && slices.ContainsFunc(items, IsNumber) && !All(items, IsNumber)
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
