// Package prepared carries work from the estimates of a job to its run, such as
// the components of the graph, which every method needs.
package prepared

import "sync"

// Set holds values by key. The zero value is empty, and a nil Set keeps nothing.
// A key should hold the graph's pointer, so that no other graph gets the value.
type Set struct {
	values, forecasts sync.Map
	trials            trials
}

// Get returns the value under a key, and builds and keeps it on first use.
func Get[T any](s *Set, key any, build func() (T, error)) (T, error) {
	if s == nil {
		return build()
	}
	return get(&s.values, key, build)
}

// Forecast is [Get] for a value that [Learn] may put out of date.
func Forecast[T any](s *Set, key any, build func() (T, error)) (T, error) {
	if s == nil {
		return build()
	}
	return get(&s.forecasts, key, build)
}

func get[T any](values *sync.Map, key any, build func() (T, error)) (T, error) {
	if value, found := values.Load(key); found {
		return value.(T), nil
	}
	value, err := build()
	if err == nil {
		values.Store(key, value)
	}
	return value, err
}

// Learn keeps a value that makes better forecasts possible, and drops the earlier ones.
func Learn(s *Set, key, value any) {
	if s != nil {
		s.values.Store(key, value)
		s.forecasts.Clear()
	}
}

// Forget drops the value under a key.
func Forget(s *Set, key any) {
	if s != nil {
		s.values.Delete(key)
	}
}

// Lookup returns the value under a key, if there is one.
func Lookup[T any](s *Set, key any) (value T, found bool) {
	if s != nil {
		held, _ := s.values.Load(key)
		value, found = held.(T)
	}
	return value, found
}

// Clear drops all values. A run calls it once it has what it needs, so that the
// set keeps no memory alive.
func Clear(s *Set) {
	if s != nil {
		s.values.Clear()
		s.forecasts.Clear()
		s.trials.take()
	}
}
