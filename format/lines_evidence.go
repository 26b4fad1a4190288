package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/grasp/grasp/internal/input/table"
)

// recognizeLines takes text for sets only if its words look like names, and it has no other shape.
func recognizeLines(c *clues) finding {
	lines := slices.DeleteFunc(slices.Clone(c.lines), isComment)
	if c.isTable && len(c.rows[0].Cells) == 1 {
		return finding{evidence: possible, detail: "as a table it has only one column"}
	}
	if c.isTable || c.isMatrix || len(c.rows) == 0 && !c.named && c.tabular {
		return finding{evidence: possible}
	}
	if unlike := cmp.Or(unlikeNames(lines, c.named), c.unlikeSets(lines), c.unlikeExtension()); unlike != "" {
		return finding{evidence: possible, detail: unlike}
	}
	if c.named && holdsSettings(lines) {
		return finding{evidence: possible, detail: "it reads like settings, with a key and a value on each line"}
	}
	if c.named {
		return finding{evidence: strong}
	}
	return finding{evidence: likely}
}

var (
	// functionWords hold sentences together, in the commonest languages, and seldom name anything.
	functionWords = regexp.MustCompile(`(?i)^(the|and|of|to|is|are|was|for|with|that|this|not|you|we|it|in|on|have|please|` +
		`der|die|das|und|ist|nicht|mit|wir|sie|les|des|est|et|une|pour|nous|vous|que|los|las|por|para|con|het|een|van)$`)
	sentenceEnd  = regexp.MustCompile(`\pL{3}[.?!]["')]?\s*$|[。？！]`)
	symbolWord   = regexp.MustCompile(`^([=<>|{}*+~:/\\#-]+|.*[;{])$`)
	timestamp    = regexp.MustCompile(`^\W?(\d{4}[-/]\d\d[-/]\d\d[ T]|[A-Z][a-z]{2} +\d\d? )?\d\d:\d\d:\d\d\S* +\S|^(--- |=== )(RUN|PASS|FAIL)|\s(PASSED|FAILED)\b`)
	greeting     = regexp.MustCompile(`^(Dear|Hi|Hello|Hallo|Liebe[rs]?|Sehr geehrte[rs]?|Bonjour|Cher|Chère|Hola)( \pL[\pL.]*){1,3}[,!]?\s*$|^From: .*@`)
	setting      = regexp.MustCompile(`^\s*[\w.-]+[<>~]?=\S`)
	interval     = regexp.MustCompile(`^chr\w+\s+\d+\s+\d+(\s|$)`)
	sparseVector = regexp.MustCompile(`^[-+]?\d+( \d+:-?[\d.]+)+\s*$`)
	// printed is a line as R prints a vector or its structure, as go test prints a package, as
	// Python prints a list after other words, or a geometry in WKT.
	printed = regexp.MustCompile(`^\s*\[\[?\d+\]\]?( +\S.*)$|^(ok  |FAIL|\?   )\t|^(MULTI)?(POINT|LINESTRING|POLYGON) ?Z? ?\(|` +
		`^ ?\$ \S+ *: +(chr|num|int|Factor) |^[^:]*[^:\s] +[\[{]'|^[^:\s]+  +\[.*\]$|^Traceback \(most|^  File ".*", line \d`)
	plainWord = regexp.MustCompile(`^\p{Ll}+$`)
)

// unlikeNames says why the words of some lines are no names, or returns "".
func unlikeNames(lines []string, named bool) string {
	var words, joining, sentences, symbols, logged, settings, output, plain, intervals, vectors int
	distinct := map[string]bool{}
	for _, line := range lines {
		const enough = 500 // bytes of a line
		_, rest, _ := cutName(line[:min(len(line), enough)], false)
		fields := strings.Fields(quotedText.ReplaceAllString(unbracket(rest), "q"))
		for _, word := range fields {
			plain += count(plainWord.MatchString(word))
			if words++; functionWords.MatchString(word) {
				joining, distinct[strings.ToLower(word)] = joining+1, true
			}
		}
		sentences += count(sentenceEnd.MatchString(rest) && (len(fields) > 3 || strings.ContainsAny(rest, "。？！")))
		symbols += count(slices.ContainsFunc(fields, symbolWord.MatchString) && !strings.Contains(rest, "; ") && !strings.Contains(line, ": "))
		output += count(printed.MatchString(line))
		intervals += count(interval.MatchString(line))
		vectors += count(sparseVector.MatchString(line) && strings.Contains(line, "."))
		logged += count(timestamp.MatchString(line))
		settings += count(setting.MatchString(line) && len(fields) == 1 && rest == line)
	}
	switch n := len(lines); {
	case 8*joining > words && (len(distinct) > 3 && !named || sentences > 0), 2*sentences > n, n > 0 && greeting.MatchString(lines[0]):
		return "it reads like prose"
	case !named && (sentences > 0 || len(distinct) > 2) && 2*plain > words && startsWithCapital(lines[0]): // in any language
		return "it reads like prose"
	case 3*output > n:
		return "it reads like what a program prints"
	case 2*intervals > n:
		return "it reads like the intervals of a BED file"
	case 2*vectors > n:
		return "it reads like the features of a LIBSVM file"
	case 2*logged > n:
		return "it reads like a log"
	case 4*symbols > n || 2*settings > n:
		return `it has the signs of a program or a drawn table, where a set would be like "A: x y z"`
	}
	return ""
}

var (
	settingKey = regexp.MustCompile(`(?i)^\W*(\w+[ _-])?(name|version|title|author|date|description|license|package|depends|maintainer|url|host|port|user(name)?|` +
		`path|dir|file|input|output|type|mode|debug|verbose|timeout|seed|threads|level|subject|begin|end|radius|budget)$`)
	settingValue = regexp.MustCompile(`(?i)^["']?(true|false|null|localhost|v?\d+(\.\d+)+|\w+://\S+)["']?$`)
)

// holdsSettings reports whether named lines are keys with values: half of them have a usual
// key or a value such as true or 1.2, and unlike sets, no two have another word in common.
func holdsSettings(lines []string) bool {
	usual, seen := 0, map[string]bool{}
	for _, line := range lines {
		key, value, _ := cutName(line, true)
		if settingValue.MatchString(strings.TrimSpace(value)) {
			usual++
			continue
		}
		usual += count(settingKey.MatchString(key))
		for _, word := range appendWords(nil, value) {
			if seen[word] {
				return false
			}
			seen[word] = true
		}
	}
	return usual > 1 && 2*usual >= len(lines)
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
		if len(w.Cells) < 2 || seen[w.Cells[0]] > 1 || table.IsNumber(w.Cells[0]) {
			return false
		}
		for _, cell := range w.Cells[1:] {
			others, lone = others+count(cell != ""), lone+count(seen[cell] == 1)
		}
	}
	chance := 1.0 // that all the first words are lone ones, if the words were shuffled
	for i := range rows {
		chance *= float64(lone+1+i) / float64(others+1+i)
	}
	return len(rows) > 2 && chance < seldom
}

func startsWithCapital(line string) bool {
	first, _ := utf8.DecodeRuneInString(line)
	return unicode.IsUpper(first)
}

// unlikeExtension says so if the extension is that of another kind of text. YAML may hold lists in brackets.
func (c *clues) unlikeExtension() string {
	yaml := c.extension == ".yaml" || c.extension == ".yml"
	if yaml && !strings.Contains(c.Head(), ": [") || slices.Contains([]string{".log", ".md", ".rst", ".conf", ".gr", ".hgr", ".graph", ".grp", ".rnk", ".cls", ".gct"}, c.extension) && !c.named {
		return "its extension is " + c.extension
	}
	return ""
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// unlikeSets says why lines without names have another shape than sets, or returns "".
func (c *clues) unlikeSets(lines []string) string {
	if c.named || len(lines) < 2 {
		return ""
	}
	var rows []table.Row
	for _, line := range lines {
		rows = append(rows, table.Row{Cells: appendWords(nil, unbracket(line[:min(len(line), 2000)]))})
	}
	firsts := table.ColumnOf(rows, 0)
	switch {
	case c.startsWithCounts(rows[0].Cells):
		return "its first line seems to count the others, and is no set; if so, delete it"
	case len(rows) > 2 && table.Distinct(firsts) && !slices.ContainsFunc(firsts, table.IsNumber) &&
		!slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) < 2 || !table.All(w.Cells[1:], table.IsDigits) }):
		return "the first word of each line seems to be its name; if so, put a colon after it"
	case !hasEvenWidths(rows) && startsWithNames(rows):
		return "the first word of each line seems to be its name"
	case len(rows) > 2 && len(rows) < table.SampleLines && hasEvenWidths(rows) && len(rows[0].Cells) == 1 && table.Distinct(firsts) && !c.r.Transpose && c.r.Split == "" && !slices.ContainsFunc(firsts, hasListSign):
		return "each line has one word of its own, as in a list for --only or --include-from"
	case hasTypedColumns(rows) || hasEvenWidths(rows) && (hasFractions(rows) || hasZeroDiagonal(rows) || isNumbered(rows)):
		return "its words stand in columns, as in a table"
	}
	return ""
}

// startsWithCounts reports whether the first of lines of numbers counts the others, as in
// the formats of METIS and of many benchmarks. In a short file that may be chance.
func (c *clues) startsWithCounts(first []string) bool {
	const fewest = 8 // lines
	if len(first) > 3 || !table.All(first, table.IsDigits) {
		return false
	}
	others := -1
	for _, line := range c.Lines() {
		others += count(!isEdgeComment(line))
	}
	return others >= fewest && slices.Contains(first, strconv.Itoa(others))
}

func hasListSign(word string) bool { return strings.ContainsAny(word, ";|") }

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
		repeats = repeats || !table.Distinct(w.Cells[1:])
		overlap = overlap && table.All(w.Cells, func(cell string) bool { n, _ := strconv.Atoi(cell); return n <= 2*len(rows) })
	}
	return len(rows) >= fewest && repeats || len(rows) >= sure && len(rows) < table.SampleLines && !overlap
}

func hasEvenWidths(rows []table.Row) bool {
	return !slices.ContainsFunc(rows, func(w table.Row) bool { return len(w.Cells) != len(rows[0].Cells) })
}

// hasFractions reports whether some column holds only numbers, most of which are not whole.
func hasFractions(rows []table.Row) bool {
	for column := range min(len(rows[0].Cells), 100) {
		if cells := table.ColumnOf(rows, column); table.All(cells, table.IsNumber) && 2*len(slices.DeleteFunc(cells, table.IsDigits)) > len(rows) {
			return true
		}
	}
	return false
}

// hasTypedColumns reports whether rows of one width have a column of numbers below
// a word, or beside a column that has none.
func hasTypedColumns(rows []table.Row) bool {
	if len(rows) < 3 || len(rows[0].Cells) < 2 || !hasEvenWidths(rows) {
		return false
	}
	var numbers, words bool
	for column := range min(len(rows[0].Cells), 100) {
		cells := table.ColumnOf(rows[1:], column)
		numbers = numbers || table.All(cells, table.IsNumber)
		words = words || !slices.ContainsFunc(cells, table.IsNumber)
	}
	return numbers && (words || !slices.ContainsFunc(rows[0].Cells, table.IsNumber))
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// tuple is a list in round brackets, as Python and R write one.
var tuple = regexp.MustCompile(`^c?\([^()]*\)$`)

func hasBlank(name string) bool { return strings.Contains(name, " ") }

// findSeparator returns what parts the names if they may have blanks, as in "whole milk,eggs",
// or are written as a program's list. It returns "" if blanks and commas both do.
func findSeparator(d *table.Document, tight bool) string {
	var lists []string
	for _, line := range d.Sample() {
		if _, rest, _ := cutName(line, tight); !isComment(line) {
			lists = append(lists, strings.TrimSpace(quotedText.ReplaceAllString(rest, "\x00")))
		}
	}
	if table.All(lists, func(list string) bool {
		return strings.HasPrefix(list, "['") || strings.HasPrefix(list, "{'") || len(list) <= len("set()")
	}) &&
		slices.ContainsFunc(lists, func(list string) bool { return strings.Contains(list, "'") && len(list) > len("set()") }) {
		return ","
	}
	if tuples := len(slices.DeleteFunc(slices.Clone(lists), func(list string) bool { return !tuple.MatchString(list) })); 2*tuples > len(lists) &&
		slices.ContainsFunc(lists, func(list string) bool { return strings.Contains(list, ",") }) {
		return ","
	}
	for _, separator := range []string{"\t", ",", ";", "|"} {
		var with, without, most int
		var phrases, words bool
		for _, list := range lists {
			items := table.AppendList(nil, list, separator)
			if most = max(most, len(items)); len(items) < 2 {
				without += count(hasBlank(list))
				continue
			}
			if slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, "\x00") && strings.Trim(item, "\x00") != "" }) {
				return "" // Quotes within it hold the names that have blanks.
			}
			with++
			phrases = phrases || slices.ContainsFunc(items, func(item string) bool { return hasBlank(item) || separator != "," && strings.Contains(item, ",") })
			words = words || slices.ContainsFunc(items, func(item string) bool { return !table.All(appendWords(nil, item), table.IsNumber) })
		}
		if usual := separator == "\t" || separator == ","; with > without && (usual && words && (phrases || without > 0 || len(lists) == table.SampleLines) || !usual && !phrases && without == 0 && most > 2) {
			return separator
		}
	}
	return ""
}

// hasNames reports whether most lines start with a name and a colon.
func hasNames(d *table.Document) bool {
	lines := slices.DeleteFunc(d.Sample(), isComment)
	named := 0
	for _, line := range lines {
		if name, _, ok := cutName(line, false); ok && (line[0] == '"' || !strings.ContainsAny(name, "\t;")) {
			named++
		}
	}
	return !d.Workbook && (2*named > len(lines) || hasTightNames(d))
}

// hasManyWidths reports whether rows with commas have too many widths to be a table.
func hasManyWidths(delimiter byte, rows []table.Row) bool {
	widths := map[int]bool{}
	for _, w := range rows {
		widths[w.Width] = true
	}
	return delimiter == ',' && len(widths) > 2 && !slices.ContainsFunc(rows[0].Cells, isRoleName)
}

// hasTightNames reports whether the first lines are like "A:x y": each has one
// colon with a name of its own before it, and some have several elements.
func hasTightNames(d *table.Document) bool {
	names, several := map[string]bool{}, false
	for _, line := range d.Sample() {
		if isComment(line) {
			continue
		}
		name, rest, ok := cutName(line, true)
		if !ok || strings.Contains(rest, ":") || names[name] {
			return false
		}
		names[name] = true
		several = several || len(appendWords(nil, rest)) > 1
	}
	return several
}
