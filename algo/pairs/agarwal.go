package pairs

// The agarwal method keeps a stretch of 1 + 2/b, for any number of balls b ≥ 2:
// 1 + 1/k for b = 2k, and 1 + 1/(k+½) for b = 2k+1. It grows vicinities of b
// balls in all from a pair's ends. Unless they cover a shortest path, that path
// holds a centre within d/b of its pivot, and the detour through that pivot is
// at most 2d/b longer.
//
// Departures: one search for each end takes the place of the paper's recursion,
// which visits a node once for each way to reach it. Neither the balls nor the
// pivots' distances are stored (see detour.go), so the odd last ball costs its
// arcs, not only its nodes.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	// Any stretch above 1 can be asked for; without a tolerance it is 1.4.
	defaultBalls = 5
	mostBalls    = 2 * math.MaxUint8
	// candidatesPerRound bounds the memory of a round. Smaller rounds cost time, since
	// each searches from the pivots again.
	candidatesPerRound = 1 << 22
	bytesPerCandidate  = 96
	// The searches from so many sources together take about one pass over the graph.
	profiledSources = 4
)

func agarwal[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "agarwal", Accepts: algo.Undirected | algo.Weighted, Promise: "×(1+1/k) or ×(1+1/(k+½))",
			Source:   "Agarwal, The Space-Stretch-Time Tradeoff in Distance Oracles",
			Tightest: func(algo.Shape) algo.Tolerance { return ballsPromise(defaultBalls) },
			Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				promise := ballsPromise(ballsWithin(want))
				return promise, want.Covers(promise)
			},
		},
		suits: refuseSums[W],
		estimate: func(ctx context.Context, j *job[W]) (algo.Cost, error) {
			_, cost, err := planAgarwal(ctx, j)
			return cost, err
		},
		prepare: prepareAgarwal[W],
	}
}

func ballsPromise(balls int) algo.Tolerance {
	return algo.Tolerance{Stretch: float64(balls+2) / float64(balls)}
}

func ballsWithin(want algo.Tolerance) int {
	balls := 2
	for balls < mostBalls && !want.Covers(ballsPromise(balls)) {
		balls++
	}
	return balls
}

// planAgarwal chooses the share of nodes that become pivots. More pivots mean more
// searches from them, but smaller vicinities. A chain of k balls covers about the nodes
// within k times the radius of one.
func planAgarwal[W graph.Length](ctx context.Context, j *job[W]) (share float64, cost algo.Cost, err error) {
	profiles, err := j.distanceProfiles(ctx)
	balls, nodes, pairs := ballsWithin(j.promise), float64(j.graph.Nodes()), float64(j.query.Len())
	whole, limited, roots := j.wholeSeconds(), j.searchSeconds(), j.groupCount()
	vicinity := func(ball float64, chain int) float64 {
		var covered float64
		for _, distances := range profiles {
			radius := distances[min(int(ball), len(distances)-1)]
			within, _ := slices.BinarySearch(distances, W(chain)*radius)
			if within == len(distances) && within > j.graph.Nodes()/profiledSources {
				within = j.graph.Nodes() // the search was cut short
			}
			covered += max(float64(within), min(ball*float64(chain), float64(len(distances)))) / float64(len(profiles))
		}
		return min(vicinityEffort*whole*covered/nodes, limited)
	}
	cost = algo.Cost{Parallel: math.Inf(1), Serial: 1.5 * whole}
	for ball := 1.0; ball <= nodes; ball *= math.Sqrt2 {
		searches := j.rounds() * min(nodes/ball, 2*pairs)
		if seconds := searches*limited + roots*vicinity(ball, balls-balls/2) + pairs*vicinity(ball, balls/2); seconds < cost.Parallel {
			share, cost.Parallel = 1/ball, seconds
		}
	}
	cost.Memory = j.searchMemory(3) + 20*int64(nodes) + bytesPerCandidate*min(candidatesPerRound, int64(balls*balls)*j.query.Len())
	return share, cost, err
}

// distanceProfiles returns the rising distances from a few sources to the nodes around them.
func (j *job[W]) distanceProfiles(ctx context.Context) (profiles [][]W, err error) {
	s, sample := search.New(j.graph), j.samplePairs()
	for _, pair := range sample[:min(profiledSources, len(sample))] {
		var distances []W
		s.Start(pair.Source)
		for node, ok := s.Next(); ok && len(distances) <= j.graph.Nodes()/profiledSources && ctx.Err() == nil; node, ok = s.Next() {
			s.Expand(node)
			distances = append(distances, s.Distance[node])
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		profiles = append(profiles, distances)
	}
	return profiles, nil
}

// candidate is a possible detour for a pair. It leads from one end to the centre of a
// ball in that end's vicinity, then to that centre's pivot, and on to the other end.
type candidate[W graph.Length] struct {
	pair, end, centre int32
	// balls is the number of balls of the vicinity in which the centre was found.
	balls uint8
	// before and after are the lengths on either side of the pivot.
	before, after W
}

type agarwalRun[W graph.Length] struct {
	*job[W]
	forest *bunch.Forest[W]
	balls  int
}

func prepareAgarwal[W graph.Length](ctx context.Context, j *job[W]) (solver[W], error) {
	share, _, err := planAgarwal(ctx, j)
	if err != nil {
		return nil, err
	}
	forests, err := j.pivotForests(ctx, share)
	if err != nil {
		return nil, err
	}
	a := agarwalRun[W]{j, forests[0], ballsWithin(j.promise)}
	trial := &round[W]{pairs: j.samplePairs(), progress: func(float64) {}}
	trial.clearBounds(false)
	candidates, err := a.findCandidates(ctx, trial)
	j.tuning.roundSize = int(min(j.roundSize(), int64(candidatesPerRound*len(trial.pairs)/(len(candidates)+1)+1)))
	return a.solve, err
}

func (a agarwalRun[W]) solve(ctx context.Context, r *round[W]) error {
	candidates, err := a.findCandidates(ctx, r.stage(0.5))
	if err != nil {
		return err
	}
	err = a.searchFromPivots(ctx, len(candidates), a.pivotQueries(r, candidates), nil, r.stage(0.5).progress,
		func(p int, distance W, _ *search.Search[W]) { candidates[p].after = distance })
	if err != nil {
		return err
	}
	var best []candidate[W]
	for _, p := range candidates {
		if p.after >= graph.Infinity[W]() {
			continue
		}
		if r.improveLower(int(p.pair), gap(p.after, p.before)); p.before+p.after < r.upper[p.pair] {
			r.upper[p.pair] = p.before + p.after
			if len(best) > 0 && best[len(best)-1].pair == p.pair {
				best = best[:len(best)-1]
			}
			best = append(best, p)
		}
	}
	if r.paths == nil {
		return nil
	}
	return a.recoverPaths(ctx, r, best)
}

// findCandidates grows the vicinities of each pair, and returns the detours that the
// promise may depend on, in the order of the pairs. For each end and pivot, it keeps
// only the candidate that reaches the pivot soonest.
func (a agarwalRun[W]) findCandidates(ctx context.Context, r *round[W]) ([]candidate[W], error) {
	found := make([][]candidate[W], len(r.pairs))
	err := a.meetVicinities(ctx, r, a.forest, a.balls, func(i int, ends [2]*vicinity[W]) {
		widest := float64(min(r.upper[i], a.limit)) / float64(a.balls) * (1 + 1e-9)
		for _, v := range ends {
			var candidates []candidate[W]
			for _, centre := range v.centres {
				if radius := a.forest.Radius[centre]; float64(radius) <= widest {
					candidates = append(candidates, candidate[W]{pair: int32(i), end: v.Touched[0], centre: centre, balls: v.balls, before: v.Distance[centre] + radius})
				}
			}
			pivotOf := a.forest.Pivot
			slices.SortFunc(candidates, func(p, q candidate[W]) int {
				return cmp.Or(cmp.Compare(pivotOf[p.centre], pivotOf[q.centre]), cmp.Compare(p.before, q.before))
			})
			found[i] = append(found[i], slices.CompactFunc(candidates, func(p, q candidate[W]) bool { return pivotOf[p.centre] == pivotOf[q.centre] })...)
		}
	})
	return slices.Concat(found...), err
}

func (a agarwalRun[W]) pivotQueries(r *round[W], candidates []candidate[W]) func(int) pivotQuery[W] {
	return func(e int) pivotQuery[W] {
		p := candidates[e]
		return pivotQuery[W]{a.forest.Pivot[p.centre], r.pairs[p.pair].otherEnd(p.end), a.forest.Radius[p.centre] + a.limit}
	}
}

// recoverPaths repeats the searches of each pair's best candidate, to find its walk.
func (a agarwalRun[W]) recoverPaths(ctx context.Context, r *round[W], best []candidate[W]) error {
	unreported := func(float64) {}
	byEnd := groupBy(a.graph.Nodes(), len(best), func(e int) int { return int(best[e].end) })
	err := byEnd.each(ctx, a.opts.Workers(), unreported, func() func(int, []int32) {
		v := a.newVicinity(a.forest)
		return func(_ int, members []int32) {
			for _, e := range members {
				p := best[e]
				v.grow(p.end, p.balls)
				toCentre := v.walkTo(p.centre)
				r.paths[p.pair] = a.forest.AppendPath(toCentre[:len(toCentre)-1], p.centre)
			}
		}
	})
	if err != nil {
		return err
	}
	queryAt := func(e int) pivotQuery[W] {
		asked := a.pivotQueries(r, best)(e)
		asked.radius = best[e].after
		return asked
	}
	return a.searchFromPivots(ctx, len(best), queryAt, nil, unreported, func(e int, distance W, s *search.Search[W]) {
		if p := best[e]; distance < graph.Infinity[W]() {
			r.setPath(int(p.pair), joinWalks(r.paths[p.pair], s.AppendPathBack(nil, queryAt(e).node)))
		}
	})
}
