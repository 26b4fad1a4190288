package detect

// This file has the rule for what the format lines is. Any text can be split into words, so the rule is strict,
// and it knows no other kind of text by name: what does not pass it gets the question.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/grasp/grasp/internal/input/fault"
	"github.com/grasp/grasp/internal/input/lex"
	"github.com/grasp/grasp/internal/input/option"
	"github.com/grasp/grasp/internal/input/sets"
	"github.com/grasp/grasp/internal/input/source"
	"github.com/grasp/grasp/internal/input/table"
)

// recognizeLines takes text for sets if its words are names, and their places mean nothing.
func recognizeLines(c *clues) finding {
	if c.isTable && len(c.rows[0].Cells) == 1 {
		return finding{evidence: possible, detail: fault.Phrasef("as a table it has only one column")}
	} else if c.isTable || c.isMatrix || len(c.rows) == 0 && !c.named && c.tabular {
		return finding{evidence: possible}
	}
	const enough = 2000 // bytes of a line
	var rows []table.Row
	sentences := 0
	unlike, tight := 0, c.named && sets.HasTightNames(c.File) // lines
	for _, line := range slices.DeleteFunc(slices.Clone(c.lines), lex.IsComment) {
		line = line[:min(len(line), enough)]
		_, list, _ := sets.CutName(line, tight)
		rows = append(rows, table.Row{Cells: lex.AppendWords(nil, sets.Unbracket(list))})
		name, list := unquoted(line[:len(line)-min(len(list), len(line))]), unquoted(sets.Unbracket(list))
		isSentence := sentence.MatchString(list)
		// After a name, a colon and a blank, signs may be names too.
		unlike += lex.Count(isSentence && !c.named || startsWithSign(name) || strings.Contains(name, "\t") || (!c.named || tight && !strings.Contains(line, ": ")) && program.MatchString(list) && !commaList.MatchString(list))
		sentences += lex.Count(isSentence)
	}
	why := c.unlikeSets(rows)
	if 4*unlike > len(rows) || 2*sentences > len(rows) || sentences > 0 && !c.named && len(rows[0].Cells) > 0 && kindOf(rows[0].Cells[0]) == capitalized && mostlyLowerCase(rows) {
		why = fault.Phrasef(`it has words that are no names, where a set would be like "A: x y z"`)
	}
	switch {
	case why.Format != "":
		return finding{evidence: possible, detail: why}
	case c.named:
		return finding{evidence: strong}
	}
	return finding{evidence: likely}
}

var (
	quoted = lex.NewPattern(`"[^"]*"|'[^']*'`)
	// A sentence ends in a stop, and a program has words of signs alone, assignments, and brackets that stay open.
	sentence = lex.NewPattern(`\s.*\s.*\s.*\pL{3}[.?!]["')]?\s*$|[。？！]`)
	program  = lex.NewPattern(`(^|\s)([=<>|*+~:/\\#$@%!{}\[\]-]+|\S*[;{])(\s*$|\s[^;]*$)|^\s*[\w.-]+[<>~]?=\S+\s*$|^\s*\[\[?\d+\]\]? |\S\s+[\[{]`)
	// In a list with bare commas, a name may be a phrase with signs.
	commaList = lex.NewPattern(`^[^=;{]*\pL,\pL[^=;{]*$`)
	// noName is a value that settings have, and sets hardly.
	noName = lex.NewPattern(`(?i)^(true|false|null|v?\d+(\.\d+)+|\w+://\S+)$`)
)

// startsWithSign reports whether a name has several words, of which the first is only signs.
func startsWithSign(name string) bool {
	words := strings.Fields(name)
	return len(words) > 1 && program.MatchString(words[0])
}

func unquoted(text string) string { return quoted.Regexp().ReplaceAllString(text, "q") }

func mostlyLowerCase(rows []table.Row) bool {
	balance := 0
	for _, w := range rows {
		for _, word := range w.Cells {
			balance += 2*lex.Count(kindOf(word) == lowerCase) - 1
		}
	}
	return balance > 0
}

// A wordKind is the first letter of a word, or what it has in place of one.
type wordKind int

const (
	number wordKind = iota
	lowerCase
	capitalized
	capitals
	otherWord
	wordKinds
)

func kindOf(word string) wordKind {
	switch first, _ := utf8.DecodeRuneInString(word); {
	case lex.IsNumber(word):
		return number
	case unicode.IsLower(first):
		return lowerCase
	case unicode.IsUpper(first) && word == strings.ToUpper(word):
		return capitals
	case unicode.IsUpper(first):
		return capitalized
	}
	return otherWord
}

// unlikeSets says why lists of words have another shape than sets, or returns nothing.
func (c *clues) unlikeSets(rows []table.Row) fault.Phrase {
	firsts, single := table.ColumnOf(rows, 0), slices.DeleteFunc(slices.Clone(rows), func(w table.Row) bool { return len(w.Cells) != 1 })
	even, why := table.HasEvenWidths(rows), ""
	switch {
	case len(rows) == 0:
	case c.named:
		if values := table.ColumnOf(single, 0); 2*len(single) > len(rows) && !sharesWords(rows) && slices.ContainsFunc(values, noName.MatchString) && len(rows) > 1 {
			why = "it reads like settings, with a key and a value on each line"
		}
	case slices.Contains(strings.Fields(otherExtensions), c.extension):
		why = "its extension is " + c.extension
	case len(rows) > 1 && c.startsWithCounts(rows[0].Cells):
		why = "its first line seems to count the others, and is no set; if so, delete it"
	case table.HasTypedColumns(rows) || len(rows) > 1 && even && (table.HasFractions(rows) || hasZeroDiagonal(rows) || isNumbered(rows)):
		why = "its words stand in columns, as in a table"
	case firstWordsDiffer(rows) || !even && startsWithNames(rows):
		why = "the first word of a line is unlike the others, as in a sentence or a record; if it is the set's name, put a colon after it"
	case len(rows) > 2 && len(rows) < source.SampleLines && len(single) == len(rows) && lex.Distinct(firsts) && !c.d.Transpose && c.d.Split == "" && !strings.ContainsAny(strings.Join(firsts, ""), ";|"):
		return fault.Phrasef("each line has one word of its own, as in a list for %s or %s", option.Only, option.IncludeFrom)
	}
	if why == "" {
		return fault.Phrase{}
	}
	return fault.Phrasef("%s", why)
}

// otherExtensions are those of text that may look like sets without names, and is none.
const otherExtensions = ".log .md .rst .conf .ini .toml .yaml .yml .gr .hgr .graph .metis .sif .grp .rnk .cls .gct .bed .fasta .fa .py .r .go .js .sh .sql"

// sharesWords reports whether two lists have a name in common. Yes and no are no names.
func sharesWords(rows []table.Row) bool {
	holder := map[string]int{}
	for i, w := range rows {
		for _, word := range w.Cells {
			if first, seen := holder[word]; seen && first != i && (lex.IsNumber(word) || len(word) == 1 || !lex.IsMark(word)) {
				return true
			}
			holder[word] = i
		}
	}
	return false
}

// firstWordsDiffer reports whether half the lines start with a kind of word that is rare elsewhere. In a set, the order means nothing.
func firstWordsDiffer(rows []table.Row) bool {
	const rare, fewest = 3, 3         // one in so many; other words
	const many, sentenceWords = 20, 5 // lines; words after the first
	var first, other [wordKinds]int
	lines, others := 0, 0
	for _, w := range rows {
		if len(w.Cells) > 1 {
			lines, others = lines+1, others+len(w.Cells)-1
			first[kindOf(w.Cells[0])]++
			for _, word := range w.Cells[1:] {
				other[kindOf(word)]++
			}
		}
	}
	for kind := range wordKinds {
		if others < fewest || 2*first[kind] < lines || rare*other[kind] > others {
			continue
		}
		// Chance explains a kind that starts just a few lines. Capitals start sentences, which unlike sets share few words.
		nearlyAll := first[kind] == lines || lines >= many && 10*first[kind] >= 9*lines
		if kind == capitalized && (lines > 1 || others >= sentenceWords) && !sharesWords(rows) || kind != capitalized && lines > 1 && (nearlyAll || other[kind] == 0 && first[kind] > 2) {
			return true
		}
	}
	return false
}

// startsWithNames reports whether the first words of rows are names of sets. They are if each is found
// nowhere else, while so many of the other words recur that this is hardly chance.
func startsWithNames(rows []table.Row) bool {
	const seldom = 0.02 // as a chance; a wrong guess only makes grasp ask
	seen := map[string]int{}
	var others, lone int
	for _, w := range rows {
		for _, cell := range w.Cells {
			seen[cell]++
		}
	}
	for _, w := range rows {
		if len(w.Cells) < 2 || seen[w.Cells[0]] > 1 || lex.IsNumber(w.Cells[0]) {
			return false
		}
		for _, cell := range w.Cells[1:] {
			others, lone = others+lex.Count(cell != ""), lone+lex.Count(seen[cell] == 1)
		}
	}
	chance := 1.0 // that all the first words are lone ones, if the words were shuffled
	for i := range rows {
		chance *= float64(lone+1+i) / float64(others+1+i)
	}
	return len(rows) > 2 && chance < seldom
}

// startsWithCounts reports whether the first of lines of numbers counts the others, as in
// the formats of METIS and of many benchmarks. In a short file that may be chance.
func (c *clues) startsWithCounts(first []string) bool {
	const fewest = 8 // lines
	if len(first) > 3 || !lex.All(first, lex.IsDigits) {
		return false
	}
	others := -1
	for _, line := range c.Lines() {
		others += lex.Count(!sets.IsEdgeComment(line))
	}
	return others >= fewest && slices.Contains(first, strconv.Itoa(others))
}

// hasZeroDiagonal reports whether rows of one width start a square of distances.
func hasZeroDiagonal(rows []table.Row) bool {
	for i, w := range rows {
		if w.Cell(i) != "0" {
			return false
		}
	}
	return len(rows) > 2
}

// isNumbered reports whether rows start with their own numbers, as places with coordinates
// do. So may lists of neighbours, but they name other rows, and none twice.
func isNumbered(rows []table.Row) bool {
	const fewest, sure = 3, 20 // rows
	start, _ := strconv.Atoi(rows[0].Cell(0))
	repeats, overlap := false, true
	for i, w := range rows {
		if w.Cell(0) != strconv.Itoa(start+i) || start > 1 || len(w.Cells) < 3 {
			return false
		}
		repeats = repeats || !lex.Distinct(w.Cells[1:])
		overlap = overlap && lex.All(w.Cells, func(cell string) bool { n, _ := strconv.Atoi(cell); return n <= 2*len(rows) })
	}
	return len(rows) >= fewest && repeats || len(rows) >= sure && len(rows) < source.SampleLines && !overlap
}

// hasNames reports whether most lines start with a name and a colon.
func hasNames(f *source.File) bool {
	lines := slices.DeleteFunc(f.Sample(), lex.IsComment)
	named := 0
	for _, line := range lines {
		if name, _, ok := sets.CutName(line, false); ok && (line[0] == '"' || !strings.ContainsAny(name, "\t;")) {
			named++
		}
	}
	return !f.HasCells() && (2*named > len(lines) || sets.HasTightNames(f))
}
