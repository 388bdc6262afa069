// This program supplies a graph to graphdist from its own memory, and receives
// the rows of the result. It needs only graphdist's public packages, so it can be
// copied into another module. In a clone, run it with:
//
//	go run ./examples/connector
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/jobs"
)

type payment struct {
	payer, payee string
	days         int
}

// bank is a driver. It needs no connection, so it is also the source and the sink
// that it opens. A driver with connections would open a new one for each.
type bank struct {
	payments []payment
	// rows is the published result.
	rows [][]any
}

var (
	_ connectors.SourceDriver = (*bank)(nil)
	_ connectors.SinkDriver   = (*bank)(nil)
)

func (*bank) Schemes() []string { return []string{"bank"} }

func (b *bank) OpenSource(context.Context, connectors.Location) (connectors.Source, error) {
	return b, nil
}

func (b *bank) OpenSink(context.Context, connectors.Location) (connectors.Sink, error) { return b, nil }

func (*bank) Close() error { return nil }

func (b *bank) Read(_ context.Context, list connectors.List, into connectors.RowWriter) error {
	if list.Role != connectors.Edges {
		return fmt.Errorf("%w: the bank has no list of %s", connectors.ErrInput, list.Role)
	}
	if err := into.Columns([]string{"payer", "payee", "days"}); err != nil {
		return err
	}
	for _, p := range b.payments {
		if err := into.Row([]any{p.payer, p.payee, p.days}); err != nil {
			return err
		}
	}
	return nil
}

func (b *bank) Begin(context.Context, connectors.Result) (connectors.Transaction, error) {
	return &transaction{bank: b}, nil
}

// transaction holds the rows back until they have passed the check.
type transaction struct {
	bank *bank
	rows [][]any
}

func (t *transaction) Write(_ context.Context, row []any) error {
	t.rows = append(t.rows, row)
	return nil
}

func (t *transaction) Commit(context.Context) error {
	t.bank.rows = t.rows
	return nil
}

func (*transaction) Rollback() error { return nil }

func main() {
	b := &bank{payments: []payment{{"ann", "bob", 2}, {"bob", "cy", 1}, {"cy", "ann", 4}, {"cy", "dee", 1}}}

	job := config.NewJob(config.Cycles)
	job.From, job.To = "bank://payments", "bank://rings"
	job.Source, job.Target, job.Weight = "payer", "payee", "days"
	job.Directed, job.Paths = true, true

	summary, err := jobs.Runner{}.WithDrivers(b).Run(context.Background(), job)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range b.rows {
		fmt.Println(row...)
	}
	fmt.Printf("%d of %d accounts lie on a ring, published to %s\n", *summary.OnCycle, summary.Nodes, summary.Where)
}
