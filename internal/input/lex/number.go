package lex

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// MaxAmount is the least weight or cost that a problem cannot hold.
const MaxAmount = 1 << 53

// The errors about a number end a sentence that starts with it.
var (
	errNotNumber = errors.New("is not a number")
	errInfinite  = errors.New("is infinite")
	ErrTooLarge  = errors.New("is too large")
	ErrNegative  = errors.New("is negative; it must be zero or more")
)

// ParseNumber reads a finite decimal number as programs write it.
func ParseNumber(s string) (float64, error) {
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, ErrTooLarge
	case err != nil || math.IsNaN(x) || strings.ContainsAny(s, "xX_"):
		return 0, errNotNumber
	case math.IsInf(x, 0):
		return 0, errInfinite
	}
	return x, nil
}

// ParseAmount reads a weight or a cost.
func ParseAmount(s string) (float64, error) {
	x, err := ParseNumber(s)
	return x, cmp.Or(err, CheckAmount(x))
}

// CheckAmount returns an error if x cannot be a weight or a cost.
func CheckAmount(x float64) error {
	switch {
	case x < 0:
		return ErrNegative
	case x >= MaxAmount:
		return ErrTooLarge
	}
	return nil
}

// grouping matches what people put between thousands, whatever their decimal mark.
const grouping = ` '\x{2019}\x{a0}\x{202f}\x{2009}`

// Numbers as people write them, with a decimal point and with a decimal comma.
// Groups of two are for lakhs and crores.
var (
	withPoint = NewPattern(`^[-+]?(\d*|[1-9]\d{0,2}(,\d\d)*([,` + grouping + `]\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`)
	withComma = NewPattern(`^[-+]?(\d*|[1-9]\d{0,2}([.` + grouping + `]\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
)

// Readings returns a cell's number as programs write it, if its decimal mark is a
// point and if it is a comma. A reading that the cell does not allow is "".
func Readings(cell string) (point, comma string) {
	if IsDigits(cell) {
		return cell, cell
	}
	at := strings.LastIndexAny(cell, ".,")
	whole, fraction := strings.TrimPrefix(cell[:max(at, 0)], "-"), cell[at+1:]
	if !IsDigits(whole) || !IsDigits(fraction) {
		return anyReadings(cell)
	}
	var thousands string
	if len(fraction) == 3 && len(whole) <= 3 && whole[0] != '0' {
		thousands = cell[:at] + fraction
	}
	if cell[at] == '.' {
		return cell, thousands
	}
	return thousands, cell[:at] + "." + fraction
}

// anyReadings is Readings without its shortcuts for numbers of at most one mark.
func anyReadings(cell string) (point, comma string) {
	cell = strings.TrimFunc(cell, func(c rune) bool { return unicode.In(c, unicode.Sc, unicode.Zs) || c == '°' || c == '\'' })
	cell = strings.Replace(cell, "\u2212", "-", 1)
	plain := func(mark rune) string {
		return strings.Map(func(c rune) rune {
			switch {
			case c == mark:
				return '.'
			case strings.ContainsRune("0123456789+-eE", c):
				return c
			}
			return -1
		}, cell)
	}
	if withPoint.MatchString(cell) {
		point = plain('.')
	}
	if withComma.MatchString(cell) {
		comma = plain(',')
	}
	return point, comma
}

// IsNumber reports whether a cell holds a number, in any notation.
func IsNumber(cell string) bool {
	point, comma := Readings(cell)
	return strings.ContainsAny(point+comma, "0123456789") && !strings.ContainsAny(cell[:1], "eE")
}

// IsDigits reports whether s is a whole number without a sign.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// FormatNumber writes x in full, without an exponent.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// SmallWhole equals ParseNumber for a few digits, which read the same under any decimal mark.
func SmallWhole(cell string) (x float64, ok bool) {
	const exact = 15 // digits
	n := int64(0)
	for i := range len(cell) {
		if cell[i]-'0' > 9 || i == exact {
			return 0, false
		}
		n = 10*n + int64(cell[i]-'0')
	}
	return float64(n), true
}

// SmallDecimal equals ParseNumber for a few digits around a point, as in 52.3012. It leaves
// out three decimals, which may be thousands. Both the digits and their divisor are exact, so their quotient is rounded once.
func SmallDecimal(cell string) (x float64, ok bool) {
	const exact, thousands = 15, 3 // digits
	n, divisor, point := int64(0), 1.0, 0
	for i := range len(cell) {
		switch digit := cell[i] - '0'; {
		case i > exact:
			return 0, false
		case digit <= 9 && point > 0:
			n, divisor = 10*n+int64(digit), 10*divisor
		case digit <= 9:
			n = 10*n + int64(digit)
		case cell[i] == '.' && i > 0 && point == 0:
			point = i
		default:
			return 0, false
		}
	}
	decimals := len(cell) - 1 - point
	return float64(n) / divisor, point > 0 && decimals > 0 && decimals != thousands
}

// IsAmbiguous reports whether a cell has two readings, as 1,234 has.
func IsAmbiguous(point, comma string) bool { return point != "" && comma != "" && point != comma }
