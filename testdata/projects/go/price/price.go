// Package price is part of a small shop, for the manual's page on test suites.
package price

// Discount returns what is taken off a total.
func Discount(total int) int {
	switch {
	case total >= 100:
		return 10
	case total >= 50:
		return 5
	}
	return 0
}

// Total returns the sum of the prices, less the discount.
func Total(prices ...int) int {
	sum := 0
	for _, p := range prices {
		sum += p
	}
	return sum - Discount(sum)
}

// Refund returns what is paid back.
func Refund(total int) int { return -total }
