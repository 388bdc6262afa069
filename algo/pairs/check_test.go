package pairs

import (
	"context"
	"slices"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/internal/reference"
)

// collect runs a method and joins its batches.
func collect[W graph.Length](t rapid.TB, m Method[W], g *graph.Graph[W], q Query, opts algo.Options) Answers[W] {
	t.Helper()
	var all Answers[W]
	err := m.Run(context.Background(), g, q, opts, func(batch *Answers[W]) error {
		all.Pairs, all.Statuses = append(all.Pairs, batch.Pairs...), append(all.Statuses, batch.Statuses...)
		all.Distances = append(all.Distances, batch.Distances...)
		all.LowerBounds, all.Sums = append(all.LowerBounds, batch.LowerBounds...), append(all.Sums, batch.Sums...)
		for _, path := range batch.Paths {
			all.Paths = append(all.Paths, slices.Clone(path))
		}
		return nil
	})
	if err != nil {
		t.Fatalf("%s: %v", m.Name, err)
	}
	return all
}

// verify runs a method and checks all that it promises against the reference.
func verify[W graph.Length](t rapid.TB, m Method[W], g *graph.Graph[W], q Query, opts algo.Options) Answers[W] {
	t.Helper()
	got := collect(t, m, g, q, opts)
	if int64(len(got.Pairs)) != q.Len() {
		t.Fatalf("%s gave %d answers for %d pairs", m.Name, len(got.Pairs), q.Len())
	}
	promise, _ := m.Admit(algo.ShapeOf(g), opts.Tolerance)
	rows := map[int32][]W{}
	for i, pair := range got.Pairs {
		if pair != q.at(int64(i)) {
			t.Fatalf("%s: answer %d is for %v, want %v", m.Name, i, pair, q.at(int64(i)))
		}
		if rows[pair.Source] == nil {
			rows[pair.Source] = reference.Distances(g, pair.Source)
		}
		truth := rows[pair.Source][pair.Target]
		if fault := faultOf(g, &got, i, truth, promise, opts); fault != "" {
			t.Fatalf("%s (%v), pair %v at distance %v: %s; status %d, bounds %v to %v",
				m.Name, promise, pair, truth, fault, got.Statuses[i], got.LowerBounds[i], got.Distances[i])
		}
	}
	return got
}

func faultOf[W graph.Length](g *graph.Graph[W], got *Answers[W], i int, truth W, promise algo.Tolerance, opts algo.Options) string {
	infinity, limit := graph.Infinity[W](), algo.Limit[W](opts)
	status, distance, lower := got.Statuses[i], got.Distances[i], got.LowerBounds[i]
	switch {
	case (status == Unreachable) != (truth == infinity):
		return "reachability is wrong"
	case (status == OK) != (distance < infinity):
		return "the distance contradicts the status"
	case !algo.AtMost(lower, truth) || lower > distance:
		return "the lower bound is too high"
	case status == TooFar && truth <= limit:
		return "the pair is within the limit"
	case status != OK && opts.Paths && got.Paths[i] != nil:
		return "there is a path but no distance"
	case status != OK:
		return ""
	case lower > limit:
		return "the pair is known to be too far"
	case !algo.Keeps(promise, truth, distance):
		return "the promise is broken"
	case !algo.AtMost(algo.LowerBound(promise, distance), lower):
		return "the promise gives a better lower bound"
	case opts.Paths:
		return faultOfPath(g, got.Pairs[i], got.Paths[i], distance)
	}
	return ""
}

func faultOfPath[W graph.Length](g *graph.Graph[W], pair Pair, path []int32, distance W) string {
	length, err := reference.WalkLength(g, path)
	switch {
	case err != nil:
		return err.Error()
	case len(path) == 0 || path[0] != pair.Source || path[len(path)-1] != pair.Target:
		return "the path has other ends"
	case !algo.AtMost(length, distance) || !algo.AtMost(distance, length):
		return "the path has another length"
	case len(slices.Compact(slices.Sorted(slices.Values(path)))) < len(path):
		return "the path repeats a node"
	}
	return ""
}

func everyPair(nodes int) Query {
	return Query{Sources: nodelist.All(nodes), Targets: nodelist.All(nodes)}
}
