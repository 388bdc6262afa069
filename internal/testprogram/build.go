// Package testprogram builds the graphdist command, and runs it for tests that
// treat it as a black box.
package testprogram

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
)

// Build compiles the command of the source tree at root into folder, with any
// further flags for go build, and returns the binary's path. It takes no
// [testing.TB], so that TestMain can call it.
func Build(ctx context.Context, root, folder string, flags ...string) (binary string, err error) {
	if binary, err = filepath.Abs(filepath.Join(folder, "graphdist")); err != nil {
		return "", err
	}
	args := slices.Concat([]string{"build", "-o", binary}, flags, []string{"./cmd/graphdist"})
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = root
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building graphdist in %s: %w\n%s", root, err, output)
	}
	return binary, nil
}
