package spec

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"reflect"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
)

// Fingerprint identifies a problem, so that a run can tell that it would only
// repeat the published result. The order of the rows does not change it.
type Fingerprint struct {
	// Writes to the hash cannot fail.
	hash hash.Hash
}

// NewFingerprint hashes all of a problem but its edges, which [AddGraph] or
// [AddEdgeList] adds. It includes the version, since a release may correct a result.
func NewFingerprint(p Problem, version string) *Fingerprint {
	f, keys, asked := &Fingerprint{sha256.New()}, p.Keys(), p.Question
	// Field by field, since %#v prints a pointer's address and JSON has no infinity.
	settings := reflect.ValueOf(p.Spec)
	for _, field := range settings.Fields() {
		if field = reflect.Indirect(field); field.IsValid() {
			fmt.Fprintf(f.hash, "%#v", field)
		}
		fmt.Fprint(f.hash, ";")
	}
	fmt.Fprintf(f.hash, "%q ", version)
	f.addKeys(keys)
	if !p.Edges.IsEmpty() {
		f.addEdgeColumns(p.Edges)
	}
	if asked != nil {
		fmt.Fprint(f.hash, asked.Crossed, asked.Known, asked.Sources == nil, asked.Targets == nil, asked.Mass == nil)
		addNumbers(f, asked.Mass)
		addNumbers(f, asked.Sources)
		addNumbers(f, asked.Targets)
	}
	if nodes := p.NoThroughNodes(); nodes != nil {
		fmt.Fprint(f.hash, "no through")
		addNumbers(f, nodes)
	}
	return f
}

func (f *Fingerprint) addKeys(keys *storage.Keys) {
	fmt.Fprintf(f.hash, "%#v %d;", keys.Type, keys.Len())
	addNumbers(f, keys.Ints)
	var framed []byte
	for _, key := range keys.Texts {
		framed = append(binary.AppendUvarint(framed[:0], uint64(len(key))), key...)
		f.hash.Write(framed)
	}
}

func (f *Fingerprint) String() string { return hex.EncodeToString(f.hash.Sum(nil)) }

// AddScale adds the power of ten that the weights were multiplied by.
func (f *Fingerprint) AddScale(decimals int) { fmt.Fprintf(f.hash, "1e%d;", decimals) }

func addNumbers[T int32 | uint32 | int64 | float64](f *Fingerprint, numbers []T) {
	fmt.Fprintf(f.hash, "%T %d;", numbers, len(numbers))
	var encoded []byte
	for chunk := range slices.Chunk(numbers, 1<<13) {
		encoded, _ = binary.Append(encoded[:0], binary.LittleEndian, chunk)
		f.hash.Write(encoded)
	}
}

// AddGraph adds a graph, in which repeated edges and self-loops are gone.
func AddGraph[W graph.Length](f *Fingerprint, g *graph.Graph[W]) {
	offsets, heads := g.CSR()
	fmt.Fprint(f.hash, g.Directed())
	addNumbers(f, offsets)
	addNumbers(f, heads)
	addNumbers(f, g.ArcWeights())
}

// AddEdgeList adds up a hash of each edge, so that their order does not matter.
func AddEdgeList[W graph.Length](f *Fingerprint, edges graph.Edges[W], capacities []float64) {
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
