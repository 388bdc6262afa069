package check

import "math"

const (
	// reservoirValues is the most that a reservoir holds for the default check.
	reservoirValues = 1 << 15
	// keptBytes is the memory of a value that waits to be compared, with its indexes.
	keptBytes = 192
	// keptSeconds is the time to keep, group and sort such a value.
	keptSeconds = 0.6e-6
)

// KeptBytes is the memory that a check needs beyond a workload's own count, if it is asked
// for more values than the default.
func KeptBytes(values int64) int64 {
	return keptBytes * max(3*min(values, math.MaxInt32)-reservoirValues, 0)
}

// Reservoir keeps a uniform sample of the items that stream past it. A hash of each item's
// key decides, so their order does not.
type Reservoir[T any] struct {
	Items []T

	seed, threshold uint64
	marks           []mark
	values, most    int64
}

type mark struct {
	hash   uint64
	values int64
}

// NewReservoir returns a reservoir that ends with more values than the budget asks for,
// or with all.
func NewReservoir[T any](seed uint64, budget Budget) *Reservoir[T] {
	affordable := int64(min(budget.Seconds/8/keptSeconds, reservoirValues))
	return &Reservoir[T]{seed: Random(seed).Uint64(), threshold: math.MaxUint64, most: max(3*min(budget.Values, math.MaxInt32), affordable, 3*DefaultValues)}
}

// hash is the finalizer of SplitMix64.
func (r *Reservoir[T]) hash(source, target int32) uint64 {
	x := r.seed + (uint64(source)<<32|uint64(target))*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Wants reports whether the item of a pair of nodes is to be added.
func (r *Reservoir[T]) Wants(source, target int32) bool { return r.hash(source, target) <= r.threshold }

// Add keeps an item that has so many values. When there are too many, it drops a quarter.
func (r *Reservoir[T]) Add(source, target int32, values int, item T) {
	// With fewer items than this, chance could drop most of the values.
	const fewestItems = 128
	r.Items, r.marks = append(r.Items, item), append(r.marks, mark{r.hash(source, target), int64(values)})
	if r.values += int64(values); r.values <= r.most || len(r.Items) < fewestItems {
		return
	}
	r.threshold, r.values = r.threshold/4*3, 0
	kept := 0
	for i, m := range r.marks {
		if m.hash <= r.threshold {
			r.Items[kept], r.marks[kept], r.values = r.Items[i], m, r.values+m.values
			kept++
		}
	}
	clear(r.Items[kept:])
	r.Items, r.marks = r.Items[:kept], r.marks[:kept]
}
