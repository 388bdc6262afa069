// Package kernel holds the inner loops of the all-pairs methods.
//
// Each has a pure Go form, and AVX2 and AVX-512 forms that are chosen at run
// time. All forms give the same bytes. The build tag noasm leaves only pure Go.
package kernel
