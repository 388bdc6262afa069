package jobs

import (
	"context"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/files"
	"github.com/graphdist/graphdist/internal/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/connectors/postgres"
	"github.com/graphdist/graphdist/internal/connectors/sqlite"
)

// databases lists the connectors that both read graphs and keep results.
var databases = map[placeKind]struct {
	openSource func(context.Context, connectors.Location) (connectors.Source, error)
	openStore  func(context.Context, connectors.Location) (connectors.Store, error)
}{
	sqliteStore:   {sqlite.OpenSource, sqlite.OpenStore},
	postgresStore: {postgres.OpenSource, postgres.OpenStore},
	neo4jStore:    {neo4j.OpenSource, neo4j.OpenStore},
}

func (r *run) openSource(ctx context.Context, from place) (connectors.Source, error) {
	if from.kind != plainFile {
		return databases[from.kind].openSource(ctx, from.Location)
	}
	return files.OpenSource(from.Address, files.Options{
		Delimiter: r.job.Delimiter, Header: string(r.job.Header), Encoding: r.job.Encoding, Stdin: r.Stdin,
	})
}

func (r *run) openSink(ctx context.Context) (connectors.Sink, error) {
	if r.sink.kind != plainFile {
		return databases[r.sink.kind].openStore(ctx, r.sink.Location)
	}
	return files.OpenSink(r.sink.Address, files.SinkOptions{Stdout: r.Stdout, RawCSV: r.job.RawCSV})
}
