package load_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/graphdist/graphdist/internal/load"
)

func chain(length int) rows {
	list := untypedRows("||")
	for i := range length {
		list.cells = append(list.cells, []any{i, i + 1, i})
	}
	return list
}

func TestLongListsKeepRowsTogether(t *testing.T) {
	var told int64
	edges := read(t, chain(10_000), load.Options{Weight: "3", Progress: func(rows int64) { told = rows }})
	for i, weight := range edges.Ints {
		if int(edges.Tails[i]) != i || int(edges.Heads[i]) != i+1 || int(weight) != i {
			t.Fatalf("edge %d is %d>%d:%d", i, edges.Tails[i], edges.Heads[i], weight)
		}
	}
	if len(edges.Ints) != 10_000 || told != 10_000 {
		t.Errorf("%d weights, and progress told of %d rows", len(edges.Ints), told)
	}
}

func TestLimits(t *testing.T) {
	declaring := func(nodes int64) rows {
		list := untypedRows("|", "1|2")
		list.header.Declared.Nodes = nodes
		return list
	}
	checkEdges(t, []edgeCase{
		{"a header that claims too much", declaring(1e12), load.Options{}, "!1,000,000,000,000 nodes…limit is 2,000,000,000"},
		{"the largest claim", declaring(math.MaxInt64), load.Options{}, "!limit is 2,000,000,000"},
		{"declared nodes past the memory", declaring(1e9), load.Options{MaxMemory: 1 << 30}, "!1.0 GiB…--max-memory"},
		{"edges past what is left of it", chain(20_000), load.Options{MaxMemory: 1 << 30, HeldMemory: 1<<30 - 100_000}, "!4,095 edges…1.0 GiB"},
		{"edges past the memory, said early", chain(20_000), load.Options{MaxMemory: 100_000}, "!4,095 edges…--max-memory"},
	})
	bulky := untypedRows("|")
	for i := range 100 {
		bulky.cells = append(bulky.cells, []any{"a", fmt.Sprintf("%060000d", i)})
	}
	checkEdges(t, []edgeCase{
		{"long keys past the memory, said early", bulky, load.Options{MaxMemory: 1 << 20}, "!18 edges…--max-memory"},
	})
	if got := formatKeys(read(t, declaring(4), load.Options{}).Keys); got != "[1 2 3 4]" {
		t.Errorf("declared nodes gave %s", got)
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last int64
	_, err := load.Read(ctx, chain(20_000).list(), nil, load.Options{Progress: func(rows int64) { last = rows; cancel() }})
	if !errors.Is(err, context.Canceled) || last >= 20_000 {
		t.Errorf("got %v after %d rows", err, last)
	}
}
