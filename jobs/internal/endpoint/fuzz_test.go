package endpoint

import (
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/fault"
)

// FuzzAddresses puts a password inside any address, and no refusal may repeat it.
func FuzzAddresses(f *testing.F) {
	for _, start := range []string{"postgres://me:", "neo4j+s://me:", "mysql://me:", "postgres:me:", "'bolt://me:", "host=db password=", `C:\data\`} {
		f.Add(start, "@db/shop")
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		const password = "top_secret"
		found, err := BuiltIn().Parse("--from", before+password+after, "", "")
		if err == nil && found.Address != before+password+after {
			t.Errorf("the address became %q", found.Address)
		}
		if err != nil && (!errors.Is(err, fault.ErrInput) || strings.Contains(err.Error(), password)) {
			t.Errorf("refused with %q", err)
		}
	})
}
