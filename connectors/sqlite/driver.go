// Package sqlite reads graphs from SQLite files and publishes results in them.
//
// A result is a view over tables that one run built. Publishing replaces the
// view in one transaction, and the file is kept in WAL mode, so that readers
// never wait for it. The views use only what every SQLite has built in.
package sqlite

import (
	"io"
	"os"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/storage"
)

var sqliteDriver = &storage.Driver{
	Accepts:    func(scheme, address string) bool { return scheme == "" && isDatabase(address) },
	OpenSource: openSource,
	OpenStore:  openStore,
	WritesBack: true,
}

// Driver returns the driver for the paths of SQLite files. Every jobs.Runner has it.
func Driver() connectors.Driver { return sqliteDriver }

// isDatabase reports whether a path is a SQLite file. It checks the file's first
// bytes, and otherwise the extension, since the file may not exist yet.
func isDatabase(path string) bool {
	const magic = "SQLite format 3\x00"
	// Only regular files are read, because reading a pipe would consume its first
	// bytes.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if start, err := readStart(path, len(magic)); err == nil && start == magic {
			return true
		}
	}
	return storage.HasExtension(path, ".db", ".sqlite", ".sqlite3", ".db3")
}

func readStart(path string, size int) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	start := make([]byte, size)
	read, _ := io.ReadFull(file, start)
	return string(start[:read]), file.Close()
}
