package problem

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// maxWhole is the largest sum of weights or of costs: float64 holds every
	// whole number up to it.
	maxWhole = 1 << 53
	// maxScaled is the largest sum that has decimals: float64 prints 15 digits
	// back as they were written.
	maxScaled = 1e15
)

// A Scale converts between the user's decimal numbers and the whole units that
// a problem counts in. In the zero Scale a unit is 1.
type Scale struct{ decimals int }

// Float returns the number that the units stand for.
func (s Scale) Float(units int64) float64 {
	if s.decimals <= 22 { // Both operands are exact, so the quotient is correctly rounded.
		return float64(units) / math.Pow10(s.decimals)
	}
	x, _ := strconv.ParseFloat(s.Format(units), 64) // Format writes a valid number.
	return x
}

// Format writes that number exactly, with no exponent and no trailing zeros.
func (s Scale) Format(units int64) string {
	if units < 0 {
		return "-" + s.Format(-units)
	}
	digits := strconv.FormatInt(units, 10)
	digits = strings.Repeat("0", max(0, s.decimals+1-len(digits))) + digits
	point := len(digits) - s.decimals
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// Floor returns the most units that do not exceed x, which must be zero or more.
func (s Scale) Floor(x float64) int64 {
	units, _ := toDecimal(x).shift(s.decimals)
	return units
}

// Ceil returns the fewest units that reach x, which must be zero or more.
func (s Scale) Ceil(x float64) int64 {
	units, rest := toDecimal(x).shift(s.decimals)
	if rest > 0 {
		units++
	}
	return units
}

// A decimal is digits x 10^exponent.
type decimal struct {
	digits   int64
	exponent int
}

// toDecimal returns the shortest decimal that reads back as x: 0.1 is one tenth.
func toDecimal(x float64) decimal {
	x = min(x, math.MaxFloat64)
	if !(x > 0) {
		return decimal{}
	}
	if x <= maxWhole && x == math.Trunc(x) {
		return decimal{digits: int64(x)}
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	first, rest, _ := strings.Cut(mantissa, ".")
	digits, _ := strconv.ParseInt(first+rest, 10, 64) // FormatFloat writes valid numbers.
	power, _ := strconv.Atoi(exponent)
	return decimal{digits, power - len(rest)}
}

// shift returns the whole and the fractional part of d x 10^places. The whole
// part stops growing once it is past any sum that a problem can have.
func (d decimal) shift(places int) (whole int64, fraction float64) {
	whole, places = d.digits, places+d.exponent
	for ; places > 0 && whole != 0 && whole <= maxWhole; places-- {
		whole *= 10
	}
	for ; places < 0; places++ {
		whole, fraction = whole/10, (float64(whole%10)+fraction)/10
	}
	return whole, fraction
}

// amounts are the weights or the costs of a problem, in units.
type amounts struct {
	units   []int64
	scale   Scale
	total   int64
	uniform bool // all are equal
	rounded bool
}

// first returns the first amount, or 1 if there is none.
func (a amounts) first() int64 {
	if len(a.units) == 0 {
		return 1
	}
	return a.units[0]
}

func newAmounts(units []int64, scale Scale) amounts {
	a := amounts{units: units, scale: scale, uniform: true}
	for _, u := range units {
		a.total += u
		a.uniform = a.uniform && u == units[0]
	}
	return a
}

// scaleAmounts converts values to the coarsest unit that holds them all exactly,
// or rounds them to the finest unit in which their sum fits.
func scaleAmounts(values []float64) (amounts, error) {
	decimals := make([]decimal, len(values))
	places, sum := 0, 0.0
	for i, x := range values {
		decimals[i] = toDecimal(x)
		places = max(places, -decimals[i].exponent)
		sum += x
	}
	if sum >= maxWhole {
		return amounts{}, fmt.Errorf("add up to %g, above the limit of %d; use a larger unit", sum, maxWhole-1)
	}
	for places > 0 && sum*math.Pow10(places) > maxScaled {
		places--
	}
	units, rounded := make([]int64, len(values)), false
	for i, d := range decimals {
		whole, fraction := d.shift(places)
		units[i] = whole + int64(math.Round(fraction))
		rounded = rounded || fraction > 0
	}
	a := newAmounts(units, Scale{places})
	a.rounded = rounded
	return a, nil
}

// checkAmount returns the end of a sentence on what is wrong with x, if anything.
func checkAmount(x float64) error {
	switch {
	case math.IsNaN(x):
		return errors.New("is not a number")
	case math.IsInf(x, 0):
		return errors.New("is infinite")
	case x < 0:
		return fmt.Errorf("is %g; it must be zero or more", x)
	}
	return nil
}
