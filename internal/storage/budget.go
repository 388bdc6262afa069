package storage

import "math"

// Budget is a [Receiver] that keeps a scan within a limit of memory.
type Budget interface {
	// Reserve counts buffers against the limit until the scan ends. Its refusal
	// says what they are for, and how else to do without.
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
