package capacity

import (
	"context"
	"errors"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/selection"
)

const (
	// Probing may take this share of the run that it is for, at no more than mostProbedLevels.
	probingShare, mostProbedLevels = 0.1, 4
	// These are the times, for each arc or node, to build a level's graph, and to estimate
	// a method that preprocesses it. Such an estimate takes at least leastProbingSeconds.
	buildingSeconds, probingSeconds, leastProbingSeconds = 25e-9, 300e-9, 0.02
	// buildingBytes is the memory for each arc of a level's graph while it is built, and
	// workerBytes that of a further thread for each node.
	buildingBytes, workerBytes = 40, 64
)

// pairOptions returns the options for the pair methods of one level, when so many bytes are
// held. They have a fixed number of threads, which could otherwise change the choice.
func (j *job[W]) pairOptions(held int64) algo.Options {
	opts := algo.Options{
		Tolerance: new(algo.Exact()), MaxDistance: j.opts.MaxDistance, Paths: j.opts.Paths, Seed: j.opts.Seed,
		Threads: selection.Threads, Prepared: &algo.Prepared{},
	}
	if j.opts.MaxMemory > 0 {
		opts.MaxMemory = max(j.opts.MaxMemory-held-buildingBytes*int64(len(j.arcs.arcs)), 1)
	}
	return opts
}

func (j *job[W]) size() float64 { return float64(len(j.arcs.arcs) + j.network.Nodes()) }

func (j *job[W]) probingSeconds() float64 { return leastProbingSeconds + probingSeconds*j.size() }

// chooseAt returns the quickest exact method that fits, for one level. The first needs no
// preprocessing, and is cheap to estimate. The others are estimated only while that takes a
// small share of both the best so far and the rival's seconds.
func (j *job[W]) chooseAt(ctx context.Context, g *graph.Graph[W], q pairs.Query, opts algo.Options, rival float64) (best pairs.Method[W], least algo.Cost, err error) {
	for i, method := range pairs.Methods[W]() {
		if i > 0 && j.probingSeconds() > probingShare*min(least.Seconds(1), rival) {
			break
		}
		// Every shard would repeat a method that does not split. Leaving it out changes no
		// distance, provided that all methods round alike.
		if !method.Splits && (j.opts.Shard != nil || !j.addsExactly()) {
			continue
		}
		cost, err := method.Estimate(budget.Without(ctx), g, q, opts)
		switch fits := opts.MaxMemory == 0 || cost.Memory <= opts.MaxMemory; {
		case errors.Is(err, algo.ErrUnsuitable):
		case err != nil:
			return best, least, err
		case i == 0 || fits && cost.Seconds(selection.Threads) < least.Seconds(selection.Threads):
			best, least = method, cost
		}
	}
	return best, least, nil
}

func estimatePerLimit[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, int64, error) {
	asked, _ := j.pairs()
	if err := j.checkPairCount(asked.Len()); err != nil {
		return algo.Cost{}, 0, err
	}
	mean, err := probe(ctx, j, j.promise)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	steps := mean.kept * float64(len(j.roots))
	held := heldPairBytes*float64(asked.Len()) + heldStepBytes*steps
	if j.opts.Paths {
		held += heldPathBytes*steps + 4*mean.pathNodes*float64(len(j.roots))
	}
	held = min(held, math.MaxInt64/4)
	type key struct {
		network *Network[W]
		pairs   int64
		limit   W
		paths   bool
	}
	cost, err := prepared.Get(j.opts.Prepared, key{j.network, asked.Len(), algo.Limit[W](j.opts), j.opts.Paths}, func() (algo.Cost, error) {
		return j.costOfLevels(ctx, asked, int64(held), dijkstraCost(j, mean).Seconds(1))
	})
	cost.Serial += steps * keepSeconds
	cost.Memory += int64(held) + buildingBytes*int64(len(j.arcs.arcs)) + workerBytes*int64(max(j.opts.Workers()-selection.Threads, 0)*j.network.Nodes())
	return cost, int64(math.Round(steps)), err
}

// costOfLevels probes the loosest level, and as many evenly spaced ones as are affordable. Any
// other costs what the probed one above it does, in proportion to its arcs.
func (j *job[W]) costOfLevels(ctx context.Context, asked pairs.Query, held int64, rival float64) (total algo.Cost, err error) {
	levels, admitted := j.usedLevels(), make([]float64, j.network.levels())
	for _, a := range j.arcs.arcs {
		admitted[a.level]++
	}
	for level := 1; level < len(admitted); level++ {
		admitted[level] += admitted[level-1]
	}
	total.Serial = buildingSeconds * j.size() * float64(len(levels))
	for end, step := len(levels), 0; end > 0; end -= step {
		g, err := j.graphAt(levels[end-1])
		if err != nil {
			return total, err
		}
		_, cost, err := j.chooseAt(ctx, g, asked, j.pairOptions(held), rival)
		if err != nil {
			return total, err
		}
		if step == 0 {
			affordable := probingShare * min(cost.Seconds(selection.Threads)*float64(len(levels))/2, rival/selection.Threads) / j.probingSeconds()
			step = (len(levels)-1)/max(int(min(affordable, mostProbedLevels)), 1) + 1
		}
		for _, level := range levels[max(end-step, 0):end] {
			share := admitted[level] / admitted[levels[end-1]]
			total.Serial, total.Parallel = total.Serial+share*cost.Serial, total.Parallel+share*cost.Parallel
		}
		total.Memory = max(total.Memory, cost.Memory)
	}
	return total, nil
}
