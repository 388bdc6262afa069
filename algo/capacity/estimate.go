package capacity

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// A probe sweeps from one root in this many, within the bounds below.
	probeShare  = 64
	leastProbes = 6
	mostProbes  = 64
	// probeBudget is the number of arcs after which a probe may stop early.
	probeBudget = 4_000_000

	// Seconds for each unit of a sweep's work.
	openSeconds     = 14e-9
	scanSeconds     = 2e-9
	settleSeconds   = 100e-9
	terminalSeconds = 25e-9
	keepSeconds     = 8e-9
	pathSeconds     = 90e-9
	// Seconds for each unit of a convoy's work. A cell is a node at a level.
	cellSeconds = 15e-9
	passSeconds = 10e-9
	logSeconds  = 250e-9

	// Buffers grow to fit the largest search, and leave garbage as they do.
	sweepHeadroom, convoyHeadroom = 4, 2
	// typicalPathBytes is the memory of a path of 16 nodes.
	typicalPathBytes = 88
)

// survey describes the average sweep.
type survey struct {
	opened, scanned, settled, terminals, kept float64
}

func (v *survey) add(c counts, share float64) {
	v.opened += share * float64(c.opened)
	v.scanned += share * float64(c.scanned)
	v.settled += share * float64(c.settled)
	v.terminals += share * float64(c.terminals)
	v.kept += share * float64(c.kept)
}

// steps returns the number of exact steps to all nodes.
func (v *survey) steps() float64 { return v.settled + v.terminals }

func estimatePareto[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, int64, error) {
	v, err := probe(ctx, j, j.promise)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	cost := sweepsCost(j, v)
	if j.suitsConvoys() {
		cost, err = convoysCost(ctx, j, cost, v)
	}
	return cost, int64(math.Round(v.kept * float64(len(j.roots)))), err
}

// convoysCost tries a convoy of roots from all over the network. If that gives up,
// sweeps will fill the convoys' batches.
func convoysCost[W graph.Length](ctx context.Context, j *job[W], sweeps algo.Cost, v survey) (algo.Cost, error) {
	roots := make([]int32, convoySize)
	for i := range roots {
		roots[i] = j.roots[i*len(j.roots)/convoySize]
	}
	c := newConvoyer(j)
	finished, err := c.run(ctx, roots)
	work, convoys := c.tally(), float64(len(j.roots))/convoySize
	cost := algo.Cost{Parallel: sweeps.Parallel, Memory: convoyHeadroom * j.convoyBytes(work.logged, int64(v.kept*convoySize)) * j.workers()}
	if finished {
		cells := float64(j.network.Nodes() * j.network.levels())
		cost.Parallel = convoys * (cells*cellSeconds + float64(work.passed)*passSeconds + float64(work.logged)*logSeconds + float64(work.kept)*keepSeconds)
	}
	return cost, err
}

func sweepsCost[W graph.Length](j *job[W], v survey) algo.Cost {
	seconds := v.opened*openSeconds + v.scanned*scanSeconds + v.settled*settleSeconds + v.terminals*terminalSeconds + v.kept*keepSeconds
	batch := v.kept * float64(j.rootsPerTask())
	bytes := v.kept*stepBytes + batch*rowBytes
	if j.opts.Paths {
		seconds += v.kept * pathSeconds
		bytes = v.steps()*stepBytes + batch*(rowBytes+typicalPathBytes)
	}
	bytes = sweepHeadroom*bytes + float64(j.network.Nodes())*nodeBytes + float64(j.network.levels())*4
	cost := algo.Cost{Parallel: seconds * float64(len(j.roots)), Memory: int64(bytes) * j.workers()}
	if len(j.roots) == 1 {
		cost.Parallel, cost.Serial = 0, seconds
	}
	return cost
}

// probe sweeps from a seeded sample of the roots.
func probe[W graph.Length](ctx context.Context, j *job[W], thinning algo.Tolerance) (survey, error) {
	quiet := *j
	quiet.opts.Paths, quiet.opts.MaxMemory = false, 0
	s := newSweep(&quiet, thinning)
	// With few roots, whole sweeps would cost a large part of the run itself.
	budget := int64(math.MaxInt64)
	if len(j.roots) < probeShare {
		budget = probeBudget
	}
	order := rand.New(rand.NewPCG(j.opts.Seed, 0)).Perm(len(j.roots))
	var sample []counts
	var scanned int64
	for _, root := range order[:min(len(order), mostProbes)] {
		if scanned > probeBudget && len(sample) >= min(max(len(order)/probeShare, leastProbes), 1+len(order)/16) {
			break
		}
		finished, err := s.run(ctx, j.roots[root], j.endsOf(root), budget)
		if err != nil {
			return survey{}, err
		}
		if !finished {
			sample = append(sample, guess(j, len(j.endsOf(root)), s.counts))
			break
		}
		sample, scanned = append(sample, s.counts), scanned+s.scanned
	}
	var v survey
	for _, c := range sample {
		v.add(c, 1/float64(len(sample)))
	}
	return v, context.Cause(ctx)
}

// guess stands in for a sweep too long to finish. It supposes that each level
// is as likely as any other to be the last that shortens a path, which gives a
// number of steps that grows with the logarithm of the levels.
func guess[W graph.Length](j *job[W], ends int, soFar counts) counts {
	steps := int64(min(float64(j.network.levels()), 1+2*math.Log2(float64(j.network.levels()))))
	arcs := int64(len(j.arcs.arcs))
	return counts{
		opened:  arcs,
		scanned: max(2*soFar.scanned, arcs*steps/2),
		settled: max(2*soFar.settled, int64(j.network.Nodes())*steps),
		kept:    int64(ends) * steps,
	}
}
