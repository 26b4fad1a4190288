package lex

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// A Unit is one of time or of length, by its symbol. The empty Unit is not known.
type Unit string

// Clock is the unit of 7:36, which may be hours and minutes or minutes and seconds.
// It counts the smaller part, and compares only with itself.
const Clock Unit = "clock"

// units has the size of each unit in its base, and the other words for it.
var units = []struct {
	unit, base Unit
	size       float64
	words      string
}{
	{"ns", "s", 1e-9, "nanos nanoseconds"},
	{"us", "s", 1e-6, "µs μs micros microseconds"},
	{"ms", "s", 1e-3, "msec millis milliseconds"},
	{"s", "s", 1, "sec secs second seconds sek sekunden"},
	{"min", "s", 60, "mins minute minutes minuten"},
	{"h", "s", 3600, "hr hrs hour hours"},
	{"d", "s", 86400, "day days"},
	{"m", "m", 1, "meter meters metre metres"},
	{"km", "m", 1000, "kms kilometer kilometers kilometre kilometres"},
	{"ft", "m", 0.3048, "foot feet"},
	{"mi", "m", 1609.344, "mile miles"},
	{Clock, Clock, 1, ""},
}

// unitIndex finds a unit in units by any of its words.
var unitIndex = func() map[string]int {
	index := map[string]int{}
	for i, u := range units {
		for word := range strings.FieldsSeq(string(u.unit) + " " + u.words) {
			index[word] = i
		}
	}
	return index
}()

// Base returns "s" for a time and "m" for a length, and "" for what is no unit.
func (u Unit) Base() Unit {
	if i, ok := unitIndex[string(u)]; ok {
		return units[i].base
	}
	return ""
}

// Convert returns x in another unit, if both measure the same thing.
func Convert(x float64, from, to Unit) (converted float64, ok bool) {
	if from == to || from.Base() == "" || from.Base() != to.Base() {
		return x, from == to
	}
	return Round(x * units[unitIndex[string(from)]].size / units[unitIndex[string(to)]].size), true
}

// Round removes the noise of binary arithmetic, so that 0.1 and 0.2 make 0.3.
func Round(x float64) float64 {
	if x != float64(int64(x)) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	}
	return x
}

var wordBreak = NewPattern(`(\p{Ll}|\d)(\p{Lu})`)

// Words returns the words of a header such as "Total_TravelTime (min)", in lower case.
func Words(header string) []string {
	return strings.FieldsFunc(strings.ToLower(wordBreak.Regexp().ReplaceAllString(header, "$1 $2")), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

// HeaderUnit returns the unit that ends a header, as in "distance_km" or "Time (min)".
func HeaderUnit(header string) Unit {
	words := Words(header)
	if len(words) == 0 {
		return ""
	}
	last := words[len(words)-1]
	i, ok := unitIndex[last]
	// Alone, "m" or "min" is more often something else, and so are "day" and "US".
	if !ok || len(words) == 1 && len(last) < 4 && last != "km" || units[i].unit == "d" || last == "us" || units[i].unit == Clock {
		return ""
	}
	if units[i].unit == "m" && last == "m" && timeWords.MatchString(strings.ToLower(header)) {
		return "min"
	}
	return units[i].unit
}

var (
	timeWords    = NewPattern(`time|duration`)
	clockTime    = NewPattern(`^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d+))?$`)
	quantityPart = NewPattern(`^(\d[\d.,]*(?:e[-+]?\d+)?|\.\d+)[ \x{a0}]?(\pL+)\.?\s*`)
	errNoUnit    = errors.New("is not a number, or one with a unit such as 15min or 2km")
)

// ParseQuantity reads 2km, 0.012s, 1m30s, PT7M36S or 0:07:36. It leaves the digits
// before a unit to number. The unit is "" if the text is no such thing.
func ParseQuantity(text string, number func(string) (float64, error)) (x float64, unit Unit, err error) {
	if parts := clockTime.FindStringSubmatch(text); parts != nil {
		part := func(digits string) float64 { x, _ := strconv.ParseFloat(digits, 64); return x } // 0 if there are none
		x = float64(60*part(parts[2])) + part(parts[3])
		if parts[4] != "" {
			x = float64(86400*part(parts[1])) + float64(60*x) + part(parts[4])
		} else if parts[5] == "" {
			return x, Clock, nil
		}
		return Round(x + part("0."+parts[5])), "s", nil
	}
	rest, iso := strings.CutPrefix(strings.ToLower(text), "pt")
	for first := true; rest != "" || first; first = false {
		parts := quantityPart.FindStringSubmatch(rest)
		if parts == nil {
			return 0, "", errNoUnit
		}
		i, known := unitIndex[parts[2]]
		if rest = rest[len(parts[0]):]; parts[2] == "m" && (iso || !first || rest != "") {
			i = unitIndex["min"]
		}
		if !known || units[i].unit == Clock || !first && units[i].base != "s" {
			return 0, "", errNoUnit
		}
		n, err := number(parts[1])
		if err != nil || first && rest == "" {
			return n, units[i].unit, err
		}
		x += float64(n * units[i].size)
	}
	return Round(x), "s", nil
}

// IsQuantity reports whether a cell holds a number, with or without a unit.
func IsQuantity(cell string) bool {
	if IsNumber(cell) {
		return true
	}
	_, unit, _ := ParseQuantity(cell, func(string) (float64, error) { return 0, nil })
	return unit != ""
}

// IsMissing reports whether a cell is empty, or holds what programs write for no value.
func IsMissing(cell string) bool {
	if cell != "" && '0' <= cell[0] && cell[0] <= '9' || len(cell) > len("(zero_results)") {
		return false
	}
	switch strings.ToLower(strings.Trim(cell, "<>()")) {
	case "", "-", "--", "–", "—", ".", "na", "n/a", "#n/a", "#nv", "n.a.", "nan", "-nan", "nat", "null", "nil", "none", `\n`, "missing",
		"inf", "+inf", "infinity", "+infinity", "∞", "no route", "noroute", "unreachable", "zero_results":
		return true
	}
	return false
}
