package pairs

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// drawTolerance returns a tolerance to ask for, and the bound that it stands for.
func drawTolerance(t *rapid.T) (asked, bound algo.Tolerance) {
	asked = rapid.SampledFrom([]algo.Tolerance{{}, {Stretch: 1}, {Additive: 2}, {Stretch: 1, Additive: 2}, {Stretch: 1.5}, {Stretch: 7, Additive: 40}}).Draw(t, "tolerance")
	return asked, algo.Tolerance{Stretch: max(asked.Stretch, 1), Additive: asked.Additive}
}

// checkList holds Distances and Paths to a bound, on every pair of a list.
func checkList[W graph.Length](t rapid.TB, g *graph.Graph[W], list []Pair, asked, bound algo.Tolerance) {
	t.Helper()
	before := slices.Clone(list)
	distances, err := Distances(context.Background(), g, list, asked)
	lengths, paths, pathsErr := Paths(context.Background(), g, list, asked)
	if err := errors.Join(err, pathsErr); err != nil || len(distances) != len(list) || len(lengths) != len(list) || len(paths) != len(list) {
		t.Fatalf("%d pairs get %d distances, and %d paths with %d lengths: %v", len(list), len(distances), len(paths), len(lengths), err)
	}
	if !slices.Equal(list, before) {
		t.Fatal("the caller's list has changed")
	}
	truths := reference.AllDistances(g)
	for i, pair := range list {
		truth := truths[pair.Source][pair.Target]
		if !algo.Keeps(bound, truth, distances[i]) || !algo.Keeps(bound, truth, lengths[i]) {
			t.Fatalf("%v is %v apart, but gets %v, and %v with its path", pair, truth, distances[i], lengths[i])
		}
		if truth == graph.Infinity[W]() {
			if paths[i] != nil || distances[i] != truth || lengths[i] != truth {
				t.Fatalf("%v is not connected, but gets %v, and %v by %v", pair, distances[i], lengths[i], paths[i])
			}
		} else if fault := faultOfPath(g, pair, paths[i], lengths[i]); fault != "" {
			t.Fatalf("%v gets %v: %s", pair, paths[i], fault)
		}
	}
}

func listProperty[W graph.Length](t *rapid.T) {
	g := testgraph.Draw[W](t, 40, rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted"))
	node := rapid.Int32Range(0, int32(g.Nodes())-1)
	list := rapid.SliceOf(rapid.Custom(func(t *rapid.T) Pair { return Pair{node.Draw(t, "source"), node.Draw(t, "target")} })).Draw(t, "list")
	asked, bound := drawTolerance(t)
	checkList(t, g, append(list, list[:len(list)/2]...), asked, bound)
}

func TestOneCallKeepsTheTolerance(t *testing.T) {
	t.Run("integers", rapid.MakeCheck(listProperty[int64]))
	t.Run("reals", rapid.MakeCheck(listProperty[float64]))
}

// The list fills several batches and two rounds of paths, and is long enough
// that the methods are compared.
func TestOneCallAnswersALongList(t *testing.T) {
	g := roadLike(20)
	list := randomPairs(g.Nodes(), pathsPerRound+100).Pairs
	tolerance := algo.Tolerance{Stretch: 3, Additive: 10}
	checkList(t, g, list, tolerance, tolerance)
	checkList(t, g, list[:pairsPerBatch+100], algo.Exact(), algo.Exact())
}

func TestOneCallTakesAnEmptyList(t *testing.T) {
	checkList(t, testgraph.Path(3).Hops(false), nil, algo.Tolerance{}, algo.Exact())
	checkList(t, testgraph.Sketch{}.Hops(false), nil, algo.Tolerance{}, algo.Exact())
}

func TestOneCallRefusesBadArguments(t *testing.T) {
	g := testgraph.Path(3).Hops(false)
	call := func(ctx context.Context, list []Pair, tolerance algo.Tolerance) error {
		distances, err := Distances(ctx, g, list, tolerance)
		lengths, paths, pathsErr := Paths(ctx, g, list, tolerance)
		if distances != nil || lengths != nil || paths != nil || pathsErr == nil {
			t.Errorf("%v gets %v, and %v by %v (%v)", list, distances, lengths, paths, pathsErr)
		}
		return err
	}
	for _, list := range [][]Pair{nil, {{0, 2}}} {
		algotest.CheckRefusals(t, func(ctx context.Context, tolerance algo.Tolerance) error { return call(ctx, list, tolerance) })
	}
	for _, pair := range []Pair{{0, 3}, {-1, 0}} {
		if err := call(t.Context(), []Pair{{0, 1}, pair}, algo.Exact()); err == nil || !strings.Contains(err.Error(), "outside") {
			t.Errorf("%v: %v", pair, err)
		}
	}
}

func TestMethodNamed(t *testing.T) {
	algotest.CheckMethodNamed(t, Methods[int64](), MethodNamed[int64], func(m Method[int64]) string { return m.Name })
}
