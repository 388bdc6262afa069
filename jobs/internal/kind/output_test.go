package kind_test

import (
	"context"
	"errors"
	"testing"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

type discard struct{}

func (discard) Write(context.Context, storage.Batch) error { return nil }

func TestEveryListCountsTowardsTheSizeOfAResult(t *testing.T) {
	tooLarge := errors.New("too large")
	node, short, long := kind.NodeVector([]int32{0}), kind.PathVector([][]int32{{0, 1}}), kind.PathVector([][]int32{make([]int32, 100)})
	for name, c := range map[string]struct {
		vectors []storage.Vector
		want    error
	}{
		"one long list fits":     {[]storage.Vector{node, long, short}, nil},
		"two do not":             {[]storage.Vector{node, long, long, short}, tooLarge},
		"wherever they may come": {[]storage.Vector{long, long, node}, tooLarge},
	} {
		out := kind.Output{To: discard{}, MaxItems: 16, TooLarge: tooLarge}
		if err := out.WriteRows(t.Context(), 1, c.vectors...); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
