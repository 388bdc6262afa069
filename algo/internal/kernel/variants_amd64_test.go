//go:build !noasm

package kernel

import "testing"

// eachVariant runs test with every instruction set that the processor has.
func eachVariant(t *testing.T, test func(*testing.T)) {
	t.Helper()
	best := inUse
	defer func() { inUse = best }()
	for set, name := range []string{"portable", "avx2", "avx512"} {
		t.Run(name, func(t *testing.T) {
			if instructionSet(set) > best {
				t.Skip("the processor lacks this instruction set")
			}
			inUse = instructionSet(set)
			test(t)
		})
	}
}
