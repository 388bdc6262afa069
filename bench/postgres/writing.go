package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/storage"
)

// written is what storing a sample took, and what the planner is told that it takes.
type written struct {
	title                     string
	seconds, estimatedSeconds float64
	bytes, estimatedBytes     int64
}

func writing(db database) {
	store := harness.Must(storage.BuiltIn(postgres.Driver()).OpenStore(background, storage.Location{Address: db.URL}))
	defer func() { harness.Check(store.Close()) }()
	const whole, reals = storage.IntColumn, storage.RealColumn
	var writes []written

	harness.Heading("Work", "graphdist, indexed and published", "Bare COPY of the same bytes", "Ratio")
	for _, matrix := range []struct {
		nodes, width int
		distance     storage.ColumnType
	}{{1500, 1, whole}, {4000, 1, whole}, {11_000, 1, whole}, {4000, 2, whole}, {3000, 4, whole}, {2500, 8, reals}} {
		ours, theirs := db.raceBareCopy(store, packedSample(matrix.nodes, matrix.width, matrix.distance))
		harness.Row(ours.title, harness.Time(ours.seconds), harness.Time(theirs), harness.Ratio(ours.seconds, theirs))
		writes = append(writes, ours)
	}

	writes = append(writes,
		db.publish(store, rowsSample(1200)),
		db.publish(store, labelsSample(1_000_000, 2, 8, whole)),
		db.publish(store, labelsSample(1_000_000, 2, 8, whole).indexed()),
		db.publish(store, labelsSample(50_000, 100, 8, whole)),
		db.publish(store, labelsSample(50_000, 100, 1e6, whole)),
		db.publish(store, labelsSample(50_000, 100, 1e6, whole).indexed()),
		db.publish(store, labelsSample(50_000, 100, 1e6, reals)))
	fmt.Println()
	harness.Heading("Result", "Time", "Planner's estimate", "Space", "Planner's estimate")
	for _, w := range writes {
		harness.Row(w.title, harness.Time(w.seconds), harness.Time(w.estimatedSeconds), harness.Size(w.bytes), harness.Size(w.estimatedBytes))
	}
}

// raceBareCopy lets the two sides take turns, and returns the best of each.
func (db database) raceBareCopy(store storage.Store, s sample) (ours written, theirs float64) {
	ours = db.publish(store, s)
	tables := db.storedTables()
	theirs = math.Inf(1)
	for try := range tries {
		if try > 0 {
			ours.seconds = min(ours.seconds, db.publish(store, s).seconds)
		}
		theirs = min(theirs, db.bareCopy(tables))
	}
	return ours, theirs
}

func (db database) publish(store storage.Store, s sample) written {
	costs := harness.Must(store.Layouts(background, s.Result))
	cost := costs[slices.IndexFunc(costs, func(o storage.LayoutCost) bool { return o.Layout == s.Layout })]
	items, nodes := float64(s.items), float64(s.Keys.Len())
	w := written{
		title:            s.title,
		estimatedSeconds: items*cost.SecondsPerItem + nodes*cost.SecondsPerNode,
		estimatedBytes:   int64(items*cost.BytesPerItem + nodes*cost.BytesPerNode),
	}

	_ = store.Drop(background, s.Name) // There is none at first.
	lock := harness.Must(store.Lock(background, s.Name))
	defer func() { harness.Check(lock.Release()) }()
	w.seconds = db.seconds(func() {
		stage := harness.Must(lock.Stage(background, s.Result))
		harness.Check(stage.Write(background, s.batch))
		harness.Check(stage.Publish(background, func(receipt storage.Receipt) storage.Run {
			w.bytes = receipt.Bytes
			return storage.Run{ID: uuid.NewString(), Job: s.Job, Status: storage.Done, Started: time.Now()}
		}))
	})
	return w
}

// storedTable is a table of a result, as a binary COPY.
type storedTable struct {
	// model is an empty table of the same columns.
	model   string
	encoded []byte
	rows    int64
}

func (db database) storedTables() (tables []storedTable) {
	rows := harness.Must(db.Conn.Query(background, "SELECT 'graphdist.' || name FROM graphdist._tables"))
	for i, name := range harness.Must(pgx.CollectRows(rows, pgx.RowTo[string])) {
		model := fmt.Sprint("model", i)
		db.Exec(fmt.Sprintf("DROP TABLE IF EXISTS %s; CREATE TABLE %[1]s (LIKE %s INCLUDING STORAGE)", model, name))
		var encoded bytes.Buffer
		count := db.copyTo(&encoded, name, "binary")
		tables = append(tables, storedTable{model, encoded.Bytes(), count})
	}
	return tables
}

// bareCopy times the loading of tables, encoded beforehand, with no index.
func (db database) bareCopy(tables []storedTable) float64 {
	seconds := db.seconds(func() {
		db.Exec("BEGIN")
		for _, table := range tables {
			db.Exec(fmt.Sprintf("CREATE TABLE bare_%s (LIKE %[1]s INCLUDING STORAGE) WITH (autovacuum_enabled = false)", table.model))
			load := "COPY bare_" + table.model + " FROM STDIN (FORMAT binary, FREEZE)"
			copied := harness.Must(db.Conn.PgConn().CopyFrom(background, bytes.NewReader(table.encoded), load))
			harness.Agree("rows", table.rows, copied.RowsAffected())
		}
		db.Exec("COMMIT")
	})
	for _, table := range tables {
		db.Exec("DROP TABLE bare_" + table.model)
	}
	return seconds
}
