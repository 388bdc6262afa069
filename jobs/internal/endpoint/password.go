package endpoint

import (
	"os"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
)

// ReadPassword returns the first line of a file, or "" if the path is empty.
func ReadPassword(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", fault.Input("cannot read the password file: %w", err)
	}
	firstLine, _, _ := strings.Cut(strings.TrimPrefix(string(content), "\uFEFF"), "\n")
	password := strings.TrimSuffix(firstLine, "\r")
	if password == "" {
		return "", fault.Input("the password file %s is empty; put the password on its first line", path)
	}
	return password, nil
}
