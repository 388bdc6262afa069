package neo4j

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// maxUnansweredPerNode is the most pairs that one node lists.
const maxUnansweredPerNode = 1 << 12

// unansweredKind is what all the pairs listed on one node have in common. Pairs with
// and without a bound are kept apart, because an array cannot hold null.
type unansweredKind struct {
	status   string
	hasBound bool
}

type unansweredPairs struct {
	sources, targets []int32
	bounds           []any
}

// writeUnanswered lists the unanswered pairs on GraphdistUnanswered nodes. They cannot
// be relationships: one would suggest that there is a path, and a key that matches no
// node has nothing to attach one to.
func (p *publishAttempt) writeUnanswered(ctx context.Context) error {
	if p.shape.Index(storage.StatusRole) < 0 {
		if p.old == nil || p.old.form != asRelationships || p.old.whole && slices.Equal(p.old.columns, p.columns) {
			return nil
		}
		return p.deleteUnanswered(ctx, p.writer, nil) // The old result may have had a status.
	}
	list, err := selectOne[any](ctx, p.writer.reader,
		"MATCH (u:GraphdistUnanswered {result: $name}) RETURN collect(u.digest)", params{"name": p.name})
	if err != nil {
		return err
	}
	stored := make(map[int64]bool)
	for _, sum := range listOf[int64](list) {
		stored[sum] = true
	}
	create := p.writer.prepare("CREATE (:GraphdistUnanswered {result: $name, digest: row[0], status: row[1], "+
		"sources: row[2], targets: row[3], lower_bounds: row[4]})", params{"name": p.name})
	var kept []int64
	err = p.eachUnanswered(ctx, func(kind unansweredKind, pairs *unansweredPairs) error {
		row := []any{kind.status, keyList(p.result.Keys, pairs.sources), keyList(p.result.Keys, pairs.targets), nil}
		if kind.hasBound {
			row[3] = pairs.bounds
		}
		p.receipt.Bytes += payloadBytes(row...)
		sum := int64(digest(row...))
		kept = append(kept, sum)
		if stored[sum] {
			return nil
		}
		return create.add(ctx, append([]any{sum}, row...)...)
	})
	if err != nil {
		return err
	}
	if err := create.flush(ctx); err != nil {
		return err
	}
	return p.deleteUnanswered(ctx, p.writer, kept)
}

func (s *stage) eachUnanswered(ctx context.Context, each func(unansweredKind, *unansweredPairs) error) error {
	status, bound := s.shape.Index(storage.StatusRole), s.shape.Index(storage.BoundRole)
	open := make(map[unansweredKind]*unansweredPairs)
	err := s.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
		kind := unansweredKind{vectors[status].Texts[row], bound >= 0 && !vectors[bound].IsNull(row)}
		if kind.status == storage.Answered {
			return nil
		}
		pairs := open[kind]
		if pairs == nil {
			pairs = new(unansweredPairs)
			open[kind] = pairs
		}
		pairs.sources = append(pairs.sources, vectors[0].Nodes[row])
		pairs.targets = append(pairs.targets, vectors[1].Nodes[row])
		if kind.hasBound {
			pairs.bounds = append(pairs.bounds, s.value(s.result.Columns[bound].Type, &vectors[bound], row))
		}
		if len(pairs.sources) < maxUnansweredPerNode {
			return nil
		}
		delete(open, kind)
		return each(kind, pairs)
	})
	for kind, pairs := range open {
		if err == nil {
			err = each(kind, pairs)
		}
	}
	return err
}
