package algo

// Shard limits a run to a part of its result. Only a method with [Info.Splits] honours
// it. Shards that cover the whole range together give exactly the result of one whole
// run.
//
// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
type Shard struct {
	// First and End give the shard's range, which excludes End. The unit depends on
	// the job: sources for all pairs, positions in the query for pairs, nodes for
	// cycles, and the roots of the searches for capacity. An empty shard does only the
	// work that all shards share.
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
//
// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
type Shared struct {
	// Saved is the preprocessing that is worth sending to other machines.
	Saved map[string][]byte

	key  string
	kept any
}

// Keep lets consecutive shards reuse one value. If the previous call with the same
// [Shared] had the same key, Keep returns its value. Otherwise it calls build, and
// keeps that value instead.
//
// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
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
