package postgres

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

func (s *stage) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	defer s.end()
	if err := s.publish(ctx, describe); err != nil {
		return pgclient.Classify(ctx, err)
	}
	// The new result is published even if this fails. The next run to lock the name
	// tries again.
	_ = s.lock.dropRetired(ctx, s.build.conn, setLockTimeout(lastLockTimeout))
	return nil
}

func (s *stage) publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	query, err := s.fill(ctx)
	if err != nil {
		return err
	}
	conn := s.build.conn
	receipt, err := s.receipt(ctx)
	if err != nil {
		return err
	}
	// From here on the transaction takes locks that block readers. The server must end
	// it if the client disappears.
	if err := execute(ctx, conn, "SET LOCAL idle_in_transaction_session_timeout = '1min'"); err != nil {
		return err
	}
	err = retryOnLockTimeout(ctx, s.lock.name, func(setTimeout string) error {
		return withSavepoint(ctx, conn, func() error {
			if err := execute(ctx, conn, setTimeout); err != nil {
				return err
			}
			return s.switchOver(ctx, query, receipt, describe)
		})
	})
	if err != nil {
		return err
	}
	return execute(ctx, conn, "COMMIT")
}

// switchOver makes all the changes that others can see. It replaces the view last,
// because the lock on the view blocks readers until the commit.
func (s *stage) switchOver(ctx context.Context, query string, receipt storage.Receipt, describe func(storage.Receipt) storage.Run) error {
	conn, p := s.build.conn, s.result
	v, err := findView(ctx, conn, s.lock.name, true)
	if err != nil {
		return err
	}
	if err := v.checkPublishable(ctx, conn, p.fields); err != nil {
		return err
	}
	if p.column != nil {
		// First check that the view can be replaced. Otherwise the user's table might
		// be updated only for that to be rolled back.
		if err := dryRun(ctx, conn, func() error { return v.define(ctx, conn, p.fields, query) }); err != nil {
			return err
		}
		if err := p.column.update(ctx, conn, query, &receipt); err != nil {
			return err
		}
	}
	run := describe(receipt)
	if err := s.lock.fence(ctx, conn); err != nil {
		return err
	}
	if err := s.register(ctx, v, run); err != nil {
		return err
	}
	if err := v.define(ctx, conn, p.fields, query); err != nil || p.Threshold() < 0 {
		return err
	}
	return defineLookup(ctx, conn, v, p.Shape, p.key)
}

// dryRun runs work and undoes it, which also frees its locks.
func dryRun(ctx context.Context, db querier, work func() error) error {
	if err := execute(ctx, db, "SAVEPOINT trial"); err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	return execute(ctx, db, "ROLLBACK TO trial")
}

// register records the run, and its tables in place of the old ones.
func (s *stage) register(ctx context.Context, v view, run storage.Run) error {
	conn := s.build.conn
	if err := record(ctx, conn, v.name, run); err != nil {
		return err
	}
	if _, err := retire(ctx, conn, v.name); err != nil {
		return err
	}
	_, err := conn.Exec(ctx, `
		WITH result AS (INSERT INTO graphdist._results (name, job, layout, run_id) VALUES ($1, $2, $3, $4))
		INSERT INTO graphdist._tables (name, result) SELECT unnest($5::text[]), $1
		ON CONFLICT (name) DO UPDATE SET retired = false`,
		v.name.String(), s.result.Job, string(s.result.Layout), run.ID, s.build.tables)
	if err != nil || v.owner == "" {
		return err
	}
	// A view reads tables with its owner's privileges. So the view's owner must own
	// the new tables, even when another role, such as an administrator, ran the job.
	var changeOwner []string
	for _, table := range s.build.tables {
		changeOwner = append(changeOwner, fmt.Sprintf("ALTER TABLE %s OWNER TO %s", quote(ownSchema, table), v.owner))
	}
	return execute(ctx, conn, changeOwner...)
}

func (s *stage) receipt(ctx context.Context) (storage.Receipt, error) {
	size, err := selectOne[int64](ctx, s.build.conn,
		"SELECT sum(pg_total_relation_size(format('graphdist.%I', name)))::bigint FROM unnest($1::text[]) AS name", s.build.tables)
	name := s.lock.name
	return storage.Receipt{Bytes: size, Where: name.schema + "." + name.relation, Query: s.exampleQuery()}, err
}

func (s *stage) exampleQuery() string {
	p, nodes := s.result, s.example.Nodes
	from := "SELECT * FROM " + p.view.display
	if len(nodes) == 0 {
		return from + " LIMIT 10;"
	}
	if p.Threshold() >= 0 {
		var arguments []string
		for _, node := range nodes {
			arguments = append(arguments, keyLiteral(p.Keys, node))
		}
		return fmt.Sprintf("%s(%s, %s);", from, strings.Join(arguments, ", "), s.example.Answer)
	}
	return from + " WHERE " + keyCondition(p.Keys, p.fields, nodes) + ";"
}
