package harness

import (
	"context"
	"os"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// Postgres is a scratch database.
type Postgres struct {
	// URL and Conn belong to the database's owner, who is no superuser.
	URL  string
	Conn *pgx.Conn

	admin  string
	remove func() error
}

// NewPostgres makes a scratch database on the server that
// GRAPHDIST_TEST_POSTGRES names, or else on a throwaway server with default settings.
func NewPostgres() *Postgres {
	p := &Postgres{admin: os.Getenv(testpostgres.Variable)}
	var cluster *testpostgres.Cluster
	if p.admin == "" {
		cluster = Must(testpostgres.StartCluster())
		p.admin = cluster.Admin()
	}
	var err error
	p.URL, p.remove, err = testpostgres.CreateDatabase(p.admin)
	Check(err)
	if cluster != nil {
		p.remove = cluster.Close
	}
	p.Conn = Must(pgx.Connect(context.Background(), p.URL))
	return p
}

// Close removes the database.
func (p *Postgres) Close() {
	Check(p.Conn.Close(context.Background()))
	Check(p.remove())
}

// Exec runs SQL as the owner.
func (p *Postgres) Exec(sql string, args ...any) {
	Must(p.Conn.Exec(context.Background(), sql, args...))
}

// Scan reads the one row of a query.
func (p *Postgres) Scan(sql string, into ...any) {
	Check(p.Conn.QueryRow(context.Background(), sql).Scan(into...))
}

// ExecAsAdmin runs SQL in the database as a superuser.
func (p *Postgres) ExecAsAdmin(sql string) error {
	ctx := context.Background()
	config := Must(pgx.ParseConfig(p.admin))
	config.Database = p.Conn.Config().Database
	conn := Must(pgx.ConnectConfig(ctx, config))
	defer func() { Check(conn.Close(ctx)) }()
	_, err := conn.Exec(ctx, sql)
	return err
}

// LoadEdges makes a table (source, target, weight) of a graph's edges, with the
// node numbers as keys. It has no weight column if the graph has no weights.
func (p *Postgres) LoadEdges(table string, g *graph.Graph[int64]) {
	columns, definition := []string{"source", "target"}, "source int NOT NULL, target int NOT NULL"
	if g.Weighted() {
		columns, definition = append(columns, "weight"), definition+", weight bigint NOT NULL"
	}
	p.Exec("CREATE TABLE " + table + " (" + definition + ")")

	offsets, heads := g.CSR()
	tail, arc := int32(0), -1
	nextEdge := func() ([]any, error) {
		for arc++; arc < len(heads); arc++ {
			for int(offsets[tail+1]) <= arc {
				tail++
			}
			switch {
			case !g.Directed() && heads[arc] < tail:
			case g.Weighted():
				return []any{tail, heads[arc], g.ArcWeights()[arc]}, nil
			default:
				return []any{tail, heads[arc]}, nil
			}
		}
		return nil, nil
	}
	Must(p.Conn.CopyFrom(context.Background(), pgx.Identifier{table}, columns, pgx.CopyFromFunc(nextEdge)))
	p.Exec("VACUUM (FREEZE, ANALYZE) " + table)
}
