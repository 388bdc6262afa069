package example_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/internal/example"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestFindsARowThatReadersSee(t *testing.T) {
	rows := func(source int32, null bool) storage.Batch {
		return &storage.Rows{Count: 1, Vectors: []storage.Vector{
			{Nodes: []int32{source}}, {Nodes: []int32{9}}, {Ints: []int64{7}, Nulls: []bool{null}},
		}}
	}
	// Nodes 0 and 1 are 6 apart through the one hub, and nodes 1 and 2 are 3 apart.
	star := storage.LabelLists{Starts: []int{0, 1, 2, 3}, Hubs: []int32{0, 0, 0}, Ints: []int64{5, 1, 2}}
	for name, c := range map[string]struct {
		batches []storage.Batch
		want    example.Row
	}{
		"first answer": {[]storage.Batch{rows(1, true), rows(2, false), rows(3, false)}, example.Row{Nodes: []int32{2, 9}, HasAnswer: true, Answer: "7"}},
		"no answer":    {[]storage.Batch{rows(1, true), rows(2, true)}, example.Row{Nodes: []int32{1, 9}}},
		"lone node":    {[]storage.Batch{&storage.Matrix{Sources: 1, Targets: 1, Width: 1, Cells: []byte{0}}}, example.Row{}},
		"wide cells": {
			[]storage.Batch{&storage.Matrix{FirstSource: 4, FirstTarget: 4, Sources: 2, Targets: 2, Width: 2, Cells: []byte{0, 0, 255, 255, 255, 0, 0, 0}}},
			example.Row{Nodes: []int32{5, 4}, HasAnswer: true},
		},
		"labels within the cutoff": {[]storage.Batch{&storage.Labels{Nodes: 3, Out: star, In: star}}, example.Row{Nodes: []int32{1, 2}, HasAnswer: true}},
	} {
		finder := example.NewFinder(storage.Result{Bounded: true, Cutoff: 3, Shape: conformance.Shapes()["apsp"]})
		for _, batch := range c.batches {
			finder.Search(batch)
		}
		if diff := cmp.Diff(c.want, finder.Row); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
