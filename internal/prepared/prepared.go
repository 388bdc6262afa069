// Package prepared carries work from the estimates of a job to its run, such as
// the components of the graph, which every method needs.
package prepared

import "sync"

// Set holds values by key. The zero value is empty, and a nil Set keeps nothing.
// A key should hold the graph's pointer, so that no other graph gets the value.
type Set struct{ values sync.Map }

// Get returns the value under a key, and builds and keeps it on first use.
func Get[T any](s *Set, key any, build func() (T, error)) (T, error) {
	if s == nil {
		return build()
	}
	if value, found := s.values.Load(key); found {
		return value.(T), nil
	}
	value, err := build()
	if err == nil {
		s.values.Store(key, value)
	}
	return value, err
}

// Clear drops all values. A run calls it once it has what it needs, so that the
// set keeps no memory alive.
func Clear(s *Set) {
	if s != nil {
		s.values.Clear()
	}
}
