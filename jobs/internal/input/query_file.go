package input

import (
	"bytes"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// ReadQueryFiles replaces each list of the form @FILE by the query in that file.
func ReadQueryFiles(job *config.Job) error {
	for _, list := range []struct {
		flag string
		name *string
	}{
		{"--edges", &job.Edges}, {"--nodes", &job.Nodes}, {"--pairs", &job.Pairs},
		{"--sources", &job.Sources}, {"--targets", &job.Targets}, {"--no-through", &job.NoThrough},
	} {
		path, found := strings.CutPrefix(*list.name, "@")
		// A data file, a table or a label may itself be named with an @.
		if !found || storage.Exists(*list.name) || !storage.Exists(path) && !strings.ContainsAny(path, `./\`) {
			continue
		}
		text, err := os.ReadFile(path)
		if err == nil {
			text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
		}
		if err != nil {
			return fault.Input("cannot read the query of %s: %w; check the path after the @", list.flag, err)
		}
		if *list.name = string(bytes.TrimRight(bytes.TrimSpace(text), "; \t\r\n")); *list.name == "" {
			return fault.Input("the file %q of %s is empty; put a query in it", path, list.flag)
		}
	}
	return nil
}
