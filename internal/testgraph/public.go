package testgraph

import (
	"os"
	"path/filepath"
	"testing"
)

// DataVariable names the folder of public graphs, which are not part of the project.
const DataVariable = "GRAPHDIST_TEST_DATA"

// Public returns the path of a public graph, and skips the test if it is absent.
func Public(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv(DataVariable)
	path := filepath.Join(folder, name)
	if _, err := os.Stat(path); folder == "" || err != nil {
		tb.Skipf("public data absent: %s names no folder that holds %s", DataVariable, name)
	}
	return path
}
