package pairs

// Paths may have a few nodes or a million, so rounds and batches are cut by the nodes that
// their paths hold.

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	pathNodesPerRound, pathNodesPerBatch = 1 << 22, 1 << 18
	fewestPerRound                       = 16
	// A path is built by appending, which leaves spare room. A node of a batch is also
	// encoded by whoever takes the batch.
	bytesPerPathNode, bytesPerBatchedNode = 6, 32
	pathNodeSeconds                       = 30e-9
)

// PathNodes predicts how many nodes the shortest paths of a query hold together, from a seeded
// sample of its pairs.
func PathNodes[W graph.Length](ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (int64, error) {
	opts.Paths, opts.Tolerance = true, nil
	j, err := bidirectional[W]().admit(g, q, opts)
	if err != nil || q.Len() == 0 {
		return 0, err
	}
	if err = q.validate(g.Nodes()); err == nil {
		err = j.probePaths(ctx)
	}
	return int64(min(j.pathNodes*float64(q.Len()), 1<<61)), err
}

func (j *job[W]) probePaths(ctx context.Context) error {
	if !j.followsPaths() && !j.storesPaths() {
		return nil
	}
	found, err := j.probeSearches(ctx, j.samplePairs())
	j.pathNodes = found.pathNodes
	return err
}
