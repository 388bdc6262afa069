package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/postgres"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// sample is a made-up result in one batch, so that only storing it is timed.
type sample struct {
	title string
	connectors.Result
	batch connectors.Batch
	items int
}

func writing(db database) {
	store := harness.Must(postgres.OpenStore(background, connectors.Location{Address: db.URL}))
	defer func() { harness.Check(store.Close()) }()

	matrix := packedSample(14_000, connectors.IntColumn)
	ours, _ := db.publish(store, matrix)
	theirs := db.bareCopy()
	harness.Heading("Work", "graphdist, indexed and published", "Bare COPY of the same bytes", "Ratio")
	harness.Row(matrix.title, harness.Time(ours), harness.Time(theirs), harness.Ratio(ours, theirs))

	fmt.Println()
	harness.Heading("Result", "Time", "Planner's estimate", "Space", "Planner's estimate")
	for _, s := range []sample{
		matrix, packedSample(4000, connectors.RealColumn), rowsSample(2000),
		labelsSample(1_000_000, 2, connectors.IntColumn), labelsSample(100_000, 100, connectors.IntColumn), labelsSample(100_000, 100, connectors.RealColumn),
	} {
		offers := harness.Must(store.Offers(background, s.Result))
		offer := offers[slices.IndexFunc(offers, func(o connectors.Offer) bool { return o.Layout == s.Layout })]
		items, nodes := float64(s.items), float64(s.Keys.Len())
		seconds, size := db.publish(store, s)
		harness.Row(s.title, harness.Time(seconds), harness.Time(items*offer.SecondsPerItem+nodes*offer.SecondsPerNode),
			harness.Size(size), harness.Size(int64(items*offer.BytesPerItem+nodes*offer.BytesPerNode)))
	}
}

func (db database) publish(store connectors.Store, s sample) (seconds float64, size int64) {
	_ = store.Drop(background, s.Name) // There is none at first.
	claim := harness.Must(store.Claim(background, s.Name))
	defer func() { harness.Check(claim.Release()) }()
	seconds = db.seconds(func() {
		stage := harness.Must(claim.Stage(background, s.Result))
		harness.Check(stage.Write(background, s.batch))
		harness.Check(stage.Publish(background, func(receipt connectors.Receipt) connectors.Run {
			size = receipt.Bytes
			return connectors.Run{ID: uuid.NewString(), Job: s.Job, Status: connectors.Done, Started: time.Now()}
		}))
	})
	return seconds, size
}

// bareCopy times the loading of the stored chunks, encoded beforehand, into a table with no index.
func (db database) bareCopy() float64 {
	var chunks string
	db.Scan("SELECT 'graphdist.' || name FROM graphdist._tables WHERE name LIKE '%chunks'", &chunks)
	var encoded bytes.Buffer
	rows := db.copyTo(&encoded, chunks, "binary")
	defer db.Exec("DROP TABLE bare")
	return db.seconds(func() {
		db.Exec("BEGIN; CREATE TABLE bare (LIKE " + chunks + " INCLUDING STORAGE)")
		copied := harness.Must(db.Conn.PgConn().CopyFrom(background, &encoded, "COPY bare FROM STDIN (FORMAT binary, FREEZE)"))
		db.Exec("COMMIT")
		harness.Agree("chunks", rows, copied.RowsAffected())
	})
}

func newSample(title string, layout connectors.Layout, nodes int, distance connectors.ColumnType) sample {
	keys := &connectors.Keys{Type: connectors.KeyType{Kind: connectors.IntKey, Postgres: "integer"}}
	for key := range int64(nodes) {
		keys.Ints = append(keys.Ints, key)
	}
	if distance == connectors.RealColumn {
		title += ", real"
	}
	return sample{title: title, Result: connectors.Result{
		Name: "sample", Job: connectors.APSP, Layout: layout, Keys: keys, Components: []int32{0, int32(nodes)},
		Columns: []connectors.Column{{Name: "source"}, {Name: "target"}, {Name: "distance", Type: distance}},
	}}
}

func packedSample(nodes int, distance connectors.ColumnType) sample {
	s := newSample(fmt.Sprintf("Packed, %d nodes", nodes), connectors.PackedLayout, nodes, distance)
	m, random := &connectors.Matrix{Sources: nodes, Targets: nodes, Width: 1}, testgraph.Random(5)
	for range nodes * nodes {
		if distance == connectors.RealColumn {
			m.Width, m.Cells = 8, binary.LittleEndian.AppendUint64(m.Cells, math.Float64bits(random.Float64()))
		} else {
			m.Cells = append(m.Cells, byte(1+random.IntN(8)))
		}
	}
	s.batch, s.items = m, len(m.Cells)
	return s
}

func rowsSample(nodes int) sample {
	s := newSample(fmt.Sprintf("Rows, %d nodes", nodes), connectors.RowsLayout, nodes, connectors.IntColumn)
	rows := &connectors.Rows{Count: nodes * nodes, Vectors: make([]connectors.Vector, 3)}
	// A result's rows come by component, and not in the order of their keys.
	order := testgraph.Random(6).Perm(nodes)
	for _, source := range order {
		for _, target := range order {
			rows.Vectors[0].Nodes = append(rows.Vectors[0].Nodes, int32(source))
			rows.Vectors[1].Nodes = append(rows.Vectors[1].Nodes, int32(target))
			rows.Vectors[2].Ints = append(rows.Vectors[2].Ints, int64(target%8))
		}
	}
	s.batch, s.items = rows, rows.Count
	return s
}

func labelsSample(nodes, entries int, distance connectors.ColumnType) sample {
	s := newSample(fmt.Sprintf("Labels, %d nodes of %d entries", nodes, entries), connectors.LabelsLayout, nodes, distance)
	lists := connectors.LabelLists{Starts: []int{0}}
	for range nodes {
		for hub := range int32(entries) {
			lists.Hubs, lists.Ints, lists.Reals = append(lists.Hubs, hub), append(lists.Ints, 3), append(lists.Reals, 0.3)
		}
		lists.Starts = append(lists.Starts, len(lists.Hubs))
	}
	s.batch, s.items = &connectors.Labels{Nodes: nodes, Out: lists, In: lists}, len(lists.Hubs)
	return s
}
