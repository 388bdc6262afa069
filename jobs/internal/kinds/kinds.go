// Package kinds is the catalogue of the kinds of job, each of which is a package
// below this one.
package kinds

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kinds/apsp"
	"github.com/graphdist/graphdist/jobs/internal/kinds/capacity"
	"github.com/graphdist/graphdist/jobs/internal/kinds/cycles"
	"github.com/graphdist/graphdist/jobs/internal/kinds/girth"
	"github.com/graphdist/graphdist/jobs/internal/kinds/nearest"
	"github.com/graphdist/graphdist/jobs/internal/kinds/pairs"
	"github.com/graphdist/graphdist/jobs/internal/kinds/reach"
	"github.com/graphdist/graphdist/jobs/internal/kinds/rings"
)

// All is the catalogue.
var All = []kind.Kind{
	apsp.Kind,
	pairs.Kind,
	cycles.Kind,
	girth.Kind,
	capacity.Kind,
	nearest.Kind,
	reach.Kind,
	rings.Kind,
}

// Named returns the kind that has a name.
func Named(name config.Kind) (kind.Kind, error) {
	at := slices.IndexFunc(All, func(k kind.Kind) bool { return k.Name == name })
	if at < 0 {
		return kind.Kind{}, fault.Input("this version of graphdist has no job %q", name)
	}
	return All[at], nil
}

// Quantity says what the values of a job are, also if this version does not know the job.
func Quantity(job string) string {
	k, _ := Named(config.Kind(job))
	return cmp.Or(k.Quantity, "value")
}

// Shapes returns each kind's shape, for [storage.Lookup].
func Shapes() map[string]storage.Shape {
	shapes := map[string]storage.Shape{}
	for _, k := range All {
		shapes[string(k.Name)] = k.Shape
	}
	return shapes
}
