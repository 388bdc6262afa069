//go:build !linux

package kernel

// Allocate returns zeroed memory for the kernels to run over.
func Allocate[T Cell | Lanes](count int) []T { return make([]T, count) }
