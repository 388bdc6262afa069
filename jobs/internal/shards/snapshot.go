package shards

import (
	"encoding/gob"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// assignment is what a worker needs besides the problem. It holds no credential.
type assignment struct {
	Name   string
	Choice planner.Choice
	Bounds []int64
	// Direct is set if workers write to the destination, which is the cluster's
	// own database unless Destination gives another.
	Direct      bool
	Destination string
}

// snapshot is a job as it travels to the workers. Only the same version reads it.
type snapshot struct {
	assignment
	problem spec.Problem
	// saved is the preprocessing that the shards share.
	saved map[string][]byte
}

// snapshotHead is a snapshot without its long lists. It goes as JSON, since gob
// would lose a pointer to zero.
type snapshotHead struct {
	Assignment assignment
	Problem    spec.Problem
}

// longLists returns a problem's long lists. Any other field travels in the head.
func longLists(p spec.Problem) []listCoder {
	e := p.Edges
	lists := []listCoder{
		chunked(&e.Keys.Ints), chunked(&e.Keys.Texts),
		chunked(&e.Tails), chunked(&e.Heads), chunked(&e.Ints), chunked(&e.Reals), chunked(&e.Capacities),
	}
	if e.EdgeKeys != nil {
		lists = append(lists, chunked(&e.EdgeKeys.Ints), chunked(&e.EdgeKeys.Texts), chunked(&e.KeyOf))
	}
	for i := range e.Sums {
		lists = append(lists, chunked(&e.Sums[i].Ints), chunked(&e.Sums[i].Reals))
	}
	if e.Times != nil {
		lists = append(lists, chunked(&e.Times.Ticks))
	}
	if q := p.Question; q != nil {
		lists = append(lists, chunked(&q.Keys.Ints), chunked(&q.Keys.Texts), chunked(&q.Sources), chunked(&q.Targets), chunked(&q.Mass))
	}
	if p.NoThrough != nil {
		lists = append(lists, chunked(&p.NoThrough.Nodes))
	}
	return lists
}

// withoutLongLists leaves the given problem as it is.
func withoutLongLists(p spec.Problem) spec.Problem {
	p.Edges = new(*p.Edges)
	p.Edges.Keys, p.Edges.Sums = new(*p.Edges.Keys), slices.Clone(p.Edges.Sums)
	if p.Edges.EdgeKeys != nil {
		p.Edges.EdgeKeys = new(*p.Edges.EdgeKeys)
	}
	if p.Edges.Times != nil {
		p.Edges.Times = new(*p.Edges.Times)
	}
	if p.Question != nil {
		p.Question = new(*p.Question)
		p.Question.Keys = new(*p.Question.Keys)
	}
	if p.NoThrough != nil {
		p.NoThrough = new(*p.NoThrough)
	}
	for _, list := range longLists(p) {
		list.drop()
	}
	return p
}

func (s *snapshot) write(to io.Writer) error {
	encoder := gob.NewEncoder(to)
	encoded, err := json.Marshal(snapshotHead{s.assignment, withoutLongLists(s.problem)})
	if err == nil {
		err = encoder.Encode(encoded)
	}
	for _, list := range longLists(s.problem) {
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
	if err := decoder.Decode(&encoded); err != nil {
		return nil, err
	}
	var head snapshotHead
	if err := json.Unmarshal(encoded, &head); err != nil {
		return nil, err
	}
	if head.Problem.Edges == nil {
		return nil, errors.New("the job's snapshot comes from another build of graphdist; run the same build on every machine")
	}
	for _, list := range longLists(head.Problem) {
		if err := list.decode(decoder); err != nil {
			return nil, err
		}
	}
	s := &snapshot{assignment: head.Assignment, problem: head.Problem}
	return s, decoder.Decode(&s.saved)
}

type listCoder struct {
	encode func(*gob.Encoder) error
	decode func(*gob.Decoder) error
	drop   func()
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
	return listCoder{encode, decode, func() { *list = nil }}
}
