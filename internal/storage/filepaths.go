package storage

import (
	"os"
	"slices"
	"strings"
)

// Exists reports whether a path names a file or a folder.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// HasExtension reports whether a path ends in one of the extensions, in any case.
func HasExtension(path string, extensions ...string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool {
		return strings.HasSuffix(strings.ToLower(path), extension)
	})
}
