// Package stock is part of a small shop, for the manual's page on test suites.
package stock

import "example.com/shop/price"

// A Shelf holds the prices of its goods.
type Shelf []int

// Take sells the last of the goods, if there is any.
func (s *Shelf) Take() (paid int, ok bool) {
	last := len(*s) - 1
	if last < 0 {
		return 0, false
	}
	paid, *s = price.Total((*s)[last]), (*s)[:last]
	return paid, true
}
