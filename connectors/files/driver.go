// Package files reads lists from files and standard input, and publishes results
// as CSV or Parquet. An input's format is detected from its content, never its name.
package files

import (
	"context"
	"os"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// stdioAddress is the address of standard input or output.
	stdioAddress = "-"
	// discardAddress is the address of the sink that discards results.
	discardAddress = "none"
)

var driver = &storage.Driver{
	Accepts: func(scheme, _ string) bool { return scheme == "" },
	OpenSource: func(_ context.Context, at storage.Location) (storage.Source, error) {
		return openSource(at.Address, at.File)
	},
	OpenSink: func(_ context.Context, at storage.Location) (storage.Sink, error) {
		return openSink(at.Address, at.File)
	},
	CheckDestination: checkDestination,
	HasNamedLists:    func(address string) bool { return storage.HasExtension(address, ".xlsx") },
}

// Driver returns the driver for the paths that no other driver takes, for "-" and
// for "none". Every jobs.Runner has it.
func Driver() connectors.Driver { return driver }

// checkDestination refuses a file of no known format, and one that the job reads.
func checkDestination(path string, inputs []string) error {
	if _, err := openSink(path, storage.FileOptions{}); err != nil || path == stdioAddress || path == discardAddress {
		return err
	}
	existing, _ := os.Stat(path)
	for _, input := range inputs {
		if other, err := os.Stat(input); err == nil && os.SameFile(existing, other) {
			return fault.Input("--to %s would replace an input of this job; choose another file", path)
		}
	}
	return nil
}
