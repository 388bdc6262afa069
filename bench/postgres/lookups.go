package main

import (
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func lookups(db database) {
	harness.Heading("Result", "One pair, prepared", "Primary-key lookup", "Ratio", "Join, a pair", "One source")
	for _, result := range []struct {
		input         publicGraph
		title, layout string
		additive      int64
	}{
		{facebook, "packed", "packed", 0},
		{gowalla, "+2 labels", "labels", 2},
		{gowalla, "exact labels", "labels", 0},
	} {
		name, g := db.loadOrGenerate(result.input)
		db.graphdist("apsp", "hops", "--layout", result.layout, "--additive", fmt.Sprint(result.additive))
		db.checkDistances("hops", g, result.additive)
		const trips = 20_000
		db.Exec(fmt.Sprintf(`DROP TABLE IF EXISTS plain, trips; SELECT setseed(0);
			CREATE TABLE plain (id int PRIMARY KEY, value bigint); INSERT INTO plain SELECT i, i FROM generate_series(0, %d) i;
			CREATE TABLE trips AS SELECT (random() * %[1]d)::int AS source, (random() * %[1]d)::int AS target FROM generate_series(1, %d);
			ANALYZE plain, trips`, g.Nodes()-1, trips))
		db.Settle()

		pair := db.timeLookup("SELECT distance FROM graphdist.hops WHERE source = $1 AND target = $2", 2, g.Nodes())
		plain := db.timeLookup("SELECT value FROM plain WHERE id = $1", 1, g.Nodes())
		join := harness.Seconds(2, func() { db.integer("SELECT count(distance) FROM trips JOIN graphdist.hops USING (source, target)") })
		source := harness.Seconds(1, func() { db.integer("SELECT count(*) FROM graphdist.hops WHERE source = 1000 AND distance <= 4") })
		harness.Row(name+", "+result.title, harness.Time(pair), harness.Time(plain), harness.Ratio(pair, plain), harness.Time(join/trips), harness.Time(source))
	}
}

// timeLookup returns the mean round trip of a prepared statement, given random keys.
func (db database) timeLookup(sql string, keys, nodes int) float64 {
	const rounds = 5000
	random, args := testgraph.Random(4), make([]any, keys)
	return harness.Seconds(tries, func() {
		for range rounds {
			for i := range args {
				args[i] = random.IntN(nodes)
			}
			if err := db.Conn.QueryRow(background, sql, args...).Scan(new(int64)); !errors.Is(err, pgx.ErrNoRows) {
				harness.Check(err)
			}
		}
	}) / rounds
}
