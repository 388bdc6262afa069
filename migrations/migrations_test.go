package migrations_test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/migrations"
)

// released holds the start of each released migration's SHA-256.
var released = map[string]string{
	"cluster/00001_jobs.sql":              "6a1f50ed6422b6ea",
	"neo4j/00001_constraints.cypher":      "9698bc5da1210c8c",
	"postgres/00001_runs_and_results.sql": "2fac29593dd62408",
	"postgres/00002_parts.sql":            "38b07a2dcd0f7abf",
	"sqlite/00001_results_and_runs.sql":   "8c8a3d2579840adf",
}

func TestReleasedMigrationsAreUnchanged(t *testing.T) {
	for name, want := range released {
		text, err := migrations.Files.ReadFile(name)
		// Git on Windows may check the files out with other line ends.
		sum := sha256.Sum256([]byte(strings.ReplaceAll(string(text), "\r\n", "\n")))
		if got := fmt.Sprintf("%x", sum[:8]); err != nil || got != want {
			t.Errorf("%s has changed (%v); restore it, and put the change in a new migration", name, err)
		}
	}
}

// A store's latest version is the number of its files.
func TestVersionsCountFromOne(t *testing.T) {
	names, err := fs.Glob(migrations.Files, "*/*")
	if err != nil || len(names) < len(released) {
		t.Fatalf("found %q, with the error %v", names, err)
	}
	versions := map[string]int{}
	for _, name := range names {
		folder, file := path.Split(name)
		if versions[folder]++; !strings.HasPrefix(file, fmt.Sprintf("%05d_", versions[folder])) {
			t.Errorf("%s is file %d of its folder", name, versions[folder])
		}
	}
}
