package neo4j

import (
	"context"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
)

const (
	// entityBytes estimates the heap that the server holds until the commit for each
	// changed node or relationship, not counting its arrays.
	entityBytes = 1 << 10
	// removedCellBytes is the same estimate for each cell of an array that is removed.
	removedCellBytes = 8
	// statementsPerTransaction is how many statements fill a transaction.
	statementsPerTransaction = 16
)

// writer applies a change in one transaction if the rows that really change fit in the
// memory limit. Otherwise it uses several, and each but the last marks the result as
// partial.
type writer struct {
	lock        *resultLock
	tx          *transaction
	markPartial func(*transaction) error
	// These are estimates of server memory: what the open transaction uses, the most
	// that it may use, and the most for one statement.
	used, limit, statementBytes int64
	commits                     int
}

// change runs work and commits it. After a transient error, work runs again from the
// start, so it must compare with what is stored before it writes. If the server ran
// out of memory, the retry uses smaller transactions.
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

// commitIfFull commits the open transaction and begins another, if the given bytes
// would take it past its limit.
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
	// The change is no longer atomic anyway, so use small transactions, which leave
	// more memory to the server's other users.
	w.tx, w.used, w.limit = next, 0, 2*w.statementBytes
	w.commits++
	return nil
}

// statement is Cypher that is applied to rows, a batch at a time. The Cypher reads the
// current row from the list variable "row". The query returns how many rows changed
// something.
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

// addAll applies the statement to each id. extraBytes is the memory that each change
// takes beyond entityBytes.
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

// heapBytes estimates the server memory that an array takes. The server holds four
// copies: the parameter, the value, and the records before and after the commit.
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
