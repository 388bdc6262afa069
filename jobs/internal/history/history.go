// Package history carries over, from one result of a name to the next, when each row was
// first published. It is for shapes with a [storage.FirstSeenRole], whose rows have ids.
package history

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// MostListed bounds the new rows that a summary lists, since every run's summary is kept.
const MostListed = 1000

// Changes says how a result differs from the one before.
type Changes struct {
	New, Gone int64
	// Listed has the new rows with the least main values, in that order and then by id.
	Listed []Row
}

// Row is a row's id, its main value, and the keys in its list of nodes.
type Row struct {
	ID    string
	Value json.Number
	Nodes []string
}

// Tracker is a [storage.Lock] whose stages fill in when each row was first seen.
type Tracker struct {
	storage.Lock
	// now and firstSeen are in microseconds since 1970.
	now       int64
	firstSeen map[string]int64
	staged    *stage
}

// NewTracker returns a tracker to which every row is new, and first seen now.
func NewTracker(lock storage.Lock, now time.Time) *Tracker {
	return &Tracker{Lock: lock, now: now.UnixMicro(), firstSeen: map[string]int64{}}
}

// Read takes in the published result of a name, which is of a job with this shape.
func (t *Tracker) Read(ctx context.Context, store storage.Store, name, job string, shape storage.Shape) error {
	reader := &reader{into: t.firstSeen, name: shape.Columns[shape.Index(storage.FirstSeenRole)].Name}
	return store.Query(ctx, storage.Lookup{Name: name, Shapes: map[string]storage.Shape{job: shape}, HoldsName: true}, reader)
}

type reader struct {
	into   map[string]int64
	name   string
	column int
}

func (r *reader) Columns(names []string) error {
	if r.column = slices.Index(names, r.name); r.column < 0 {
		return fmt.Errorf("it has no column %s", r.name)
	}
	return nil
}

// Row passes over a row whose time someone has removed. That row counts as new.
func (r *reader) Row(values []any) error {
	id, _ := values[0].(string)
	text, _ := values[r.column].(string)
	if seen, err := time.Parse(time.RFC3339Nano, text); err == nil {
		r.into[id] = seen.UnixMicro()
	}
	return nil
}

// Stage starts a result, and forgets any earlier stage.
func (t *Tracker) Stage(ctx context.Context, result storage.Result) (storage.Stage, error) {
	inner, err := t.Lock.Stage(ctx, result)
	if err != nil {
		return nil, err
	}
	t.staged = &stage{Stage: inner, tracker: t, result: result}
	return t.staged, nil
}

// Changes compares the rows that have been staged with those that were read.
func (t *Tracker) Changes() Changes {
	s := t.staged
	s.trim()
	changes := Changes{New: s.added, Gone: int64(len(t.firstSeen)) - s.kept}
	for _, row := range s.listed {
		changes.Listed = append(changes.Listed, row.Row)
	}
	return changes
}

type stage struct {
	storage.Stage
	tracker     *Tracker
	result      storage.Result
	added, kept int64
	listed      []listedRow
}

type listedRow struct {
	Row
	value float64
}

func (s *stage) Write(ctx context.Context, batch storage.Batch) error {
	rows := batch.(*storage.Rows)
	times := make([]int64, rows.Count)
	for row := range times {
		var isKnown bool
		if times[row], isKnown = s.tracker.firstSeen[rows.Vectors[0].Texts[row]]; isKnown {
			s.kept++
			continue
		}
		times[row], s.added = s.tracker.now, s.added+1
		if s.listed = append(s.listed, s.describe(rows.Vectors, row)); len(s.listed) >= 2*MostListed {
			s.trim()
		}
	}
	vectors := slices.Clone(rows.Vectors)
	vectors[s.result.Index(storage.FirstSeenRole)] = storage.Vector{Ints: times}
	return s.Stage.Write(ctx, &storage.Rows{Count: rows.Count, Vectors: vectors})
}

func (s *stage) describe(vectors []storage.Vector, row int) listedRow {
	listed := listedRow{Row: Row{ID: vectors[0].Texts[row]}}
	if values := vectors[s.result.Index(storage.ValueRole)]; values.Reals != nil {
		listed.Value, listed.value = kind.Number(values.Reals[row]), values.Reals[row]
	} else {
		listed.Value, listed.value = kind.Number(values.Ints[row]), float64(values.Ints[row])
	}
	// The result has the whole list.
	const mostNodes = 100
	nodes := vectors[s.result.Members()].Paths[row]
	for _, node := range nodes[:min(len(nodes), mostNodes)] {
		listed.Nodes = append(listed.Nodes, s.result.Keys.Text(node))
	}
	if len(nodes) > mostNodes {
		listed.Nodes = append(listed.Nodes, "…")
	}
	return listed
}

func (s *stage) trim() {
	slices.SortFunc(s.listed, func(a, b listedRow) int { return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.ID, b.ID)) })
	s.listed = s.listed[:min(len(s.listed), MostListed)]
}
