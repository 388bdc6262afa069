package neo4j

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// stage spools a result to disk, and leaves the database alone until Publish.
type stage struct {
	*definition
	lock   *resultLock
	result storage.Result
	// spool is nil once the stage is published or discarded.
	spool *spool
}

func (l *resultLock) Stage(ctx context.Context, result storage.Result) (storage.Stage, error) {
	if err := l.quoteLabels(ctx, &result); err != nil {
		return nil, err
	}
	d, err := define(result)
	if err != nil {
		return nil, err
	}
	spool, err := newSpool()
	if err != nil {
		return nil, err
	}
	return &stage{definition: d, lock: l, result: result, spool: spool}, nil
}

func (s *stage) Write(ctx context.Context, batch storage.Batch) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.spool.add(batch)
}

func (s *stage) Discard() error {
	if s.spool == nil {
		return nil
	}
	defer func() { s.spool = nil }()
	return s.spool.close()
}

func (s *stage) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	var p *publishAttempt
	markPartial := func(tx *transaction) error {
		run := describe(p.receipt)
		run.Status, run.Finished = storage.Publishing, time.Time{}
		return s.record(ctx, tx, run, p.partial, resultState{})
	}
	isFirst, isPartial := false, false
	err := s.lock.change(ctx, markPartial, func(w *writer) error {
		p = &publishAttempt{stage: s, writer: w, state: resultState{whole: true, keys: int64(s.result.Keys.Len())}}
		err := p.write(ctx)
		if !isPartial { // Afterwards, the old result is this run's own part.
			isFirst = p.old == nil
		}
		if err == nil {
			err = w.commit(ctx, func(tx *transaction) error { return s.record(ctx, tx, describe(p.receipt), p.final, p.state) })
		}
		isPartial = err != nil && w.commits > 0
		return err
	})
	if err == nil {
		return s.Discard()
	}
	if isFirst && isPartial && ctx.Err() == nil && !errors.Is(err, fault.ErrTransient) {
		// No retry will complete this part of a result, and no older one was replaced.
		_ = s.lock.remove(ctx)
	}
	return err
}

// record saves a run and marks the result as that run's, in the transaction that
// changes the result.
func (s *stage) record(ctx context.Context, tx *transaction, run storage.Run, properties params, state resultState) error {
	state.run = run.ID
	all := state.encodeState()
	maps.Copy(all, properties)
	if err := updateResultNode(ctx, tx, s.name, all); err != nil {
		return err
	}
	if err := failInterrupted(ctx, tx, s.name, run.ID); err != nil {
		return err
	}
	return tx.run(ctx, recordRun, encodeRun(run))
}

// publishAttempt is one attempt to write a staged result to the database.
type publishAttempt struct {
	*stage
	writer  *writer
	matches *matches
	receipt storage.Receipt
	// old is the result that was stored before, or nil.
	old *resultNode
	// written is the definition with the properties that only the old result has. They
	// are written as null.
	written *definition
	// partial and final are the properties to set on the result node while the result
	// is partial, and at the end. Both cover all that is in the database by then.
	partial, final params
	state          resultState
}

func (p *publishAttempt) write(ctx context.Context) (err error) {
	if p.old, err = p.checkOwnership(ctx, p.writer.reader); err != nil {
		return err
	}
	if err := p.match(ctx); err != nil {
		return err
	}
	for _, value := range p.encode() {
		p.receipt.Bytes += payloadBytes(value)
	}
	isUpdate := p.old != nil && p.canUpdate(&p.old.definition)
	if err := p.redefine(ctx, isUpdate); err != nil {
		return err
	}
	switch p.form {
	case asProperties:
		err = p.writeProperties(ctx, isUpdate)
	case asRelationships:
		err = p.writeRelationships(ctx)
	case asRowNodes:
		err = p.writeRowNodes(ctx)
	case asRecord:
		err = p.writeRecord(ctx)
	}
	p.receipt.Changed = new(p.writer.changed + p.writer.pending)
	if commits := p.writer.commits; commits > 0 {
		p.note("The change took %d transactions, and the query below gave no rows meanwhile. "+
			"A larger %s in the URL makes it one, if the server's limits allow.", commits+1, transactionOption)
	}
	return err
}

func (p *publishAttempt) note(format string, args ...any) {
	p.receipt.Notes = append(p.receipt.Notes, fmt.Sprintf(format, args...))
}

// redefine settles what the result node will say. An old result that cannot be updated
// is erased first, while the node still describes it.
func (p *publishAttempt) redefine(ctx context.Context, isUpdate bool) error {
	p.written = p.definition
	if isUpdate {
		p.written = p.including(&p.old.definition)
	} else if p.old != nil {
		if err := p.old.erase(ctx, p.writer); err != nil {
			return err
		}
	}
	p.partial, p.final = p.written.encode(), p.encode()
	if p.old == nil {
		return nil
	}
	if p.old.form == asRecord {
		for _, property := range p.old.properties {
			p.partial[property], p.final[property] = nil, nil
		}
	}
	if p.old.layout != p.layout {
		p.note("The layout has changed from %s to %s, so queries of the old one find nothing.", p.old.layout, p.layout)
	}
	return nil
}

// pad appends a null for each property that only the old result has.
func (p *publishAttempt) pad(values []any) []any {
	return append(values, make([]any, len(p.written.properties)-len(p.properties))...)
}

// match finds the result's nodes, and fills in what the receipt says about them.
func (p *publishAttempt) match(ctx context.Context) error {
	p.receipt.Where = p.where()
	if p.form == asRecord {
		p.receipt.Query = p.example(nil, nil)
		return nil
	}
	wanted, err := p.wantedNodes(ctx)
	if err != nil {
		return err
	}
	isIndexed, advice, err := p.lock.checkIndex(ctx, p.nodes)
	if err != nil {
		return err
	}
	if advice != "" {
		p.note("%s", advice)
	}
	if p.matches, err = matchNodes(ctx, p.writer.reader, p.nodes, isIndexed, p.result.Keys, wanted); err != nil {
		return err
	}
	if missing := p.matches.missing; missing > 0 {
		if missing == int64(p.result.Keys.Len()) {
			return p.nodes.noMatchError()
		}
		p.receipt.MissingNodes = missing
		if err := p.countMissingRows(ctx); err != nil {
			return err
		}
		if p.state.matchedAmong, err = p.nodes.countKeyed(ctx, p.writer.reader); err != nil {
			return err
		}
	}
	if p.form == asRowNodes {
		p.receipt.Query = guard(p.name, p.rowNodeExample(p.matches.convertsKeys(p.result.Keys)), append(slices.Clone(p.properties), membersName))
		return nil
	}
	source, target, err := p.examplePair(ctx)
	p.receipt.Query = p.example(source, target)
	return err
}

// wantedNodes lists the nodes that the result is to be attached to.
func (p *publishAttempt) wantedNodes(ctx context.Context) (wanted []int32, err error) {
	used := make([]bool, p.result.Keys.Len())
	if p.form == asRelationships {
		err = p.eachAnswer(ctx, func(vectors []storage.Vector, row int) error {
			used[vectors[0].Nodes[row]], used[vectors[1].Nodes[row]] = true, true
			return nil
		})
	} else if p.form == asRowNodes {
		members := p.shape.Members()
		err = p.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
			for _, node := range vectors[members].Paths[row] {
				used[node] = true
			}
			return nil
		})
	} else if p.isSparse() {
		err = p.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
			used[vectors[0].Nodes[row]] = true
			return nil
		})
	}
	isAll := p.form == asProperties && !p.isSparse()
	for node := range used {
		if used[node] || isAll {
			wanted = append(wanted, int32(node))
		}
	}
	return wanted, err
}
