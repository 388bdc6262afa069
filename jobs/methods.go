package jobs

import (
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/suggest"
)

// Methods returns the catalogue's entries for a kind of job, exact methods first.
func Methods(kind config.Kind) []algo.Info {
	switch kind {
	case config.APSP:
		return infos(apsp.Methods[int64](), func(m apsp.Method[int64]) algo.Info { return m.Info })
	case config.Pairs:
		return infos(pairs.Methods[int64](), func(m pairs.Method[int64]) algo.Info { return m.Info })
	case config.Cycles:
		return infos(cycles.Methods[int64](), func(m cycles.Method[int64]) algo.Info { return m.Info })
	case config.Girth:
		return infos(girth.Methods[int64](), func(m girth.Method[int64]) algo.Info { return m.Info })
	case config.Capacity:
		return infos(capacity.Methods[int64](), func(m capacity.Method[int64]) algo.Info { return m.Info })
	}
	return nil
}

func infos[M any](methods []M, info func(M) algo.Info) []algo.Info {
	listed := make([]algo.Info, len(methods))
	for i, method := range methods {
		listed[i] = info(method)
	}
	return listed
}

// checkMethodName catches a slip before the graph is read.
func checkMethodName(job config.Job) error {
	names := []string{config.Auto}
	for _, method := range Methods(job.Kind) {
		names = append(names, method.Name)
	}
	if slices.Contains(names, job.Method) {
		return nil
	}
	return fault.Input("%s has no method %q; %s", job.Kind, job.Method, suggest.Hint(job.Method, names, "graphdist methods lists them"))
}
