package apsp

import (
	"context"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	nanosecondsPerSecond = 1e9
	// widenTime is for turning a count of hops into a float64, and freshByteTime
	// for the first touch of a byte of new memory.
	widenTime, freshByteTime = 1, 0.3
)

// forecast is a predicted cost. Its times, like all constants that end in Time,
// are nanoseconds of one core.
type forecast struct {
	parallel, serial float64
	footprint        footprint
}

func (f forecast) work() float64 { return f.parallel + f.serial }

// add adds the cost that another package predicts for the preprocessing.
func (f *forecast) add(cost algo.Cost) {
	f.parallel += cost.Parallel * nanosecondsPerSecond
	f.serial += cost.Serial * nanosecondsPerSecond
	f.footprint.shared += cost.Memory
}

// include adds the forecast of another part of the same method.
func (f *forecast) include(part forecast) {
	f.parallel += part.parallel
	f.serial += part.serial
	f.footprint.shared += part.footprint.shared
	f.footprint.perWorker += part.footprint.perWorker
}

// plan is the cheaper of the two ways to list a method's pairs: filling every cell
// and scanning the cells, or one small search from each source.
type plan struct {
	cost algo.Cost
	// balls is set if the small searches are cheaper.
	balls *ballSample
}

// Estimate predicts the cost of [Method.Matrix] or, with a maximum distance, of
// [Method.Rows]. What emit takes is not included.
func (m Method[W]) Estimate(ctx context.Context, a *Arranged[W], opts algo.Options) (algo.Cost, error) {
	whole, err := m.newProblem(a, opts)
	if err != nil {
		return algo.Cost{}, err
	}
	chosen, err := m.plan(ctx, whole)
	return chosen.cost, err
}

// EstimateMatrix predicts the cost of [Method.Matrix], which fills every cell even under a
// maximum distance.
func (m Method[W]) EstimateMatrix(ctx context.Context, a *Arranged[W], opts algo.Options) (algo.Cost, error) {
	whole, err := m.newProblem(a, opts)
	if err != nil {
		return algo.Cost{}, err
	}
	filled, err := m.forecastAll(ctx, whole)
	return whole.costOf(filled), err
}

func (m Method[W]) plan(ctx context.Context, whole *problem[W]) (plan, error) {
	const scanTime, mostSteps = 0.7, 1 << 20
	if !whole.bounded() {
		filled, err := m.forecastAll(ctx, whole)
		return plan{cost: whole.costOf(filled)}, err
	}
	scanning := scanTime * float64(cellsIn(whole.listing.listed))
	var balls forecast
	var mean ballSample
	if m.searches {
		var err error
		mean, err = sampleBalls(ctx, newBallSearch(arcsOf(whole.graph), whole.cutoff), whole.listing, whole.seed, min(mostSteps, 64+whole.listing.filledCells()/128), 0)
		if err != nil {
			return plan{}, err
		}
		balls = forecastBalls(whole, mean)
	}
	// The choice must not depend on the number of threads, so it compares total work.
	if m.searches && balls.work() < scanning {
		return plan{whole.costOf(balls), &mean}, nil
	}
	filled, err := m.forecastAll(ctx, whole)
	filled.serial += scanning
	if m.searches && balls.work() < filled.work() {
		return plan{whole.costOf(balls), &mean}, err
	}
	return plan{cost: whole.costOf(filled)}, err
}

func (p *problem[W]) costOf(f forecast) algo.Cost {
	workers := p.workersWithin(f.footprint)
	memory := f.footprint.shared + int64(workers*(1+p.spareWriters(f.footprint)))*f.footprint.perWorker
	// Threads that the memory limit leaves idle count as work.
	parallel := (f.parallel + freshByteTime*float64(memory)) * float64(p.workers) / float64(workers)
	return algo.Cost{Parallel: parallel / nanosecondsPerSecond, Serial: f.serial / nanosecondsPerSecond, Memory: memory}
}

// forecastAll predicts the cost of all components. It groups them by the power of
// two of their number of cells, forecasts one of each group, and scales that to the
// rest of the group.
func (m Method[W]) forecastAll(ctx context.Context, whole *problem[W]) (forecast, error) {
	const componentTime = 400
	var classes [64]struct {
		example component
		// filled counts the cells in the rows of the listed nodes.
		cells, filled int64
	}
	components := whole.listing.all
	for i := 1; i < len(components); i++ {
		c, cells := whole.listing.component(i-1), cellsIn(components[i-1:i+1])
		class := &classes[bits.Len64(uint64(cells))]
		if class.cells == 0 {
			class.example = c
		}
		class.cells += cells
		class.filled += int64(c.listed) * int64(c.nodes())
	}
	total := forecast{parallel: componentTime * float64(len(components))}
	for _, class := range classes {
		nodes := int64(class.example.nodes())
		if nodes < 2 {
			continue
		}
		if ctx.Err() != nil {
			return forecast{}, context.Cause(ctx)
		}
		part := whole.part(class.example)
		f, err := m.forecast(ctx, part)
		if err != nil {
			return forecast{}, err
		}
		if part.graph != whole.graph {
			f.footprint.shared += part.graph.Bytes()
		}
		if nodes <= smallComponent { // a worker holds all of it, and shares nothing
			f = forecast{parallel: f.work(), footprint: footprint{0, f.footprint.shared + f.footprint.perWorker}}
		}
		copies := float64(class.cells) / float64(nodes*nodes)
		if m.searches { // the other methods may spend most of their time before the first row
			copies = float64(class.filled) / float64(nodes*nodes)
		}
		total.parallel += copies * f.parallel
		total.serial += copies * f.serial
		total.footprint.shared = max(total.footprint.shared, f.footprint.shared)
		total.footprint.perWorker = max(total.footprint.perWorker, f.footprint.perWorker)
	}
	return total, nil
}

// forecastBlocks predicts what a [blockWriter] spends on a component whose solver
// writes batch rows at a time, in cells of the given width.
func forecastBlocks[W graph.Length](p *problem[W], width, batch int) forecast {
	nodes := int64(p.graph.Nodes())
	f := forecast{footprint: footprint{perWorker: rowBufferBytes(p, width, batch)}}
	cellTime := [...]float64{1: 0.15, 2: 1, 4: 1.5, 8: 3}[width]
	if graph.IsReal[W]() && width < 8 {
		cellTime += widenTime
	}
	f.parallel = cellTime * float64(nodes*nodes)
	return f
}

// rowBufferBytes returns the memory in which one worker writes a batch of rows and
// turns it into a block.
func rowBufferBytes[W graph.Length](p *problem[W], width, batch int) int64 {
	if graph.IsReal[W]() && width < 8 {
		width += 8
	}
	nodes := p.graph.Nodes()
	return int64(min(batch, nodes)) * int64(nodes) * int64(width)
}
