// Package hugepage allocates large arrays in huge pages where the system has them.
// Filling such an array takes far fewer page faults, and reading it at random far
// fewer address translations.
package hugepage

import "unsafe"

// Make returns make([]T, n). T must hold no pointers.
func Make[T any](n int) []T {
	const least = 4 << 20 // bytes; twice a huge page, so that it holds a whole one
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(*new(T))); size >= least {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}
