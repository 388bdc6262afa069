package algo

// Shard limits a run to a part of its result, for a method that
// [Info.Splits]. Shards that cover the whole give exactly the whole result.
type Shard struct {
	// First and End bound the sources of all-pairs, the places in a query of
	// pairs, the nodes of cycles, or the roots of capacity's searches. An empty
	// shard only does the work that all share.
	First, End int64
	// Shared is common to the shards of one job, which run one at a time.
	Shared *Shared
}

// Holds reports whether a unit is in the shard. A nil shard holds all.
func (s *Shard) Holds(unit int64) bool { return s == nil || s.First <= unit && unit < s.End }

// Clip returns the part of a range that is in the shard, which may be empty.
func (s *Shard) Clip(first, end int64) (int64, int64) {
	if s == nil {
		return first, end
	}
	first = min(max(first, s.First), end)
	return first, max(first, min(end, s.End))
}

// Shared holds the work that a job's shards have in common. The zero value is empty.
type Shared struct {
	// Saved is the preprocessing that is worth sending to other machines.
	Saved map[string][]byte

	key  string
	kept any
}

// Keep returns what build returned for the shard before, if that had the same
// key, and otherwise calls build.
func Keep[T any](s *Shard, key string, build func() (T, error)) (T, error) {
	if s == nil || s.Shared == nil {
		return build()
	}
	if value, known := s.Shared.kept.(T); known && s.Shared.key == key {
		return value, nil
	}
	s.Shared.kept = nil
	value, err := build()
	if err == nil {
		s.Shared.key, s.Shared.kept = key, value
	}
	return value, err
}
