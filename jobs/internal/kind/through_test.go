package kind

import (
	"errors"
	"testing"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

func TestAPathThatCrossesAListedNodeIsNotWritten(t *testing.T) {
	result := storage.Result{
		Shape: storage.Shape{Columns: []storage.Column{NodeKey("source"), PathColumn("path")}},
		Keys:  &storage.Keys{Texts: []string{"a", "b", "c"}},
	}
	out := &Output{crossings: newCrossings(result, []int32{1})}
	if err := out.WriteRows(t.Context(), 1, NodeVector([]int32{0}), PathVector([][]int32{{0, 1, 2}})); !errors.Is(err, check.ErrBrokenPromise) {
		t.Errorf("got %v", err)
	}
}
