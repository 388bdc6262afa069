package memory

import (
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// OfKeys returns the bytes that the keys take.
func OfKeys(keys *storage.Keys) int64 {
	const stringHeader = 16
	bytes := int64(8*len(keys.Ints) + stringHeader*len(keys.Texts))
	for _, key := range keys.Texts {
		bytes += int64(len(key))
	}
	return bytes
}

// OfLoading estimates the most memory that reading the edges and building the
// graph took: the rows, and the arcs.
func OfLoading(edges *load.Edges) int64 {
	const indexBytesPerNode = 48
	rowBytes, arcBytes := int64(8), int64(4)
	if edges.Ints != nil || edges.Reals != nil {
		rowBytes, arcBytes = rowBytes+8, arcBytes+8
	}
	if !edges.Directed {
		arcBytes *= 2
	}
	columns := edges.ColumnBytes()
	if edges.EdgeKeys != nil {
		columns += OfKeys(edges.EdgeKeys)
	}
	return columns + (rowBytes+arcBytes)*int64(len(edges.Tails)) + indexBytesPerNode*(int64(edges.Keys.Len())+int64(edges.Via)) + OfKeys(edges.Keys)
}
