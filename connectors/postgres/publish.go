package postgres

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/connectors/internal/example"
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
	if err := s.lock.dropRetired(ctx, s.build.conn, lastLockTimeout); err != nil && ctx.Err() == nil {
		s.store.location.Logger.Warn("the old result's tables are in use, and stay until the next run", "error", err.Error())
	}
	return nil
}

func (s *stage) publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	if err := s.start(ctx); err != nil {
		return err
	}
	w := &waiter{store: s.store, conn: s.build.conn}
	complete := func() (string, error) { return s.fill(ctx) }
	if s.parts == nil {
		query, err := complete()
		if err != nil {
			return err
		}
		complete = func() (string, error) { return query, nil }
	} else if s.result.Layout == storage.PackedLayout {
		// Attaching parts locks them, and a backup may have them or want them. So each
		// attempt assembles anew, and no part is locked in between.
		for _, part := range s.parts {
			w.relations = append(w.relations, part.table())
		}
	}
	if s.result.view.exists {
		found, err := findCompanions(ctx, s.build.conn, s.lock.name)
		if err != nil {
			return err
		}
		w.relations = slices.Concat(w.relations, found.views().objects(), []string{s.lock.name.sql()})
	}
	err := w.retry(ctx, func() error {
		query, err := complete()
		if err != nil {
			return err
		}
		return s.switchOver(ctx, query, describe)
	})
	if err != nil {
		return err
	}
	return execute(ctx, s.build.conn, "COMMIT")
}

// switchOver makes all the changes that others can see. It replaces the view last,
// because the lock on the view blocks readers until the commit, on standbys too.
func (s *stage) switchOver(ctx context.Context, query string, describe func(storage.Receipt) storage.Run) error {
	conn, p := s.build.conn, s.result
	receipt, err := s.receipt(ctx)
	if err != nil {
		return err
	}
	v, err := findView(ctx, conn, s.lock.name, true)
	if err != nil {
		return err
	}
	if err := v.checkPublishable(ctx, conn, p.fields); err != nil {
		return err
	}
	found, wanted, err := s.planCompanions(ctx)
	if err != nil {
		return err
	}
	receipt.Lookups = usages(wanted)
	if err := p.updateUserTables(ctx, conn, query, &receipt); err != nil {
		return err
	}
	run := describe(receipt)
	if err := s.lock.fence(ctx, conn); err != nil {
		return err
	}
	if err := s.register(ctx, v, run); err != nil {
		return err
	}
	if err := s.inheritSettings(ctx, v); err != nil {
		return err
	}
	return v.defineAll(ctx, conn, definition{fields: p.fields, query: query, comment: p.comment(receipt.Lookups)}, found, wanted)
}

// planCompanions returns the companions that the database has, and those that the result needs.
func (s *stage) planCompanions(ctx context.Context) (found companions, wanted []definition, err error) {
	if found, err = findCompanions(ctx, s.build.conn, s.lock.name); err != nil {
		return nil, nil, err
	}
	var queries matrixQueries
	if s.result.Matrix {
		queries = s.layout.matrixQueries()
	}
	wanted, err = s.result.planCompanions(found, queries)
	return found, wanted, err
}

// inheritSettings reads the old tables again, because they may have changed during the run.
func (s *stage) inheritSettings(ctx context.Context, v view) error {
	old, err := findOldTables(ctx, s.build.conn, v)
	if err != nil {
		return err
	}
	if err := old.checkLayout(v, s.result.Layout); err != nil {
		return err
	}
	return old.copySettings(ctx, s.build.conn, s.build.tables)
}

// register records the run, and its tables in place of the old ones.
func (s *stage) register(ctx context.Context, v view, run storage.Run) error {
	conn := s.build.conn
	if err := record(ctx, conn, v.name, run); err != nil {
		return err
	}
	if err := retire(ctx, conn, v.name); err != nil {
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
	return storage.Receipt{Bytes: size, Where: name.schema + "." + name.relation, Query: s.exampleQuery(), Notes: slices.Concat(s.notes, s.result.NearestAdvice())}, err
}

func (s *stage) exampleQuery() string {
	p, nodes := s.result, s.example.Nodes
	from := "SELECT * FROM " + p.view.display
	if len(nodes) == 0 {
		return from + example.FirstRows(p.Shape)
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
