package load

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"sync"
)

// foldCase is how citext compares.
func foldCase(text string) string { return strings.ToLower(text) }

func sortInts(ints []int64) (sorted []int64, places []int32) {
	return sortKeys(ints, func(key int64) uint64 { return uint64(key) ^ 1<<63 }, cmp.Compare, func(a, b int64) bool { return a == b })
}

// sortTexts sorts by bytes. Keys that differ only by case, where that makes them
// one node, go by the spelling that sorts first.
func sortTexts(texts []string, ignoreCase bool) (sorted []string, places []int32) {
	if ignoreCase {
		return sortKeys(texts, func(key string) uint64 { return leadingBytes(foldCase(key)) },
			func(a, b string) int { return cmp.Or(strings.Compare(foldCase(a), foldCase(b)), strings.Compare(a, b)) },
			func(a, b string) bool { return foldCase(a) == foldCase(b) })
	}
	shared := sharedPrefix(texts)
	return sortKeys(texts, func(key string) uint64 { return leadingBytes(key[shared:]) }, strings.Compare, nil)
}

func sharedPrefix(texts []string) (length int) {
	if len(texts) > 0 {
		length = len(texts[0])
	}
	for _, text := range texts {
		for !strings.HasPrefix(text, texts[0][:length]) {
			length--
		}
	}
	return length
}

func leadingBytes(text string) uint64 {
	var padded [8]byte
	copy(padded[:], text)
	return binary.BigEndian.Uint64(padded[:])
}

// sortKeys returns the distinct keys in order, and the place among them of each
// key given. Keys are compared by their lead, which saves following a pointer,
// and only then in full. If same is nil, all keys are distinct.
func sortKeys[K any](keys []K, lead func(K) uint64, compare func(a, b K) int, same func(a, b K) bool) (sorted []K, places []int32) {
	type entry struct {
		lead uint64
		id   int32
	}
	entries := make([]entry, len(keys))
	for id, k := range keys {
		entries[id] = entry{lead(k), int32(id)}
	}
	sortInHalves(entries, func(a, b entry) int {
		if a.lead != b.lead {
			return cmp.Compare(a.lead, b.lead)
		}
		return compare(keys[a.id], keys[b.id])
	})
	sorted, places = make([]K, 0, len(keys)), make([]int32, len(keys))
	for _, e := range entries {
		if same == nil || len(sorted) == 0 || !same(sorted[len(sorted)-1], keys[e.id]) {
			sorted = append(sorted, keys[e.id])
		}
		places[e.id] = int32(len(sorted) - 1)
	}
	return sorted, places
}

// sortInHalves sorts on two cores, having parted the items round the median of a sample.
func sortInHalves[T any](items []T, compare func(a, b T) int) {
	const sampled = 255
	low := 0
	if len(items) > sampled {
		sample := make([]T, sampled)
		for i := range sample {
			sample[i] = items[i*(len(items)/sampled)]
		}
		slices.SortFunc(sample, compare)
		for i, item := range items {
			if compare(item, sample[sampled/2]) < 0 {
				items[i], items[low] = items[low], item
				low++
			}
		}
	}
	var lower sync.WaitGroup
	lower.Go(func() { slices.SortFunc(items[:low], compare) })
	slices.SortFunc(items[low:], compare)
	lower.Wait()
}
