package rings

import (
	"crypto/sha256"
	"encoding/base32"
	"encoding/binary"

	"github.com/graphdist/graphdist/algo/rings"
)

// idBytes is so many that a million rings share an id once in 10¹² runs.
const idBytes = 10

var idEncoding = base32.NewEncoding("abcdefghijklmnopqrstuvwxyz234567")

// idOf hashes a ring in its canonical form: the key of each node, and the key and the time
// of each edge, where the job reads those. It leaves out weights, which may be corrected, and
// via nodes, which have no keys.
//
// Published results hold these ids, so a release must not change them.
func (w *workload[W]) idOf(ring rings.Cycle[W]) string {
	encoded := make([]byte, 0, 256)
	add := func(mark byte, text string) {
		encoded = append(binary.AppendUvarint(append(encoded, mark), uint64(len(text))), text...)
	}
	for i, node := range ring.Nodes {
		if int(node) < w.Nodes {
			add('n', w.Keys.Text(node))
		} else {
			add('v', "")
		}
		if w.edges.EdgeKeys != nil {
			add('e', w.edges.EdgeKeys.Text(w.edges.KeyOf[ring.Edges[i]]))
		}
		if w.Times != nil {
			add('t', w.Times.Text(w.Times.Ticks[ring.Edges[i]]))
		}
	}
	sum := sha256.Sum256(encoded)
	return idEncoding.EncodeToString(sum[:idBytes])
}
