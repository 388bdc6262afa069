// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns `did you mean "x"?` for the known name nearest to typed, or
// otherwise if none is near.
func Hint(typed string, known []string, otherwise string) string {
	hint, least := otherwise, max(2, len(typed)/3)+1
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(strings.ToLower(typed), strings.ToLower(name)); distance < least {
			hint, least = fmt.Sprintf("did you mean %q?", name), distance
		}
	}
	return hint
}
