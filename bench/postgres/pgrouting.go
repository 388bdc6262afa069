package main

import (
	"fmt"
	"log"
	"strings"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

func (db database) hasPgRouting() bool {
	err := db.ExecAsAdmin("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
	if err != nil {
		log.Printf("left out: %v\nInstall pgRouting on the server: apt-get install postgresql-%d-pgrouting, dnf install pgrouting or brew install pgrouting",
			err, db.integer("SELECT current_setting('server_version_num')::int / 10000"))
	}
	return err == nil
}

// edgesSQL is the table "edges" as pgRouting takes it.
func edgesSQL(g *graph.Graph[int64]) string {
	cost := "1"
	if g.Weighted() {
		cost = "weight"
	}
	return "'SELECT row_number() OVER () AS id, source, target, " + cost + " AS cost FROM edges'"
}

// call is one way to put pgRouting to a list of sources or pairs. A call uses
// one core, so several connections each take a share of the list.
type call struct {
	function    string
	connections int
	// query selects (start_vid, end_vid, agg_cost) for the items whose place in the list meets a condition.
	query   func(condition string) string
	indexed bool
}

func (c call) String() string {
	if c.connections == 1 {
		return fmt.Sprintf("`%s`, one connection", c.function)
	}
	return fmt.Sprintf("`%s`, %d connections", c.function, c.connections)
}

// timeCall stores the answers for the first items of the list, as the view peer.costs.
func (db database) timeCall(c call, items int) float64 {
	db.Exec("DROP SCHEMA IF EXISTS peer CASCADE; CREATE SCHEMA peer")
	var work []func() error
	var tables []string
	for share := range c.connections {
		conn := harness.Must(pgx.Connect(background, db.URL))
		defer func() { harness.Check(conn.Close(background)) }()
		harness.Must(conn.Exec(background, "SELECT pgr_version()")) // loads the library

		table := fmt.Sprint("peer.costs", share)
		first, end := share*items/c.connections, (share+1)*items/c.connections
		sql := "CREATE TABLE " + table + " AS " + c.query(fmt.Sprintf("place >= %d AND place < %d", first, end))
		if c.indexed {
			sql += "; CREATE INDEX ON " + table + " (start_vid, end_vid)"
		}
		tables = append(tables, "TABLE "+table)
		work = append(work, func() error {
			_, err := conn.Exec(background, sql)
			return err
		})
	}
	seconds := db.seconds(func() {
		var group errgroup.Group
		for _, share := range work {
			group.Go(share)
		}
		harness.Check(group.Wait())
	})
	db.Exec("CREATE VIEW peer.costs AS " + strings.Join(tables, " UNION ALL "))
	return seconds
}

// scaleCall times a sample of the list, and returns the time for all of it.
// pgRouting reads the graph once for a whole list, so that part is not scaled.
func (db database) scaleCall(c call, sample, all int) float64 {
	fixed := db.timeCall(c, c.connections)
	each := (db.timeCall(c, sample) - fixed) / float64(sample-c.connections)
	return fixed + each*float64(all-c.connections)
}
