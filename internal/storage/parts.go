package storage

import "context"

// Part names one shard's share of a result that several processes write.
type Part struct {
	// Build is the ID that all parts of the result have in common.
	Build  string
	Number int
	// First and End bound the sources of a part in the packed layout.
	First, End int32
}

// PartSink is a sink that takes parts from processes that hold no lock.
type PartSink interface {
	// StagePart starts one attempt at a part. Of all the attempts at one part,
	// the first to commit counts, and the others leave nothing.
	StagePart(ctx context.Context, result Result, part Part) (PartStage, error)
}

// PartStage is a part being written. Its methods are as those of [Stage].
type PartStage interface {
	Write(ctx context.Context, batch Batch) error
	// Commit succeeds also if another attempt came first.
	Commit(ctx context.Context) error
	Discard() error
}

// Assembler is the lock of a [PartSink].
type Assembler interface {
	// Expect lets the parts of a build in, and discards those of any other under
	// this name. It returns the numbers of the parts that are there already.
	Expect(ctx context.Context, build string) ([]int, error)
	// Assemble returns a stage that takes no batches and publishes the build's
	// parts, of which there must be the given number.
	Assemble(ctx context.Context, result Result, build string, parts int) (Stage, error)
}
