package girth

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// largestRadius keeps the promise a number that adds up safely.
const largestRadius = 1 << 20

// ballRemovalMethod is within 2r+1 hops. A [cycleBFS] from a node finds a good
// enough cycle if any shortest cycle passes within r of that node. So after the
// search, the ball of radius r can be removed from the graph. A random sample
// removes the nodes with large balls. Each search from the remaining nodes removes
// enough nodes to pay for its cost.
//
// Whichever step first removes a node of a shortest cycle sees that cycle whole,
// so the promise is certain and the sample affects only the time. Unlike the
// paper, it takes k from the best cycle so far: a shorter cycle lowers k and
// leaves the earlier removals valid, so no binary search is needed.
func ballRemovalMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "ball-removal", Accepts: algo.Undirected, Promise: "+(2r+1)",
			Source:   paper + ", Theorem 17",
			Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 1, Additive: 3} },
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				radius := min(math.Floor((want.Additive-1)/2), largestRadius)
				return algo.Tolerance{Stretch: 1, Additive: 2*radius + 1}, radius >= 1
			},
		},
		solve: ballRemoval[W],
		cost:  ballRemovalCost[W],
	}
}

// ballRemover runs searches in a graph from which it removes more and more nodes.
type ballRemover struct {
	*cycleBFS
	radius int
	// cycle is the best so far, and toBeat is its length. Until there is one,
	// toBeat is the result of hopsToBeat.
	cycle  []int32
	toBeat int
}

func newBallRemover[W graph.Length](t task[W]) *ballRemover {
	return &ballRemover{cycleBFS: newCycleBFS(t.core.CSR()), radius: int(t.promise.Additive) / 2, toBeat: t.hopsToBeat()}
}

func ballRemoval[W graph.Length](ctx context.Context, t task[W]) (Result[W], error) {
	r := newBallRemover(t)
	random := rand.New(rand.NewPCG(t.opts.Seed, 0x6769727468))
	// In a dense graph most edges lie on a short cycle, so log n searches from
	// random edges give a first value for k (Lemma 16).
	for left := r.nodes(); left > 1 && !r.finished() && ctx.Err() == nil; left /= 2 {
		r.record(r.firstCycle(r.heads[random.IntN(len(r.heads))], r.toBeat))
	}
	if err := r.removeSampled(ctx, random, r.sampleSize()); err != nil {
		return Result[W]{}, err
	}
	t.opts.Report(0.5)
	if err := r.removeRest(ctx); err != nil {
		return Result[W]{}, err
	}
	t.opts.Report(0.5)
	return Result[W]{W(r.toBeat), W(max(3, r.toBeat-2*r.radius-1)), r.cycle}, nil
}

func (r *ballRemover) record(cycle []int32) {
	if cycle != nil {
		r.cycle, r.toBeat = cycle, len(cycle)
	}
}

// longestSought returns the largest girth for which the best cycle so far would
// break the promise. Only cycles up to that length still need to be found.
func (r *ballRemover) longestSought() int { return r.toBeat - 2*r.radius - 2 }

func (r *ballRemover) finished() bool { return r.longestSought() < 3 }

// closingDepth is the paper's k-r: the depth at which a search from one of its
// nodes closes a cycle of the length longestSought.
func (r *ballRemover) closingDepth() int { return max(r.longestSought()+1, 0) / 2 }

// largeBall is the paper's Δ = n^(r/k).
func (r *ballRemover) largeBall() float64 {
	return math.Pow(float64(r.nodes()), float64(r.radius)/float64(r.closingDepth()+r.radius))
}

func (r *ballRemover) sampleSize() int {
	nodes := float64(r.nodes())
	return int(min(nodes, nodes/r.largeBall()*math.Log(nodes)))
}

// removeSampled searches from random nodes and removes the ball of each.
func (r *ballRemover) removeSampled(ctx context.Context, random *rand.Rand, samples int) error {
	for ; samples > 0 && !r.finished() && ctx.Err() == nil; samples-- {
		root := random.Int32N(int32(r.nodes()))
		if r.parents[root] == removed {
			continue
		}
		r.record(r.firstCycle(root, r.toBeat))
		if r.exhausted() {
			r.removeWithin(r.depth())
		} else if !r.finished() {
			// The search has reached the radius: had it stopped short, the run
			// would be finished.
			r.removeWithin(r.radius)
		}
	}
	return context.Cause(ctx)
}

func (r *ballRemover) removeWithin(depth int) {
	for _, node := range r.queue[:r.ends[depth]] {
		r.parents[node] = removed
	}
}

// removeRest searches from each remaining node until that is removed (Algorithm 1).
func (r *ballRemover) removeRest(ctx context.Context) error {
	for root := range int32(r.nodes()) {
		for !r.finished() && r.parents[root] != removed {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			r.record(r.removeAround(root))
		}
	}
	return nil
}

// removeAround returns a better cycle, or else removes a ball around root. If the
// search reaches some depth without closing a cycle, then no cycle that is still
// sought comes within depth-closingDepth of the root, and that ball can go. The
// search stops once the ball is large enough to pay for the tree. It stops at depth
// k-1 at the latest, even if the sample has missed a large ball.
func (r *ballRemover) removeAround(root int32) []int32 {
	closingDepth := r.closingDepth()
	payoff := math.Pow(r.largeBall(), float64(closingDepth)/float64(r.radius))
	for r.start(root); ; {
		if cycle := r.step(); cycle != nil {
			return cycle
		}
		if r.exhausted() {
			r.removeWithin(r.depth())
			return nil
		}
		inner := r.depth() - closingDepth
		if inner >= 0 && (inner == r.radius-1 || float64(len(r.queue)) <= payoff*float64(r.ends[inner])) {
			r.removeWithin(inner)
			return nil
		}
	}
}

func ballRemovalCost[W graph.Length](ctx context.Context, t task[W]) algo.Cost {
	r := newBallRemover(t)
	r.toBeat = t.likelyHops(ctx)
	nodes := float64(r.nodes())
	cost := algo.Cost{Serial: math.Log2(nodes) * t.bfsSeconds(r.toBeat), Memory: t.bfsBytes()}
	if !r.finished() {
		// A ball holds at least the nodes of a path, and no more searches start
		// than there are disjoint balls.
		sampled := min(float64(r.sampleSize()), nodes/float64(r.radius+1))
		cost.Serial += sampled*t.bfsSeconds(r.toBeat)/2 + nodes*t.bfsSeconds(2*r.closingDepth()+1)/2
	}
	return cost
}
