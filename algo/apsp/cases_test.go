package apsp

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestEmptyAndEdgelessGraphs(t *testing.T) {
	for _, nodes := range []int{0, 1, 3} {
		a := Arrange(testgraph.Sketch{Nodes: nodes}.Hops(false))
		for _, m := range Methods[int64]() {
			for _, opts := range []algo.Options{{}, {MaxDistance: new(2.0)}} {
				checkRows(t, m, a, opts, checkMatrix(t, m, a, opts))
			}
		}
	}
}

func TestLongPathsDoNotSaturate(t *testing.T) {
	for _, hops := range []int{254, 255, 300} {
		for _, m := range Methods[int64]() {
			checkMatrix(t, m, Arrange(testgraph.Path(hops+1).Hops(false)), algo.Options{})
		}
	}
}

func TestWeightsAtTheEdgeOfEachWidth(t *testing.T) {
	for _, top := range []int64{math.MaxUint8, math.MaxUint16, math.MaxUint32, 1 << 53, 1 << 57} {
		for _, weight := range []int64{top/2 - 1, top / 2, top - 1, top, top + 1} {
			for _, directed := range []bool{false, true} {
				a := Arrange(testgraph.Build(testgraph.Path(3), directed, func() int64 { return weight }))
				for _, m := range Methods[int64]() {
					if _, err := m.Admit(algo.ShapeOf(a.Graph), nil); err == nil {
						checkMatrix(t, m, a, algo.Options{})
					}
				}
			}
		}
	}
}

func TestMultiSourceBFSRecoversFromAHiddenLongPath(t *testing.T) {
	a := Arrange(testgraph.Path(400).Hops(true))
	m := named[int64]("bfs")
	m.prepare = func(_ context.Context, p *problem[int64]) (*solver, error) {
		return multiSourceSolver(p, footprint{}), nil
	}
	for _, limit := range []*float64{nil, new(254.0), new(255.0), new(300.0)} {
		checkMatrix(t, m, a, algo.Options{MaxDistance: limit})
	}
}

func TestARingStreams(t *testing.T) {
	a := Arrange(testgraph.Ring(7000).Hops(false))
	for _, name := range []string{"bfs", "dijkstra"} {
		var got string
		taken := allocatedBy(func() { got = figures(tallyOf(t, named[int64](name), a, algo.Options{Threads: 2})) })
		if want := "48993000 85750000000 3500"; got != want || taken > 40<<20 {
			t.Errorf("%s gives %s in %d bytes, want %s", name, got, taken, want)
		}
	}
}

func TestTinyComponentsTakeNoSpaceBetweenThem(t *testing.T) {
	for _, nodes := range []int{46341, 65537} {
		s, triples := testgraph.Sketch{Nodes: nodes}, nodes/4
		for i := range triples {
			s.Join(i, triples+i)
			s.Join(i, 2*triples+i)
		}
		bytes := 0
		tally, err := named[int64]("bfs").Matrix(t.Context(), Arrange(s.Hops(false)), algo.Options{}, func(b *Block) error {
			bytes += len(b.Cells)
			return nil
		})
		if want := fmt.Sprint(6*triples, 8*triples, 2); err != nil || figures(&tally) != want || bytes != nodes+6*triples {
			t.Errorf("%d nodes give %s in %d bytes, want %s: %v", nodes, figures(&tally), bytes, want, err)
		}
	}
}
