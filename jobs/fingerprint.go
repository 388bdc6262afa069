package jobs

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash"
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
)

// fingerprint identifies all that decides a result, so that a run can tell
// that it would only repeat the published one. Writes to its hash cannot fail.
type fingerprint struct{ hash hash.Hash }

// newFingerprint includes the version, since a release may correct a result.
func newFingerprint(job config.Job, keys *connectors.Keys, asked *question) *fingerprint {
	f := &fingerprint{sha256.New()}
	settings, _ := json.Marshal([]any{
		Version(), job.Kind, job.Stretch, job.Additive, job.Method, job.Layout, job.MaxDistance, job.Paths,
		job.Legs, job.Seed, job.WriteColumn, job.Nodes, job.NodeKey, keys.Type, keys.Len(),
	})
	f.hash.Write(settings)
	addNumbers(f, keys.Ints)
	var framed []byte
	for _, key := range keys.Texts {
		framed = append(binary.AppendUvarint(framed[:0], uint64(len(key))), key...)
		f.hash.Write(framed)
	}
	if asked != nil {
		fmt.Fprint(f.hash, asked.crossed, asked.known)
		addNumbers(f, asked.sources)
		addNumbers(f, asked.targets)
	}
	return f
}

func (f *fingerprint) String() string { return hex.EncodeToString(f.hash.Sum(nil)) }

func addNumbers[T int32 | uint32 | int64 | float64](f *fingerprint, numbers []T) {
	fmt.Fprintf(f.hash, "%T %d;", numbers, len(numbers))
	var encoded []byte
	for chunk := range slices.Chunk(numbers, 1<<13) {
		encoded, _ = binary.Append(encoded[:0], binary.LittleEndian, chunk)
		f.hash.Write(encoded)
	}
}

func addGraph[W graph.Length](f *fingerprint, g *graph.Graph[W]) {
	offsets, heads := g.CSR()
	fmt.Fprint(f.hash, g.Directed())
	addNumbers(f, offsets)
	addNumbers(f, heads)
	addNumbers(f, g.ArcWeights())
}

// addEdgeList adds up a hash of each edge, so that their order does not matter.
func addEdgeList[W graph.Length](f *fingerprint, edges graph.Edges[W], capacities []float64) {
	var sum uint64
	var encoded []byte
	for i, tail := range edges.Tails {
		encoded = binary.LittleEndian.AppendUint64(encoded[:0], uint64(tail)<<32|uint64(edges.Heads[i]))
		if edges.Weights != nil {
			encoded, _ = binary.Append(encoded, binary.LittleEndian, edges.Weights[i:i+1])
		}
		if capacities != nil {
			encoded = binary.LittleEndian.AppendUint64(encoded, math.Float64bits(capacities[i]))
		}
		sum += xxhash.Sum64(encoded)
	}
	fmt.Fprintf(f.hash, "%T %t %d", edges.Weights, edges.Directed, sum)
}
