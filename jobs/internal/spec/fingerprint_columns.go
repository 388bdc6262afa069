package spec

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/cespare/xxhash/v2"

	"github.com/graphdist/graphdist/internal/load"
)

// addEdgeColumns adds up a hash of each edge with its key, its time and its values to add
// up, so that the order of the rows does not matter.
func (f *Fingerprint) addEdgeColumns(e *load.Edges) {
	// The weights tell which of parallel edges has which values.
	ints, reals := [][]int64{e.Ints}, [][]float64{e.Reals, e.Capacities}
	if e.EdgeKeys != nil {
		f.addKeys(e.EdgeKeys)
	}
	for _, sum := range e.Sums {
		fmt.Fprintf(f.hash, "%q %t;", sum.Name, sum.Reals != nil)
		ints, reals = append(ints, sum.Ints), append(reals, sum.Reals)
	}
	if t := e.Times; t != nil {
		fmt.Fprintf(f.hash, "%d %t %t %t;", t.Decimals, t.Clock, t.Zoned, t.Fractional)
		ints = append(ints, t.Ticks)
	}
	var total uint64
	var encoded []byte
	for i, tail := range e.Tails {
		head := e.Heads[i]
		if !e.Directed {
			tail, head = min(tail, head), max(tail, head)
		}
		encoded = binary.LittleEndian.AppendUint64(encoded[:0], uint64(tail)<<32|uint64(head))
		if e.KeyOf != nil {
			encoded = binary.LittleEndian.AppendUint32(encoded, uint32(e.KeyOf[i]))
		}
		for _, column := range ints {
			if column != nil {
				encoded = binary.LittleEndian.AppendUint64(encoded, uint64(column[i]))
			}
		}
		for _, column := range reals {
			if column != nil {
				encoded = binary.LittleEndian.AppendUint64(encoded, math.Float64bits(column[i]))
			}
		}
		total += xxhash.Sum64(encoded)
	}
	fmt.Fprintf(f.hash, "%d;", total)
}
