package jobs

import (
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/suggest"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kinds"
)

// Methods returns the catalogue's entries for a kind of job, exact methods first.
func Methods(kind config.Kind) []algo.Info {
	found, _ := kinds.Named(kind)
	return slices.Clone(found.Methods)
}

// checkMethodName catches a slip before the graph is read.
func checkMethodName(k kind.Kind, method string) error {
	names := []string{config.Auto}
	for _, info := range k.Methods {
		names = append(names, info.Name)
	}
	if slices.Contains(names, method) {
		return nil
	}
	return fault.Input("%s has no method %q; %s", k.Name, method, suggest.Hint(method, names, "graphdist methods lists them"))
}
