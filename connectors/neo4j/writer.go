package neo4j

import (
	"context"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
)

const (
	// entityBytes is about the heap that the server needs, until the commit, for
	// each node or relationship changed, besides the arrays that it is given.
	entityBytes = 1 << 10
	// removedCellBytes is about the same for each cell of an array that is removed.
	removedCellBytes = 8
	// statementsPerTransaction is how many statements fill a transaction.
	statementsPerTransaction = 16
)

// writer makes a change in one transaction if what it really changes fits, and
// otherwise in several, each of which marks the result as partial.
type writer struct {
	lock        *resultLock
	tx          *transaction
	markPartial func(*transaction) error
	// The estimated bytes of the open transaction, of a whole one, and of a statement.
	used, limit, statementBytes int64
	commits                     int
}

// change runs work and commits it. After a transient fault, work runs again
// from the start, so it must compare before it writes.
func (l *resultLock) change(ctx context.Context, markPartial func(*transaction) error, work func(*writer) error) error {
	limit := l.transactionBytes
	return retry(ctx, func() error {
		w := &writer{lock: l, markPartial: markPartial, limit: limit, statementBytes: limit / statementsPerTransaction}
		err := w.attempt(ctx, work)
		if hasCode(err, "Memory") {
			limit /= 4
			return fault.Transient(err)
		}
		return err
	})
}

func (w *writer) attempt(ctx context.Context, work func(*writer) error) (err error) {
	if w.tx, err = w.lock.begin(ctx, bolt.AccessModeWrite); err != nil {
		return err
	}
	defer func() { w.tx.close() }()
	if err := work(w); err != nil {
		return err
	}
	return w.commit(ctx)
}

func (w *writer) commit(ctx context.Context) error {
	if err := w.lock.verify(ctx); err != nil {
		return err
	}
	return w.tx.commit(ctx)
}

// commitIfFull commits the open transaction if it cannot take bytes more.
func (w *writer) commitIfFull(ctx context.Context, bytes int64) error {
	if w.used == 0 || w.used+bytes <= w.limit {
		return nil
	}
	if err := w.markPartial(w.tx); err != nil {
		return err
	}
	if err := w.commit(ctx); err != nil {
		return err
	}
	next, err := w.lock.begin(ctx, bolt.AccessModeWrite)
	if err != nil {
		return err
	}
	w.tx.close()
	// With atomicity gone, small transactions are kinder to the server's other users.
	w.tx, w.used, w.limit = next, 0, 2*w.statementBytes
	w.commits++
	return nil
}

// statement is Cypher that is applied to rows, a batch at a time. It finds
// the current row in the list row, and returns how many rows changed anything.
type statement struct {
	writer *writer
	cypher string
	params params
	rows   []any
	bytes  int64
}

func (w *writer) prepare(cypher string, constants params) *statement {
	if constants == nil {
		constants = params{}
	}
	return &statement{writer: w, cypher: "UNWIND $rows AS row " + cypher + " RETURN count(*)", params: constants}
}

func (s *statement) add(ctx context.Context, row ...any) error {
	s.rows = append(s.rows, row)
	s.bytes += entityBytes
	for _, value := range row {
		s.bytes += heapBytes(value)
	}
	if s.bytes < s.writer.statementBytes && len(s.rows) < maxListLength {
		return nil
	}
	return s.flush(ctx)
}

// addAll applies the statement to each id, whose change takes extraBytes more than most.
func (s *statement) addAll(ctx context.Context, ids []int64, extraBytes int64) error {
	for _, id := range ids {
		s.bytes += extraBytes
		if err := s.add(ctx, id); err != nil {
			return err
		}
	}
	return s.flush(ctx)
}

func (s *statement) flush(ctx context.Context) error {
	if len(s.rows) == 0 {
		return nil
	}
	if err := s.writer.commitIfFull(ctx, s.bytes); err != nil {
		return err
	}
	s.params["rows"] = s.rows
	changed, err := selectOne[int64](ctx, s.writer.tx, s.cypher, s.params)
	s.writer.used += s.bytes * changed / int64(len(s.rows))
	s.rows, s.bytes = s.rows[:0], 0
	return err
}

// heapBytes estimates what an array costs the server as a parameter, as a value
// and as the records before and after the commit.
func heapBytes(value any) int64 {
	const copies, stringBytes = 4, 48
	switch list := value.(type) {
	case []byte:
		return copies * int64(len(list))
	case []int64:
		return copies * 8 * int64(len(list))
	case []float64:
		return copies * 8 * int64(len(list))
	case []string:
		return copies * stringBytes * int64(len(list))
	}
	return 0
}
