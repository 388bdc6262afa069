package neo4j

import (
	"context"
	"fmt"
	"time"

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

func (l *resultLock) Stage(_ context.Context, result storage.Result) (storage.Stage, error) {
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
		return s.record(ctx, tx, run, params{"whole": false})
	}
	err := s.lock.change(ctx, markPartial, func(w *writer) error {
		p = &publishAttempt{stage: s, writer: w}
		p.outcome = params{"whole": true, "keys": s.result.Keys.Len(), "items": 0, "matched_among": nil}
		if err := p.write(ctx); err != nil {
			return err
		}
		return s.record(ctx, w.tx, describe(p.receipt), p.outcome)
	})
	if err != nil {
		return err
	}
	return s.Discard()
}

// record saves a run and marks the result as that run's, in the transaction that
// changes the result.
func (s *stage) record(ctx context.Context, tx *transaction, run storage.Run, outcome params) error {
	outcome["run"] = run.ID
	if err := updateResultNode(ctx, tx, s.name, outcome); err != nil {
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
	// outcome holds the properties to set on the result node at the end.
	outcome params
}

func (p *publishAttempt) write(ctx context.Context) error {
	old, err := p.checkOwnership(ctx, p.writer.tx)
	if err != nil {
		return err
	}
	if err := p.match(ctx); err != nil {
		return err
	}
	// If the definition has changed, erase the old result first, while the result node
	// still describes it.
	isRerun := old != nil && old.equal(p.definition)
	if !isRerun {
		if err := p.redefine(ctx, old); err != nil {
			return err
		}
	}
	for _, value := range p.encode() {
		p.receipt.Bytes += payloadBytes(value)
	}
	switch p.form {
	case asProperties:
		err = p.writeProperties(ctx, isRerun)
	case asRelationships:
		err = p.writeRelationships(ctx)
	case asRecord:
		err = p.writeRecord(ctx)
	}
	if commits := p.writer.commits; commits > 0 {
		p.note("The change took %d transactions, so readers may have seen a part of it. "+
			"A larger %s in the URL makes it one, if the server has the memory.", commits+1, transactionOption)
	}
	return err
}

func (p *publishAttempt) note(format string, args ...any) {
	p.receipt.Notes = append(p.receipt.Notes, fmt.Sprintf(format, args...))
}

func (p *publishAttempt) redefine(ctx context.Context, old *resultNode) error {
	if old != nil {
		if err := old.erase(ctx, p.writer); err != nil {
			return err
		}
	}
	return p.writer.tx.run(ctx, "MERGE (r:GraphdistResult {name: $result.name}) SET r = $result", params{"result": p.encode()})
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
	if p.matches, err = matchNodes(ctx, p.writer.tx, p.nodes, isIndexed, p.result.Keys, wanted); err != nil {
		return err
	}
	if missing := p.matches.missing; missing > 0 {
		if missing == int64(p.result.Keys.Len()) {
			return p.nodes.noMatchError()
		}
		p.receipt.MissingNodes = missing
		if p.outcome["matched_among"], err = p.nodes.countKeyed(ctx, p.writer.tx); err != nil {
			return err
		}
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
	}
	for node := range used {
		if used[node] || p.form == asProperties {
			wanted = append(wanted, int32(node))
		}
	}
	return wanted, err
}

func (p *publishAttempt) writeRecord(ctx context.Context) error {
	for _, property := range p.properties {
		p.outcome[property] = nil
	}
	return p.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
		for i, value := range p.appendValues(nil, vectors, row) {
			p.outcome[p.properties[i]] = value
			p.receipt.Bytes += payloadBytes(value)
		}
		return nil
	})
}
