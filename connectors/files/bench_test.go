package files_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func BenchmarkReading(b *testing.B) {
	const edges, nodes = 2_000_000, 500_000
	for _, c := range []struct{ name, row, weight string }{
		{"integers", "%d\t%d\n", ""}, {"names", "user_%d,user_%d\r\n", ""}, {"weights", "%d,%d,%[1]d.25\n", "3"},
	} {
		b.Run(c.name, func(b *testing.B) {
			var content strings.Builder
			random := testgraph.Random(1)
			for range edges {
				fmt.Fprintf(&content, c.row, random.IntN(nodes), random.IntN(nodes))
			}
			b.SetBytes(int64(content.Len()))
			for b.Loop() {
				must(load.Read(b.Context(), listOf(b, content.String(), storage.FileOptions{}), nil, load.Options{Weight: c.weight}))
			}
		})
	}
}

func BenchmarkWriting(b *testing.B) {
	keys := intKeys()
	for key := range int64(100_000) {
		keys.Ints = append(keys.Ints, key)
	}
	result, rows := ringResult(keys)
	for _, name := range []string{"out.csv", "out.csv.gz", "out.parquet"} {
		b.Run(name, func(b *testing.B) {
			lock := must(must(files.OpenSink(filepath.Join(b.TempDir(), name), storage.FileOptions{})).Lock(b.Context(), name))
			stage := must(lock.Stage(b.Context(), result))
			for b.Loop() {
				must(0, stage.Write(b.Context(), rows))
			}
			must(0, stage.Discard())
			must(0, lock.Release())
		})
	}
}
