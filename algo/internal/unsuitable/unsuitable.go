// Package unsuitable makes the errors with which a method declines its input.
package unsuitable

import (
	"errors"
	"fmt"
)

// Err is what all those errors match.
var Err = errors.New("unsuitable method")

// Because returns an error that matches [Err]. The reason reads on from the
// method's name, as in "takes no weights".
func Because(format string, args ...any) error { return reasonError(fmt.Sprintf(format, args...)) }

type reasonError string

func (e reasonError) Error() string      { return string(e) }
func (reasonError) Is(target error) bool { return target == Err }
