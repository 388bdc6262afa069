// Package suggest builds the part of an error message that helps with an unknown name:
// the nearest known name, or the list of allowed ones.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/graphdist/graphdist/internal/fault"
)

// Hint returns `did you mean "x"?` for the known name nearest to typed. If no name is
// near, it returns the text given as otherwise.
func Hint(typed string, known []string, otherwise string) string {
	hint, least := otherwise, max(2, len(typed)/3)+1
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(strings.ToLower(typed), strings.ToLower(name)); distance < least {
			hint, least = fmt.Sprintf("did you mean %q?", name), distance
		}
	}
	return hint
}

// List joins names with commas.
func List[Name ~string](names []Name) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = string(name)
	}
	return strings.Join(texts, ", ")
}

// OneOf refuses a flag's value unless it is among those allowed.
func OneOf(flag, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return fault.Input("--%s is %q; use one of %s", flag, value, List(allowed))
}
