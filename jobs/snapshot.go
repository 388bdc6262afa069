package jobs

import (
	"encoding/gob"
	"encoding/json"
	"io"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/load"
)

// assignment is all that a worker needs to know of a job's settings and plan.
// It is listed member by member so that no credential can slip in.
type assignment struct {
	Kind          config.Kind
	Name          string
	MaxDistance   *float64
	Paths, Legs   bool
	Seed          uint64
	MaxResultSize config.Bytes

	Method   string
	Layout   connectors.Layout
	Want     *algo.Tolerance
	Promise  algo.Tolerance
	MaxItems int64
	Bounds   []int64

	// Direct is set if workers write to the destination, which is the cluster's
	// own database unless Destination gives another.
	Direct      bool
	Destination string
}

// snapshot is a job as it travels to the workers. Only the same version reads it.
type snapshot struct {
	assignment
	edges *load.Edges
	asked *question
	saved map[string][]byte
}

// snapshotHead is the part of a snapshot that is not a long list. It goes as
// JSON, since gob would lose a pointer to zero.
type snapshotHead struct {
	Assignment               assignment
	Directed, Asked, Crossed bool
	KeyType, AskedKeyType    connectors.KeyType
}

// lists returns the long lists, each as a pointer to its slice.
func (s *snapshot) lists() []listCoder {
	e := s.edges
	lists := []listCoder{
		chunked(&e.Keys.Ints), chunked(&e.Keys.Texts),
		chunked(&e.Tails), chunked(&e.Heads), chunked(&e.Ints), chunked(&e.Reals), chunked(&e.Capacities),
	}
	if q := s.asked; q != nil {
		lists = append(lists, chunked(&q.keys.Ints), chunked(&q.keys.Texts), chunked(&q.sources), chunked(&q.targets))
	}
	return lists
}

func (s *snapshot) write(to io.Writer) error {
	head := snapshotHead{Assignment: s.assignment, Directed: s.edges.Directed, KeyType: s.edges.Keys.Type}
	if s.asked != nil {
		head.Asked, head.Crossed, head.AskedKeyType = true, s.asked.crossed, s.asked.keys.Type
	}
	encoder := gob.NewEncoder(to)
	encoded, err := json.Marshal(head)
	if err == nil {
		err = encoder.Encode(encoded)
	}
	for _, list := range s.lists() {
		if err == nil {
			err = list.encode(encoder)
		}
	}
	if err != nil {
		return err
	}
	return encoder.Encode(s.saved)
}

func readSnapshot(from io.Reader) (*snapshot, error) {
	decoder := gob.NewDecoder(from)
	var encoded []byte
	var head snapshotHead
	err := decoder.Decode(&encoded)
	if err == nil {
		err = json.Unmarshal(encoded, &head)
	}
	s := &snapshot{assignment: head.Assignment, edges: &load.Edges{Directed: head.Directed, Keys: &connectors.Keys{Type: head.KeyType}}}
	if head.Asked {
		s.asked = &question{crossed: head.Crossed, keys: &connectors.Keys{Type: head.AskedKeyType}}
	}
	for _, list := range s.lists() {
		if err == nil {
			err = list.decode(decoder)
		}
	}
	if err != nil {
		return nil, err
	}
	if head.Asked {
		s.asked.known = int32(s.edges.Keys.Len())
	}
	return s, decoder.Decode(&s.saved)
}

type listCoder struct {
	encode func(*gob.Encoder) error
	decode func(*gob.Decoder) error
}

// chunked codes a list in pieces, since gob holds each value whole in memory.
// It keeps a nil list apart from an empty one.
func chunked[T any](list *[]T) listCoder {
	const piece, absent = 1 << 18, -1
	encode := func(encoder *gob.Encoder) error {
		if *list == nil {
			return encoder.Encode(absent)
		}
		err := encoder.Encode(len(*list))
		for items := range slices.Chunk(*list, piece) {
			if err == nil {
				err = encoder.Encode(items)
			}
		}
		return err
	}
	decode := func(decoder *gob.Decoder) error {
		var length int
		err := decoder.Decode(&length)
		if err == nil && length != absent {
			*list = make([]T, 0, length)
		}
		for items := []T(nil); err == nil && len(*list) < length; *list = append(*list, items...) {
			err = decoder.Decode(&items)
		}
		return err
	}
	return listCoder{encode, decode}
}
