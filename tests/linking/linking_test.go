// Package linking guards against a fault of Go 1.26. Each package that uses a generic function
// compiles its own copy, and the linker keeps one copy of each name. If a generic function has
// both closures and values of generic functions, packages may number them differently, and a
// call then reaches the wrong closure. The remedy is to move one of the two into a function of
// its own.
package linking

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

// mismatch matches what the linker says of two closures that have one name.
var mismatch = regexp.MustCompile(`duplicate symbol '([^']*graphdist/[^']*\.func[\d.]+)'.*new length (\d+) != old length (\d+)`)

func TestNoClosureSharesItsNameWithAnother(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "graphdist")
	output, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w -strictdups=1", "-o", binary, "../../cmd/graphdist").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, found := range mismatch.FindAllStringSubmatch(string(output), -1) {
		first, _ := strconv.Atoi(found[2])
		second, _ := strconv.Atoi(found[3])
		// Copies of one closure differ a little, by what was inlined into them.
		if 2*max(first, second) > 3*min(first, second) {
			t.Errorf("%s has %d bytes in one package and %d in another", found[1], first, second)
		}
	}
}
