package jobs

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
)

// rowsPerBatch bounds the batches that this package cuts itself.
const rowsPerBatch = 1 << 14

func nodeColumn(name string) connectors.Column {
	return connectors.Column{Name: name, Type: connectors.NodeColumn}
}

func pathColumn(name string) connectors.Column {
	return connectors.Column{Name: name, Type: connectors.PathColumn}
}

func lengthColumn[W graph.Length](name string) connectors.Column {
	if graph.IsReal[W]() {
		return connectors.Column{Name: name, Type: connectors.RealColumn}
	}
	return connectors.Column{Name: name, Type: connectors.IntColumn}
}

func nodeVector(nodes []int32) connectors.Vector { return connectors.Vector{Nodes: nodes} }

// lengthVector holds lengths that are all finite.
func lengthVector[W graph.Length](lengths []W) connectors.Vector {
	ints, _ := any(lengths).([]int64)
	reals, _ := any(lengths).([]float64)
	return connectors.Vector{Ints: ints, Reals: reals}
}

// nullableVector shows infinite lengths as null.
func nullableVector[W graph.Length](lengths []W) connectors.Vector {
	vector := lengthVector(lengths)
	infinity := graph.Infinity[W]()
	for row, length := range lengths {
		if length >= infinity {
			if vector.Nulls == nil {
				vector.Nulls = make([]bool, len(lengths))
			}
			vector.Nulls[row] = true
		}
	}
	return vector
}

// pathVector shows empty paths as null.
func pathVector(paths [][]int32) connectors.Vector {
	vector := connectors.Vector{Paths: paths, Nulls: make([]bool, len(paths))}
	for row, path := range paths {
		vector.Nulls[row] = len(path) == 0
	}
	return vector
}
