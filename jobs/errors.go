package jobs

import (
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// The kinds of failure that a caller can act on. Test with [errors.Is].
var (
	// ErrInput marks bad settings or bad input.
	ErrInput = fault.ErrInput
	// ErrBusy means that another run holds the name.
	ErrBusy = fault.ErrBusy
	// ErrBrokenPromise means that the check found a wrong value.
	ErrBrokenPromise = check.ErrBrokenPromise
)
