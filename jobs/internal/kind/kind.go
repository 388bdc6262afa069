// Package kind is the contract between a run and the kinds of job. A kind turns
// a problem into a [Workload], whose strategies the planner chooses from.
package kind

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
)

// Kind is one kind of job.
type Kind struct {
	Name config.Kind
	// Quantity says what the values are, such as "distance".
	Quantity string
	// Shape has all the columns that a result can have.
	Shape storage.Shape
	// Methods lists the methods, exact ones first.
	Methods []algo.Info

	onInts  Builder[int64]
	onReals Builder[float64]
}

// Builder makes the workload for one type of distance. The same input must give
// the same workload on every machine, since a cluster's workers build it again.
type Builder[W graph.Length] func(Input[W]) (Workload, error)

// New takes every part of a kind as an argument, so that none can be forgotten.
func New(name config.Kind, quantity string, shape storage.Shape, methods []algo.Info, onInts Builder[int64], onReals Builder[float64]) Kind {
	return Kind{name, quantity, shape, methods, onInts, onReals}
}

// Infos returns the description of each method of a catalogue.
func Infos[M any](methods []M, info func(M) algo.Info) []algo.Info {
	infos := make([]algo.Info, len(methods))
	for i, method := range methods {
		infos[i] = info(method)
	}
	return infos
}
