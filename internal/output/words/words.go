// Package words writes numbers and lists for people to read.
package words

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Plain writes a number in full, as a flag would take it.
func Plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Grouped writes a number in full, with commas between the thousands.
func Grouped(x float64) string {
	text := Plain(x)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Percent rounds a share to two decimals, but never to nothing or to all.
func Percent(share float64) string {
	if share == 0 || share == 1 {
		return Plain(100*share) + "%"
	}
	return fmt.Sprintf("%.2f%%", min(max(100*share, 0.01), 99.99))
}

// GapPercent rounds up, since a gap is a promise.
func GapPercent(gap float64) string {
	const noise = 1e-9 // of the division that gave the gap
	return Percent(max(math.Ceil(gap*1e4-noise)/1e4, gap))
}

// ExactPercent writes a share as the user gave it.
func ExactPercent(share float64) string {
	x, _ := strconv.ParseFloat(Plain(share)+"e2", 64) // Plain writes a valid number
	return Plain(x) + "%"
}

// ShareOf takes nothing of nothing for all of it.
func ShareOf(part, whole float64) float64 {
	if whole == 0 {
		return 1
	}
	return part / whole
}

// Counted returns "1 set" or "2 sets".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Listed joins names with commas.
func Listed(names []string) string { return cmp.Or(strings.Join(names, ", "), "nothing") }

// Some lists the first names, and counts the rest.
func Some(names []string, most int) string {
	if len(names) <= most {
		return Listed(names)
	}
	return fmt.Sprintf("%s and %d more", Listed(names[:most]), len(names)-most)
}

// LeastPart returns the least whole number that is at least that share of total. The
// share is read as the decimal that it prints as: 0.07 of 100 is 7.
func LeastPart(total int64, share float64) int64 {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(share, 'e', -1, 64)) // a valid number
	r.Mul(r, big.NewRat(total, 1))
	whole := new(big.Int).Quo(r.Num(), r.Denom()).Int64()
	if r.IsInt() {
		return whole
	}
	return whole + 1
}
