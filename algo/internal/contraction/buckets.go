package contraction

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// Buckets answer many-to-many queries (Knopp, Sanders, Schultes, Schulz and Wagner,
// "Computing Many-to-Many Shortest Paths Using Highway Hierarchies"). Each target is a
// column. A node's bucket lists the columns whose backward upward searches reached it,
// with their distances. One upward search from a source then finds its distances to
// all the columns.
type Buckets[W graph.Length] struct {
	hierarchy *Hierarchy[W]
	// entries.of(rank) is a node's bucket. In its arcs, other is the number of a
	// column.
	entries adjacency[W]
	columns int
}

// NewBuckets prepares for distances to the given nodes, one column each.
func (h *Hierarchy[W]) NewBuckets(ctx context.Context, columns []int32, workers int) (*Buckets[W], error) {
	reached := make([][]arc[W], len(columns))
	err := parallel.Each(ctx, workers, len(columns), func() func(int) error {
		upward := newUpwardSearch(h)
		return func(column int) error {
			upward.run(h.rankOf[columns[column]], true, func(rank int32, distance W) {
				reached[column] = append(reached[column], arc[W]{other: rank, weight: distance})
			})
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	offsets := make([]int, len(h.nodeAt)+1)
	for _, arcs := range reached {
		for _, a := range arcs {
			offsets[a.other+1]++
		}
	}
	for rank := range h.nodeAt {
		offsets[rank+1] += offsets[rank]
	}
	entries, next := make([]arc[W], offsets[len(h.nodeAt)]), slices.Clone(offsets)
	for column, arcs := range reached {
		for _, a := range arcs {
			entries[next[a.other]] = arc[W]{other: int32(column), weight: a.weight}
			next[a.other]++
		}
	}
	return &Buckets[W]{h, adjacency[W]{offsets, entries}, len(columns)}, nil
}

// NewScanner returns a function, for one goroutine, that gives the distances
// from a node to each column. They are valid until its next call.
func (b *Buckets[W]) NewScanner() func(node int32) []W {
	h := b.hierarchy
	upward, row := newUpwardSearch(h), make([]W, b.columns)
	return func(node int32) []W {
		for column := range row {
			row[column] = graph.Infinity[W]()
		}
		upward.run(h.rankOf[node], false, func(rank int32, distance W) {
			for _, entry := range b.entries.of(rank) {
				row[entry.other] = min(row[entry.other], distance+entry.weight)
			}
		})
		for column, distance := range row {
			row[column] = h.within(distance)
		}
		return row
	}
}
