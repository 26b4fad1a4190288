package stock

import "testing"

func TestEmpty(t *testing.T) {
	if _, ok := new(Shelf).Take(); ok {
		t.Error("an empty shelf sold something")
	}
}

func TestTake(t *testing.T) {
	if paid, _ := (&Shelf{100}).Take(); paid != 90 {
		t.Errorf("paid %d", paid)
	}
}
