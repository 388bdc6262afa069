package neo4j

import (
	"context"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

type store struct{ *client }

// openStore connects to a server to publish results in it, or ask about them.
func openStore(ctx context.Context, location storage.Location) (storage.Store, error) {
	client, err := connect(ctx, location)
	if err != nil {
		return nil, err
	}
	return &store{client}, nil
}

// transactRead runs work in a read transaction, unless the store's format is too new.
func (s *store) transactRead(ctx context.Context, work func(*transaction) error) error {
	return s.transact(ctx, bolt.AccessModeRead, func(tx *transaction) error {
		if _, err := readVersion(ctx, tx); err != nil {
			return err
		}
		return work(tx)
	})
}

func (s *store) noSuchResult(name string) error {
	return fault.Input("Neo4j at %s holds no result named %q; graphdist runs lists what was run there", s.host, name)
}

func (s *store) Drop(ctx context.Context, name string) error {
	// A store that was never used is left as it is.
	version, err := s.version(ctx)
	if err != nil {
		return err
	}
	if version == 0 {
		return s.noSuchResult(name)
	}
	lock, err := s.lock(ctx, name)
	if err != nil {
		return err
	}
	defer func() { _ = lock.Release() }()

	found := false // This spans retries, because a commit may succeed although its reply is lost.
	markPartial := func(tx *transaction) error { return updateResultNode(ctx, tx, name, params{"whole": false}) }
	return lock.change(ctx, markPartial, func(w *writer) error {
		old, err := readResultNode(ctx, w.tx, name)
		switch {
		case err != nil || old == nil && found:
			return err
		case old == nil:
			return s.noSuchResult(name)
		}
		found = true
		if err := old.erase(ctx, w); err != nil {
			return err
		}
		if err := failInterrupted(ctx, w.tx, name, ""); err != nil {
			return err
		}
		return w.tx.run(ctx, "MATCH (r:GraphdistResult {name: $name}) DETACH DELETE r", params{"name": name})
	})
}
