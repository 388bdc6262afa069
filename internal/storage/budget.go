package storage

import "math"

// Budget is implemented by a [Receiver] that keeps a scan within a memory limit.
type Budget interface {
	// Reserve counts bytes against the limit until the scan ends. If they do not fit,
	// it returns an error that includes purpose (what the memory is for) and remedy
	// (how the user can do without it).
	Reserve(bytes int64, purpose, remedy string) error
	// MemoryLeft returns how many more bytes the limit allows.
	MemoryLeft() int64
}

// BudgetOf returns a receiver's budget, or one without a limit.
func BudgetOf(into Receiver) Budget {
	if budget, ok := into.(Budget); ok {
		return budget
	}
	return unlimited{}
}

type unlimited struct{}

func (unlimited) Reserve(int64, string, string) error { return nil }
func (unlimited) MemoryLeft() int64                   { return math.MaxInt64 }
