// Package fault sorts errors by what the operator must do about them, which
// decides the exit code and whether a retry can help.
package fault

import (
	"errors"
	"fmt"
)

// The kinds of error. Test for one with [errors.Is].
var (
	// ErrInput marks bad usage or bad input: a rerun fails until the user changes something.
	ErrInput = errors.New("bad usage or input")
	// ErrBusy marks a name that another run holds.
	ErrBusy = errors.New("another run holds this name")
	// ErrTransient marks a fault, such as a lost connection, that a retry may get past.
	ErrTransient = errors.New("transient fault")
)

type marked struct {
	error
	kind error
}

func (m marked) Unwrap() []error { return []error{m.error, m.kind} }

// Input formats an [ErrInput]. The message names the cause, then the remedy.
func Input(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), ErrInput}
}

// Busy returns an [ErrBusy] for a result's name.
func Busy(name string) error {
	return marked{fmt.Errorf("another run holds the name %q; add --wait to queue behind it", name), ErrBusy}
}

// Transient marks err as an [ErrTransient] and keeps its message.
func Transient(err error) error { return marked{err, ErrTransient} }
