package main

import (
	"io"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

func reading(db database) {
	db.load(powerLaw(250_000, 2_000_000))
	db.Exec(`CREATE TABLE weighted AS SELECT source::bigint * 1000003 AS source, target::bigint * 1000003 AS target, random() AS weight FROM edges;
		CREATE TABLE named AS SELECT 'user-' || source AS source, 'user-' || target AS target FROM edges`)
	db.Exec("VACUUM (FREEZE, ANALYZE) weighted, named")

	harness.Heading("Table", "Rows", "graphdist", "COPY TO", "Ratio", "Rows alone")
	for _, table := range []struct{ name, weight, kind string }{
		{"edges", "", "integer keys"}, {"weighted", "weight", "sparse bigint keys, real weights"}, {"named", "", "text keys"},
	} {
		db.Settle()
		var read, copied int64
		request := storage.Request{Relation: table.name}
		ours := db.timeSource(func(source storage.Source) {
			read = harness.Must(load.Read(background, load.List{Source: source, Request: request}, nil, load.Options{Weight: table.weight})).Rows
		})
		alone := db.timeSource(func(source storage.Source) { harness.Check(source.Scan(background, request, discard{})) })
		theirs := harness.Seconds(tries, func() { copied = db.copyTo(io.Discard, table.name, "text") })
		harness.Agree("rows", read, copied)
		harness.Row(table.kind, harness.Number(float64(read)), harness.Time(ours), harness.Time(theirs),
			harness.Ratio(ours, theirs), harness.Ratio(alone, theirs))
	}
}

func (db database) timeSource(read func(storage.Source)) float64 {
	return harness.Seconds(tries, func() {
		source := harness.Must(storage.BuiltIn(postgres.Driver()).OpenSource(background, storage.Location{Address: db.URL}))
		read(source)
		harness.Check(source.Close())
	})
}

// discard asks for every column of a list, and keeps nothing.
type discard struct{}

func (discard) Begin(header storage.Header) (wanted []int, err error) {
	for position := range header.Columns {
		wanted = append(wanted, position)
	}
	return wanted, nil
}

func (discard) Row(int64, []storage.Value) error { return nil }

func (db database) copyTo(to io.Writer, table, format string) (rows int64) {
	return harness.Must(db.Conn.PgConn().CopyTo(background, to, "COPY "+table+" TO STDOUT (FORMAT "+format+")")).RowsAffected()
}
