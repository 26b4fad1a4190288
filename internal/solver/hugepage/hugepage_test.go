package hugepage_test

import (
	"fmt"
	"slices"

	"github.com/grasp/grasp/internal/solver/hugepage"
)

func Example() {
	counts := hugepage.Make[int32](2_000_000)
	counts[1_999_999]++
	fmt.Println(len(counts), slices.Index(counts, 1))
	// Output: 2000000 1999999
}
