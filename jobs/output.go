package jobs

import (
	"context"
	"encoding"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

type batchWriter interface {
	Write(ctx context.Context, batch connectors.Batch) error
}

// output is where a workload puts its result and what it learns about it.
type output struct {
	stage batchWriter
	// writing is held while the stage is in use.
	writing sync.Mutex
	promise algo.Tolerance
	outcome *Outcome
	seconds *Seconds
	// tally is what the outcome's values were taken from, if it has any.
	tally encoding.BinaryMarshaler

	// maxItems is as many items as fit maxBytes, the job's limit.
	rows, items, maxItems int64
	maxBytes              config.Bytes
}

// write passes on a batch of the given number of items; see [connectors.Offer].
func (o *output) write(ctx context.Context, batch connectors.Batch, items int) error {
	if o.items += int64(items); o.items > o.maxItems {
		return o.tooLarge()
	}
	o.writing.Lock()
	defer o.writing.Unlock()
	if ctx.Err() != nil { // the run may have given the stage up
		return context.Cause(ctx)
	}
	defer timed(&o.seconds.Write)()
	return o.stage.Write(ctx, batch)
}

func (o *output) writeRows(ctx context.Context, count int, vectors ...connectors.Vector) error {
	if count == 0 {
		return nil
	}
	// A row's price covers a path of the usual length, and is that of about twice as many keys.
	const usualPath = 8
	extraKeys := -usualPath * count
	for _, path := range vectors[len(vectors)-1].Paths {
		extraKeys += len(path)
	}
	o.rows += int64(count)
	return o.write(ctx, &connectors.Rows{Count: count, Vectors: vectors}, count+max(extraKeys, 0)/(2*usualPath))
}

func (o *output) tooLarge() error {
	return fault.Input("the result outgrew its estimate and reached --max-result-size (%v); raise that, or narrow the job with --max-distance or a wider tolerance",
		o.maxBytes)
}

// check runs a step of the check, and books its time as such.
func (o *output) check(step func() error) error {
	defer timed(&o.seconds.Check)()
	return step()
}
