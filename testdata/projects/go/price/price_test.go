package price

import (
	"fmt"
	"testing"
)

func TestDiscount(t *testing.T) {
	for total, want := range map[int]int{10: 0, 50: 5} {
		t.Run(fmt.Sprint("of ", total), func(t *testing.T) {
			if got := Discount(total); got != want {
				t.Errorf("got %d, want %d", got, want)
			}
		})
	}
}

func TestEmpty(t *testing.T) {
	if got := Total(); got != 0 {
		t.Errorf("got %d", got)
	}
}

func TestTotal(t *testing.T) {
	if got := Total(70, 50); got != 110 {
		t.Errorf("got %d", got)
	}
}

func TestTotalOfOne(t *testing.T) {
	if got := Total(7); got != 7 {
		t.Errorf("got %d", got)
	}
}
