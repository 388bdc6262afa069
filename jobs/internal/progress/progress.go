// Package progress is how the parts of a run say how far they have come, and
// where the time went.
package progress

import "time"

// Listener is jobs.Progress. Several goroutines may call it.
type Listener interface {
	Begin(job, phase string)
	Advance(share float64)
	Count(rows int64)
	End()
}

// Silent is a listener that does nothing.
var Silent Listener = silent{}

type silent struct{}

func (silent) Begin(string, string) {}
func (silent) Advance(float64)      {}
func (silent) Count(int64)          {}
func (silent) End()                 {}

// Seconds has the fields of jobs.Seconds.
type Seconds struct{ Read, Plan, Compute, Check, Write, Total float64 }

// Time adds to seconds the time from now until the returned function is called.
func Time(seconds *float64) (stop func()) {
	start := time.Now()
	return func() { *seconds += time.Since(start).Seconds() }
}
