package main

import (
	"database/sql"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	_ "modernc.org/sqlite"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

const underWay = 200 * time.Millisecond

func ring(nodes int) string {
	return " --from " + edgeFile(fmt.Sprint("ring", nodes), testgraph.Ring(nodes))
}

var largeRing = sync.OnceValue(func() string { return ring(40_000) })

// writing is half a second into a result of 1.6 billion pairs.
func writing(what, flags string) moment {
	return moment{
		title: "writing " + what, command: "apsp --method dijkstra " + anySize + largeRing() + " " + flags,
		phase: "computing", arrive: after(time.Second / 2),
	}
}

func reading(title, address, query string) moment {
	return moment{title: title, command: "apsp --from " + address, query: query, phase: "reading", arrive: after(underWay)}
}

func inFiles() {
	csv := harness.Scratch("stopped.csv")
	table{}.print(waiting(csv), writing("CSV", "--to "+csv), writing("Parquet", "--to "+harness.Scratch("stopped.parquet")))
}

func inSQLite() {
	const endless = "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n) SELECT i AS source, 1 AS target FROM n"
	path := harness.Scratch("stopped.db")
	small := "apsp --to " + path + ring(100)
	succeed(small)
	anotherWriter := func() func() {
		db := harness.Must(sql.Open("sqlite", path+"?_txlock=immediate"))
		tx := harness.Must(db.BeginTx(background, nil))
		return func() {
			harness.Check(tx.Rollback())
			harness.Check(db.Close())
		}
	}
	table{store: path}.print(
		waiting(path),
		reading("in a slow query", path, endless+" WHERE i = 0"),
		reading("reading rows", path, endless),
		writing("rows", "--layout rows --to "+path),
		writing("packed distances", "--layout packed --to "+path),
		moment{title: "blocked by another writer", command: small, phase: "starting", arrive: after(underWay), obstruct: anotherWriter},
	)
}

func inPostgres() {
	const slow = "SELECT 1 AS source, 2 AS target FROM pg_sleep(600)"
	db := harness.NewPostgres()
	defer db.Close()
	small := "apsp --to " + db.URL + ring(100)
	succeed(small)
	isBusy := func() (busy bool) {
		db.Scan(`SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database()
			AND backend_type = 'client backend' AND pid <> pg_backend_pid())`, &busy)
		return busy
	}
	longReader := func() func() {
		conn := harness.Must(pgx.Connect(background, db.URL))
		harness.Must(conn.Exec(background, "BEGIN; TABLE graphdist."+name+" LIMIT 1"))
		return func() { harness.Check(conn.Close(background)) }
	}
	table{db.URL, isBusy}.print(
		waiting(db.URL),
		reading("in a slow query", db.URL, slow),
		reading("reading rows", db.URL, "SELECT generate_series(1, 1000000000) AS source, 1 AS target"),
		writing("rows", "--layout rows --to "+db.URL),
		writing("packed distances", "--layout packed --to "+db.URL),
		moment{
			title: "building indexes", command: "apsp --layout rows --to " + db.URL + ring(1500),
			phase: "publishing", arrive: after(underWay / 2), isBrief: true,
		},
		moment{title: "blocked by a long reader", command: small, phase: "publishing", arrive: after(underWay), obstruct: longReader},
		silenced(db.URL, slow),
	)
}
