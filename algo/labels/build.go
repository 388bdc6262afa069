package labels

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// firstCapacity entries of each label come from one shared allocation.
	firstCapacity = 2
	// labelHeaderBytes is the size of a slice.
	labelHeaderBytes = int64(unsafe.Sizeof([]byte(nil)))
)

// builder fills the labels of one layer, and stops if they outgrow the limits on entries
// or memory.
type builder[W graph.Length, D stored] struct {
	plan
	labels     [2][][]entry[D]
	reach      W
	graph      *graph.Graph[W]
	sides      []side
	opts       algo.Options
	maxEntries int64
	// overBudget, if set, is told how many entries there are, and may stop the build.
	overBudget func(entries int64) error

	added, bytes atomic.Int64
	reported     float64
}

func newBuilder[W graph.Length, D stored](g *graph.Graph[W], reach W, opts algo.Options, maxEntries int64) *builder[W, D] {
	return &builder[W, D]{reach: reach, graph: g, sides: sidesOf(g), opts: opts, maxEntries: maxEntries}
}

// buildLayer fills the labels with bunches if pivots is set, and otherwise with pruned
// landmark labels whose error is the detour.
func (b *builder[W, D]) buildLayer(ctx context.Context, r *ranking[W, D], detour W, pivots *pivotLevels[W]) (err error) {
	if pivots != nil {
		b.plan = pivots.plan
	} else if b.plan, err = r.schedule(ctx, detour); err != nil {
		return err
	}
	if err := b.allocate(); err != nil {
		return err
	}
	switch {
	case pivots != nil:
		err = b.labelByBunches(ctx, pivots)
	case !b.graph.Weighted() && detour == 0 && b.reach == 1:
		err = b.labelByEdges(ctx)
	case r.hierarchy != nil && detour == 0:
		err = b.labelFromHierarchy(ctx, r)
	case b.graph.Weighted():
		err = b.labelByDijkstra(ctx)
	default:
		err = b.labelByHops(ctx)
	}
	if err == nil {
		b.report(1)
	}
	return err
}

func (b *builder[W, D]) labelByHops(ctx context.Context) error {
	next, err := b.labelByBatches(ctx)
	if err != nil {
		return err
	}
	return b.labelByPropagation(ctx, next)
}

func (b *builder[W, D]) allocate() error {
	nodes := b.graph.Nodes()
	if err := b.account(growth{bytes: emptyBytes[D](nodes, len(b.sides))}); err != nil {
		return err
	}
	for _, side := range b.sides {
		labels, room := make([][]entry[D], nodes), make([]entry[D], nodes*firstCapacity)
		for node := range labels {
			labels[node] = room[node*firstCapacity:][:0:firstCapacity]
		}
		b.labels[side] = labels
	}
	if len(b.sides) == 1 {
		b.labels[out] = b.labels[in]
	}
	return nil
}

func entryBytes[D stored]() int64 { return int64(unsafe.Sizeof(entry[D]{})) }

// emptyBytes is the memory of a plan and of labels without entries.
func emptyBytes[D stored](nodes, sides int) int64 {
	const planBytes = 8
	return int64(nodes) * (planBytes + int64(sides)*(labelHeaderBytes+firstCapacity*entryBytes[D]()))
}

// growth is what one task has added to the labels.
type growth struct{ entries, bytes int64 }

// extend appends an entry to a label. A full label grows by half, where append would
// double it.
func extend[D stored](label *[]entry[D], e entry[D], grown *growth) {
	if len(*label) == cap(*label) {
		enlarge(label, len(*label)+len(*label)/2+4, grown)
	}
	*label = append(*label, e)
	grown.entries++
}

func enlarge[D stored](label *[]entry[D], capacity int, grown *growth) {
	old := *label
	// Appending to nil rounds the capacity up to the allocator's size class, which is
	// allocated anyway.
	larger := append([]entry[D](nil), make([]entry[D], capacity)...)
	*label = larger[:copy(larger, old)]
	grown.bytes += int64(cap(larger)-cap(old)) * entryBytes[D]()
}

// account records growth, and fails if it passes a limit.
func (b *builder[W, D]) account(grown growth) error {
	added := b.added.Add(grown.entries)
	if added > b.maxEntries {
		return ErrEntryLimit
	} else if b.overBudget != nil {
		if err := b.overBudget(added); err != nil {
			return err
		}
	}
	if bytes := b.bytes.Add(grown.bytes); b.opts.MaxMemory > 0 && bytes > b.opts.MaxMemory {
		return fmt.Errorf("%w: the labels need more than %d bytes", algo.ErrMemoryLimit, b.opts.MaxMemory)
	}
	return nil
}

// report updates the progress, given the share of all the work that is done.
func (b *builder[W, D]) report(done float64) {
	b.opts.Report(done - b.reported)
	b.reported = done
}

// reportHubs updates the progress once the hubs before end are done. The scale is
// logarithmic, because each doubling of the hubs takes about as long as the last.
func (b *builder[W, D]) reportHubs(end int) {
	b.report(math.Log1p(float64(end)) / math.Log1p(float64(len(b.hubs))))
}
