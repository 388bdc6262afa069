package kind

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// BySource is what the workloads with rows for each of some sources share. A shard is a
// range of positions among the sources.
type BySource[W graph.Length] struct {
	Simple[W]
	// Sources and Targets have all listed nodes where the job gives no list.
	Sources, Targets []int32
	// HasSources and HasTargets say which lists it gives.
	HasSources, HasTargets bool
}

// NewBySource builds the graph, and fills in the lists.
func NewBySource[W graph.Length](in Input[W]) (BySource[W], error) {
	base, err := NewForDistances(in)
	b := BySource[W]{Simple: base, Sources: base.ListedNodes()}
	b.Targets = b.Sources
	if q := in.Question; q != nil && q.Sources != nil {
		b.Sources, b.HasSources = q.Sources, true
	}
	if q := in.Question; q != nil && q.Targets != nil {
		b.Targets, b.HasTargets = q.Targets, true
	}
	return b, err
}

// Units counts the sources.
func (b *BySource[W]) Units() (count int64, name string) { return int64(len(b.Sources)), "sources" }

// Resident counts the graph, the lists and the check's searches.
func (b *BySource[W]) Resident() int64 {
	return b.Simple.Resident() + 4*int64(len(b.Sources)+len(b.Targets)) + check.DistanceBytes(b.G.Nodes())
}
