//go:build !amd64 || noasm

package kernel

import "testing"

func eachVariant(t *testing.T, test func(*testing.T)) {
	t.Helper()
	t.Run("portable", test)
}
