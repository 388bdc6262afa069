// Package connectors is the contract by which a Go program supplies a graph to
// graphdist, or receives the rows of a result.
//
// Write a [SourceDriver], a [SinkDriver], or one type that is both, and pass it
// to jobs.Runner.WithDrivers. Two such drivers may share a scheme. A job then
// names it by URL in From or To. The rules for columns, keys and weights, the
// planner and the check all apply as usual. Whatever a driver opens is closed once.
//
// The interfaces here will not gain methods. The structs may gain fields, so
// write their literals with field names.
//
// The packages below this one hold the built-in drivers. Every runner has them, and
// a program uses them only through a job's addresses.
package connectors

import (
	"context"

	"github.com/graphdist/graphdist/internal/fault"
)

// Driver is one kind of source or destination.
type Driver interface {
	// Schemes lists the URL schemes that the driver serves, such as "kafka" for
	// kafka://broker/topic. A scheme has two or more letters, digits or plus
	// signs, and starts with a letter.
	Schemes() []string
}

// SourceDriver is a driver that graphs can be read from.
type SourceDriver interface {
	Driver
	OpenSource(ctx context.Context, at Location) (Source, error)
}

// SinkDriver is a driver that takes results. A job that reads from one of its
// schemes and names no destination writes back to the same address.
type SinkDriver interface {
	Driver
	OpenSink(ctx context.Context, at Location) (Sink, error)
}

// Location says what to open.
type Location struct {
	// Address is the whole URL, as the job gives it.
	Address string
	// Password is from the job's PasswordFile. For a sink it is from ToPasswordFile,
	// or else from PasswordFile unless a source of another scheme has used that.
	Password string
}

// A driver marks an error by wrapping one of these, as with %w in [fmt.Errorf].
// Its errors reach summaries and logs as they are, so they must hold no password.
var (
	// ErrInput marks a mistake that the user has to mend. It is jobs.ErrInput.
	ErrInput = fault.ErrInput
	// ErrBusy marks a result that another run is writing. It is jobs.ErrBusy. The
	// run ends as busy, also if the job has Wait set.
	ErrBusy = fault.ErrBusy
	// ErrTransient marks a fault that may pass, such as a lost connection. The
	// run opens its connectors afresh and tries again, up to the job's Retries.
	ErrTransient = fault.ErrTransient
)
