package kind

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
)

// Workload is a kind of job applied to a graph. It hides the type of the
// distances from the rest of a run.
type Workload interface {
	// Graph describes the graph that was built.
	Graph() GraphInfo
	// Result returns the result's shape, keys and components.
	Result() storage.Result
	// Strategies lists every way to produce the result, exact methods first.
	Strategies() []Strategy
	// Resident is the memory that the workload takes, whichever method runs.
	Resident() int64
	// Units counts what a cluster's shards are ranges of, and names them.
	Units() (count int64, name string)
	// Join writes the batches of two or more shards in the order that one machine would.
	Join(ctx context.Context, shards []BatchReader, to BatchWriter) error
}

// Adviser is a [Workload] that may know a better way to ask its question.
type Adviser interface {
	// Advice takes the statistics of the whole result, and returns a note for the summary, or "".
	Advice(Stats) string
}

// Overlapping is a [Workload] whose shards may have the same rows, so that they cannot go
// straight to the destination.
type Overlapping interface {
	// JoinDistinct is Join that writes each row once. It corrects the merged statistics of the shards.
	JoinDistinct(ctx context.Context, shards []BatchReader, to BatchWriter, whole *Stats) error
}

// GraphInfo describes a workload's graph.
type GraphInfo struct {
	algo.Shape
	// TwinArcs is set if the edges are directed, and the methods see them as undirected.
	TwinArcs bool
	// IsSplit is set if the methods search a [through.Split] in place of the graph.
	IsSplit bool
	// FewestHops, if above 1, is the least value that the job can give on a graph without weights.
	FewestHops int
	Edges      int64
	Dropped    graph.Dropped
	// Fingerprint identifies the whole problem.
	Fingerprint string
}

// Strategy is a method together with a layout. The options that its functions
// get carry the same [algo.Options.Prepared] from the estimates to the run.
// Their lengths are multiplied by the [Scale], like the weights.
type Strategy struct {
	Method algo.Info
	Layout storage.Layout
	// Rows is set if the result is certain to have this many rows.
	Rows *int64
	// Size, if set, counts the items to store without asking the method. Without it, each of
	// the Rows is one.
	Size func(context.Context, algo.Options) (items int64, err error)
	// Estimate returns the method's cost, and the items if neither of the above is set.
	Estimate func(context.Context, algo.Options) (cost algo.Cost, items int64, err error)
	// Run computes and checks the result, or the part that [algo.Options.Shard] asks for.
	Run func(context.Context, algo.Options, *Output) error
	// IgnoresStorage is set if the cost of storing the result must not sway the choice of a
	// method. Methods break ties differently, and sums must not change with --paths or --to.
	IgnoresStorage bool
	// Grain, if set, is the number of units that the bounds of shards are multiples of.
	Grain int64
}

// Saturate converts an estimate of items or bytes, and leaves room to add two of them.
func Saturate(estimate float64) int64 { return int64(min(estimate, math.MaxInt64/2)) }

// BatchWriter takes the batches of a result.
type BatchWriter interface {
	Write(ctx context.Context, batch storage.Batch) error
}

// BatchReader returns the next batch of a shard, or [io.EOF].
type BatchReader func(context.Context) (storage.Batch, error)

// ByNode is the part of a [Workload] whose shards are ranges of the listed nodes.
type ByNode struct{ Nodes int }

// ListedNodes returns the nodes that results list.
func (b ByNode) ListedNodes() []int32 {
	nodes := make([]int32, b.Nodes)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	return nodes
}

// Units counts the nodes.
func (b ByNode) Units() (count int64, name string) { return int64(b.Nodes), "nodes" }

// Join writes one shard after another.
func (ByNode) Join(ctx context.Context, shards []BatchReader, to BatchWriter) error {
	return Concatenate(ctx, shards, to)
}

// Concatenate writes one shard after another.
func Concatenate(ctx context.Context, shards []BatchReader, to BatchWriter) error {
	for len(shards) > 0 {
		batch, err := shards[0](ctx)
		switch {
		case errors.Is(err, io.EOF):
			shards, err = shards[1:], nil
		case err == nil:
			err = to.Write(ctx, batch)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
