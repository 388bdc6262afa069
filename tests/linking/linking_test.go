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
	"slices"
	"strings"
	"testing"
)

// mismatch matches what the linker says of two closures that have one name and two sizes. It
// gives a package, the function around the closures, and the other package.
var mismatch = regexp.MustCompile(`for '([^']+)': duplicate symbol '([^']*graphdist/[^']*\.(?:func)?)\d+', previous def at '([^']+)'.*new length`)

func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, output)
	}
	return string(output)
}

// Copies of one closure may differ by what was inlined into them. So a mismatch counts only if
// the two packages also give a function's closures different numbers.
func TestNoClosureSharesItsNameWithAnother(t *testing.T) {
	symbols := map[string]string{}
	numbersIn := func(pkg, prefix string) (numbers []string) {
		if symbols[pkg] == "" {
			archive := goCommand(t, "list", "-export", "-f", "{{.Export}}", strings.Replace(pkg, "main", "../../cmd/graphdist", 1))
			symbols[pkg] = goCommand(t, "tool", "nm", strings.TrimSpace(archive))
		}
		for _, found := range regexp.MustCompile(`(?m) T `+regexp.QuoteMeta(prefix)+`(\d+)$`).FindAllStringSubmatch(symbols[pkg], -1) {
			numbers = append(numbers, found[1])
		}
		return numbers
	}
	messages := goCommand(t, "build", "-ldflags=-s -w -strictdups=1", "-o", filepath.Join(t.TempDir(), "graphdist"), "../../cmd/graphdist")
	for _, found := range mismatch.FindAllStringSubmatch(messages, -1) {
		if first, second := numbersIn(found[1], found[2]), numbersIn(found[3], found[2]); !slices.Equal(first, second) || len(first) == 0 {
			t.Errorf("%s is numbered %v in %s, and %v in %s", found[2], first, found[1], second, found[3])
		}
	}
}
