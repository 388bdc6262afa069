package neo4j

import (
	"cmp"
	"context"
	"fmt"
)

// expansion reads the relationships that leave some nodes. It asks for a run
// of nodes at a time, so the server holds a bounded part of the graph.
type expansion struct {
	// pattern matches r, and may name its ends a and b.
	pattern string
	// columns are the expressions to read, after the ids of a and b.
	columns []string
}

// maxExpandRows is the most relationships in an answer, unless they all leave one node.
const maxExpandRows = 1 << 16

// relationshipRows holds the ids of the starts, the ids of the ends, and then
// a list for each column, with nulls as collectAll leaves them.
type relationshipRows [][]any

func (r relationshipRows) ends(row int) (start, end int64) {
	start, _ = r[0][row].(int64)
	end, _ = r[1][row].(int64)
	return start, end
}

func (r relationshipRows) value(row, column int) any { return restoreNull(r[2+column][row]) }

func (e expansion) cypher() string {
	lists, slices := "collect(start) AS starts, collect(id(b)) AS ends", "starts[i..i + $size], ends[i..i + $size]"
	for i, column := range e.columns {
		lists += fmt.Sprintf(", %s AS c%d", collectAll(column), i)
		slices += fmt.Sprintf(", c%d[i..i + $size]", i)
	}
	return "UNWIND $starts AS start MATCH (a) WHERE id(a) = start MATCH " + e.pattern + " WITH start, r, b LIMIT $most" +
		" WITH " + lists + " WITH *, size(starts) AS total" +
		" UNWIND CASE total WHEN $most THEN [total] ELSE range(0, total - 1, $size) END AS i RETURN total, " + slices
}

// each hands the relationships over, while the server works on the next of them.
func (e expansion) each(ctx context.Context, tx *transaction, starts []int64, each func(relationshipRows) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	fetched := make(chan relationshipRows, maxExpandRows/maxListLength)
	var fetchErr, err error
	go func() {
		defer close(fetched)
		fetchErr = e.fetch(ctx, tx, starts, fetched)
	}()
	for rows := range fetched {
		if err == nil {
			err = each(rows)
		}
		if err != nil {
			cancel()
		}
	}
	return cmp.Or(err, fetchErr)
}

func (e expansion) fetch(ctx context.Context, tx *transaction, starts []int64, into chan<- relationshipRows) error {
	cypher := e.cypher()
	for batchSize := int64(1024); len(starts) > 0; {
		batch := starts[:min(batchSize, int64(len(starts)))]
		limit, total := int64(maxExpandRows), int64(0)
		if len(batch) == 1 {
			limit = 1 << 31
		}
		err := tx.stream(ctx, cypher, params{"starts": batch, "most": limit, "size": maxListLength}, func(record []any) error {
			total, _ = record[0].(int64)
			rows := make(relationshipRows, len(record)-1)
			for i := range rows {
				rows[i], _ = record[1+i].([]any)
			}
			into <- rows
			return nil
		})
		if err != nil {
			return err
		}
		if total == limit { // cut short, so its lists came empty
			batchSize = max(int64(len(batch))/4, 1)
			continue
		}
		starts = starts[len(batch):]
		batchSize = min(max(batchSize*(maxExpandRows/2)/(total+1), 1), 4*batchSize, maxListLength)
	}
	return nil
}
