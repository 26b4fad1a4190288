package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/grasp/grasp/internal/output/words"
	"github.com/grasp/grasp/problem"
)

// Words are what a page calls things. A noun is in the plural, such as "clinics", or
// has both forms, such as "child/children". An empty one is taken from the input's
// headers, or else is a general word.
type Words struct {
	Site   string // the sets
	Place  string // the elements
	Weight string // what the weights count, such as "people"
	Cost   string // the unit of the costs, such as "euros"
	Unit   string // of distances, if the input does not say, such as "minutes"
}

// A noun has its singular and its plural.
type noun struct{ one, many string }

func nounOf(word string) noun {
	if one, many, ok := strings.Cut(word, "/"); ok {
		return noun{one, many}
	}
	for _, ending := range [][2]string{{"people", "person"}, {"ies", "y"}, {"sses", "ss"}, {"ches", "ch"}, {"shes", "sh"}, {"xes", "x"}, {"ss", "ss"}, {"s", ""}} {
		if stem, ok := strings.CutSuffix(word, ending[0]); ok {
			return noun{stem + ending[1], word}
		}
	}
	return noun{word, word}
}

// count returns "1 clinic" or "1,200 clinics".
func (n noun) count(x float64) string {
	if x == 1 {
		return "1 " + n.one
	}
	return words.Grouped(x) + " " + n.many
}

// A vocabulary is the words of a page, with none left empty but those for units.
type vocabulary struct {
	site, place noun
	weight      noun   // empty if the weights count nothing that has a name
	measure     string // what the weights then are, such as "demand"
	verb        noun   // "reaches" and "reach"
	done        string // "reached"
	cost, unit  string
}

func (in Instance) vocabulary() vocabulary {
	in.Words = in.suiteWords()
	v := vocabulary{verb: noun{"covers", "cover"}, done: "covered", cost: in.Words.Cost}
	site, place := "sets", "elements"
	if in.hasDistances() || in.Geometry != nil {
		site, place, v.verb, v.done = "sites", "places", noun{"reaches", "reach"}, "reached"
	}
	v.site = nounOf(cmp.Or(in.Words.Site, plural(headerWord(in.Headers["set"])), site))
	v.place = nounOf(cmp.Or(in.Words.Place, plural(headerWord(in.Headers["element"])), place))
	v.measure, v.unit = cmp.Or(headerWord(in.Headers["weight"]), "weight"), cmp.Or(in.unit(), in.Words.Unit)
	switch {
	case in.Words.Weight != "":
		v.weight = nounOf(in.Words.Weight)
	case peopleHeader.MatchString(v.measure):
		v.weight = nounOf("people")
	case plural(v.measure) == v.measure && v.measure != "weights":
		v.weight = nounOf(v.measure)
	case weighsOneEach(in.Problem):
		v.weight = v.place
	}
	return v
}

func weighsOneEach(p *problem.Problem) bool {
	for e := range p.Elements() {
		if p.WeightScale().Float(p.Weight(e)) != 1 {
			return false
		}
	}
	return true
}

var (
	headerParts  = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	peopleHeader = regexp.MustCompile(`^(tot)?(pop|population|people|persons|einwohner)$`)
	// fillers say how a column names things, or which end of a route it is, and not what they are.
	fillers = strings.Fields(`id ids fid gid oid objectid geoid uid uuid name names code key no nr num number label index idx row col column var
		the of total tot sum count value val origin orig destination dest from to source src target start end vid input entry node set element item`)
)

// headerWord returns the noun in a header, such as "clinic" in "ClinicID", or "" if
// there is not just one.
func headerWord(header string) string {
	parts := headerParts.FindAllString(header, -1)
	for i := range parts {
		parts[i] = strings.ToLower(parts[i])
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return len(part) < 3 || slices.Contains(fillers, part) })
	if len(parts) != 1 {
		return ""
	}
	return parts[0]
}

// plural leaves a word that is in the plural already.
func plural(word string) string {
	ends := func(endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(word, ending) })
	}
	switch {
	case word == "demand":
		return "demand points"
	case ends("ss", "us", "ch", "sh", "x"):
		return word + "es"
	case word == "" || ends("s"):
		return word
	case ends("y") && !ends("ay", "ey", "oy"):
		return word[:len(word)-1] + "ies"
	}
	return word + "s"
}

// amount returns "66,657 people", or "a total demand of 66,657".
func (v vocabulary) amount(weight float64) string {
	if v.weight == (noun{}) {
		return fmt.Sprintf("a total %s of %s", v.measure, words.Grouped(weight))
	}
	return v.weight.count(weight)
}

// weights returns "people", or "demand".
func (v vocabulary) weights() string { return cmp.Or(v.weight.many, v.measure) }

func (v vocabulary) money(cost float64) string {
	return strings.TrimSpace(words.Grouped(cost) + " " + v.cost)
}

// distance writes a length or a time in full, with its unit.
func (v vocabulary) distance(length float64) string {
	unit := v.unit
	if unit == "m" && length >= 1000 {
		length, unit = significant(length/1000, 12), "km"
	}
	return strings.TrimSpace(words.Grouped(length) + " " + unit)
}

// roughDigits are those of a distance that was measured.
const roughDigits = 3

// roughly writes a measured distance.
func (v vocabulary) roughly(length float64) string {
	return v.distance(significant(length, roughDigits))
}

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // It is a valid number.
	return x
}

// capital starts a text with a capital letter.
func capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}
