// Package kernel holds the inner loops of the all-pairs methods.
//
// Each has a pure Go form. The forms in AVX2 and, for most, AVX-512 are chosen at
// run time. All give the same bytes. The build tag noasm leaves only pure Go.
package kernel
