package rings

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// The positions of a row's first columns.
const (
	idColumn = iota
	lengthColumn
	nodesColumn
)

// writer collects rings into batches, which are shorter if the rings are long.
type writer[W graph.Length] struct {
	*workload[W]
	out    *kind.Output
	routes *kind.RouteBatch

	ids            []string
	lengths        []W
	nodes          [][]int32
	started, ended storage.Vector
	size           int
}

func newWriter[W graph.Length](w *workload[W], out *kind.Output) *writer[W] {
	return &writer[W]{workload: w, out: out, routes: w.Routes.NewBatch()}
}

func (w *writer[W]) add(ctx context.Context, id string, ring rings.Cycle[W]) error {
	w.ids, w.lengths, w.nodes = append(w.ids, id), append(w.lengths, ring.Length), append(w.nodes, ring.Nodes)
	if w.routes.AddCycle(ring.Edges); w.Times != nil {
		w.appendTime(&w.started, ring.Edges[0])
		w.appendTime(&w.ended, ring.Edges[len(ring.Edges)-1])
	}
	if w.size += len(ring.Nodes); w.size < kind.RowsPerBatch {
		return nil
	}
	return w.flush(ctx)
}

func (w *writer[W]) appendTime(to *storage.Vector, edge int32) {
	switch tick := w.Times.Ticks[edge]; w.timeType() {
	case storage.IntColumn:
		to.Ints = append(to.Ints, tick)
	case storage.RealColumn:
		to.Reals = append(to.Reals, w.Times.Number(tick))
	default:
		to.Ints = append(to.Ints, w.Times.Time(tick).UnixMicro())
	}
}

// flush leaves first_seen null, for the run to fill in from the published result.
func (w *writer[W]) flush(ctx context.Context) error {
	count := len(w.ids)
	vectors := []storage.Vector{{Texts: w.ids}, kind.LengthVector(w.lengths), kind.PathVector(w.nodes)}
	routes := w.routes.Take()
	if w.edges.EdgeKeys != nil {
		vectors, routes = append(vectors, routes[0]), routes[1:]
	}
	if w.Times != nil {
		vectors = append(vectors, w.started, w.ended)
	}
	vectors = append(vectors, storage.Vector{Ints: make([]int64, count), Nulls: slices.Repeat([]bool{true}, count)})
	*w = writer[W]{workload: w.workload, out: w.out, routes: w.routes}
	return w.out.WriteRows(ctx, count, append(vectors, routes...)...)
}
