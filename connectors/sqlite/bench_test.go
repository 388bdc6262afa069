package sqlite_test

import (
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/storage"
)

// BenchmarkWrite measures the costs that the store reports for its layouts.
func BenchmarkWrite(b *testing.B) {
	for _, c := range []struct {
		name   string
		items  int
		sample func() conformance.Sample
	}{
		{"rows", 1000 * 1000, func() conformance.Sample { return manyRows(1000) }},
		{"packed", 8000 * 8000, func() conformance.Sample { return square("r", 8000, 1) }},
		{"labels", 20_000 * 50, func() conformance.Sample { return manyLabels(20_000, 50) }},
		{"nodes", 200_000, func() conformance.Sample { return manyLabels(200_000, 0) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			result := c.sample()
			var receipt storage.Receipt
			for b.Loop() {
				receipt = newFixture(b).publish(result)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.items), "ns/item")
			b.ReportMetric(float64(receipt.Bytes)/float64(c.items), "B/item")
		})
	}
}

func manyRows(nodes int32) conformance.Sample {
	s := sample("r", "apsp_rows")
	s.Result.Keys, s.Batches = conformance.IntKeys(int(nodes)), nil
	for source := range nodes {
		batch := &storage.Rows{Count: int(nodes), Vectors: make([]storage.Vector, 3)}
		for target := range nodes {
			batch.Vectors[0].Nodes = append(batch.Vectors[0].Nodes, source*7919%nodes)
			batch.Vectors[1].Nodes = append(batch.Vectors[1].Nodes, target*7919%nodes)
			batch.Vectors[2].Ints = append(batch.Vectors[2].Ints, int64(target%9))
		}
		s.Batches = append(s.Batches, batch)
	}
	return s
}

func manyLabels(nodes, entries int) conformance.Sample {
	s := sample("r", "labels")
	lists := storage.LabelLists{Starts: []int{0}}
	for range nodes {
		for hub := range entries {
			lists.Hubs, lists.Ints = append(lists.Hubs, int32(hub*hub)), append(lists.Ints, int64(hub%9))
		}
		lists.Starts = append(lists.Starts, len(lists.Hubs))
	}
	s.Result.Keys, s.Batches = conformance.IntKeys(nodes), []storage.Batch{&storage.Labels{Nodes: nodes, Out: lists, In: lists}}
	return s
}
