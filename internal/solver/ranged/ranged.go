// Package ranged reads the ranges in a strategy's spec, as in "bigstep:p=1..4,alpha=0..0.5".
package ranged

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Spec is the text of a spec, with a gap for each range.
type Spec struct {
	Text   string
	Ranges []Range
}

// A Range is the value of one parameter.
type Range struct {
	Key       string
	Low, High float64
	Whole     bool // it holds whole numbers only; at first, that is whether its ends are written so

	key, start, end int // places in the text: of the key, and of the value
}

const (
	number = `-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE]-?\d+)?`
	// largest keeps every whole number of a range exact.
	largest = 1e15
)

var pattern = regexp.MustCompile(`([\pL\pN_.-]+)\s*=\s*((` + number + `)\.\.(` + number + `))\s*(?:[,+)]|$)`)

// Parse finds the ranges of a spec.
func Parse(text string) (Spec, error) {
	s := Spec{Text: text}
	for _, at := range pattern.FindAllStringSubmatchIndex(text, -1) {
		r := Range{Key: text[at[2]:at[3]], key: at[2], start: at[4], end: at[5]}
		low, high := text[at[6]:at[7]], text[at[8]:at[9]]
		r.Low, _ = strconv.ParseFloat(low, 64) // One that is too large is infinite.
		r.High, _ = strconv.ParseFloat(high, 64)
		r.Whole = !strings.Contains(low+high, ".") && r.Low == math.Trunc(r.Low) && r.High == math.Trunc(r.High)
		switch {
		case r.Low > r.High:
			return s, fmt.Errorf("the range %s runs backwards; write %s=%s..%s", text[r.key:r.end], r.Key, high, low)
		case max(-r.Low, r.High) > largest:
			return s, fmt.Errorf("the range %s is too large", text[r.key:r.end])
		}
		s.Ranges = append(s.Ranges, r)
	}
	return s, nil
}

// Fill returns the spec with a value in place of each range.
func (s Spec) Fill(values []float64) string {
	var b strings.Builder
	end := 0
	for i, r := range s.Ranges {
		b.WriteString(s.Text[end:r.start])
		b.WriteString(strconv.FormatFloat(values[i], 'f', -1, 64))
		end = r.end
	}
	return b.String() + s.Text[end:]
}

// Lows returns the lower end of each range.
func (s Spec) Lows() []float64 {
	values := make([]float64, len(s.Ranges))
	for i, r := range s.Ranges {
		values[i] = r.Low
	}
	return values
}

// bareValue matches the end of "ils:search=tabu:", whose last name is the value of a
// parameter. A comma after that name's own parameter returns to the outer strategy.
var bareValue = regexp.MustCompile(`([\w.-]+)\s*=\s*[\pL\pN_.-]+:\s*$`)

// Defaults returns the spec without the parameters that have a range.
func (s Spec) Defaults() string {
	text := s.Text
	for _, r := range slices.Backward(s.Ranges) {
		before, after := strings.TrimRight(text[:r.key], " "), strings.TrimLeft(text[r.end:], " ")
		outer := bareValue.FindStringSubmatch(before)
		if more, ok := strings.CutPrefix(after, ","); ok && strings.HasSuffix(before, ":") && (outer == nil || outer[1] == "with" && !strings.HasPrefix(more, "with=")) {
			text = before + more
		} else if before != "" {
			text = before[:len(before)-1] + after
		}
	}
	return strings.TrimSpace(text)
}

// Count returns how many whole numbers the range holds.
func (r Range) Count() float64 { return r.High - r.Low + 1 }

// Each yields the spec for every combination of whole numbers, the last range turning fastest.
func (s Spec) Each(yield func(string) bool) {
	for values := s.Lows(); yield(s.Fill(values)); {
		i := len(values) - 1
		for ; i >= 0 && values[i] >= s.Ranges[i].High; i-- {
			values[i] = s.Ranges[i].Low
		}
		if i < 0 {
			return
		}
		values[i]++
	}
}
