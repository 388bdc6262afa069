package load

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// interner gives each distinct key an id, counting from 0 in order of arrival. It is a
// hash table with linear probing. Its entries hold no pointers for the garbage collector
// to follow. Finding an integer or a short text costs one cache miss, and a long text
// two.
type interner struct {
	slots []slot
	// records holds the text keys end to end, each after a header with its id and length.
	records         []byte
	size, textBytes int
	// prefetchSink keeps the compiler from removing the reads that warm the cache.
	prefetchSink int
}

const recordHeader = 8

type slot struct {
	word uint64
	// entry is 0 in an empty slot. For a long text, its low byte is longTextTag and the
	// rest is the offset of the text's record. For any other key, its low half is the tag
	// and its high half the id.
	entry uint64
}

func (s slot) isLong() bool { return keyTag(uint8(s.entry)) == longTextTag }
func (s slot) start() int   { return int(s.entry >> 8) }
func (s slot) tag() keyTag  { return keyTag(s.entry) }
func (s slot) id() int32    { return int32(s.entry >> 32) }

func (t *interner) record(start int) (id int32, text []byte) {
	header := binary.LittleEndian.Uint64(t.records[start:])
	return int32(header), t.records[start+recordHeader:][:header>>32]
}

// homeSlot returns the slot at which probing for a word starts.
func (t *interner) homeSlot(word uint64) int {
	high, low := bits.Mul64(word^wordSeed, 0x9e3779b97f4a7c15)
	position, _ := bits.Mul64((high^low)*0xbf58476d1ce4e5b9, uint64(len(t.slots)))
	return int(position)
}

func (t *interner) nextSlot(i int) int { return (i + 1) & (len(t.slots) - 1) }

// seek returns the first slot from i on that is empty or has this word.
func (t *interner) seek(i int, word uint64) int {
	for t.slots[i].word != word && t.slots[i].entry != 0 {
		i = t.nextSlot(i)
	}
	return i
}

// probe looks for a key, starting at slot i. If the key is missing, it returns the empty
// slot where the key belongs.
func (t *interner) probe(i int, k *key) (id int32, free *slot) {
	for ; ; i = t.nextSlot(i) {
		i = t.seek(i, k.word)
		switch s := &t.slots[i]; {
		case s.entry == 0:
			return 0, s
		case k.tag != longTextTag:
			if s.tag() == k.tag {
				return s.id(), nil
			}
		case s.isLong():
			if id, text := t.record(s.start()); bytes.Equal(text, k.text) {
				return id, nil
			}
		}
	}
}

func (t *interner) find(k key) (id int32, found bool) {
	if t.slots == nil {
		return 0, false
	}
	id, free := t.probe(t.homeSlot(k.word), &k)
	return id, free == nil
}

// intern returns a key's id, and adds the key if it is new.
func (t *interner) intern(k key) int32 {
	t.makeRoom(1)
	return t.internFrom(t.homeSlot(k.word), &k)
}

// internFrom is intern with the probing started at slot i. The table must have room, and
// the key must not be in a slot between its home slot and i.
func (t *interner) internFrom(i int, k *key) int32 {
	id, free := t.probe(i, k)
	if free == nil {
		return id
	}
	id = int32(t.size)
	if *free = (slot{k.word, uint64(id)<<32 | uint64(k.tag)}); k.tag == longTextTag {
		free.entry = uint64(len(t.records))<<8 | uint64(longTextTag)
	}
	if k.tag != intTag {
		t.records = binary.LittleEndian.AppendUint64(t.records, uint64(len(k.text))<<32|uint64(id))
		t.records = append(t.records, k.text...)
	}
	t.size, t.textBytes = t.size+1, t.textBytes+len(k.text)
	return id
}

// prefetchGroup is the number of keys whose cache misses [interner.internAll] overlaps.
const prefetchGroup = 128

// internAll interns at most [prefetchGroup] keys. Taken one by one, each key would wait
// for its own cache misses. So one pass first reads all their slots and another all
// their records, which lets the processor fetch them in parallel.
func (t *interner) internAll(keys []key, ids []int32) {
	t.makeRoom(len(keys))
	var slots, starts [prefetchGroup]int
	touched := 0
	for i := range keys {
		slots[i] = t.homeSlot(keys[i].word)
	}
	for _, home := range slots[:len(keys)] {
		touched += int(t.slots[home].entry)
	}
	long := starts[:0]
	for i := range keys {
		slots[i] = t.seek(slots[i], keys[i].word)
		if s := t.slots[slots[i]]; s.isLong() {
			long = append(long, s.start())
		}
	}
	const usualRecord = recordHeader + 36 // a UUID's, which may straddle two cache lines
	for _, start := range long {
		touched += int(t.records[start]) + int(t.records[min(start+usualRecord, len(t.records))-1])
	}
	for i := range keys {
		ids[i] = t.internFrom(slots[i], &keys[i])
	}
	t.prefetchSink = touched
}

// makeRoom doubles the table if so many more keys would fill over three quarters of it.
func (t *interner) makeRoom(more int) {
	if 4*(t.size+more) <= 3*len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]slot, max(2*len(old), 2*prefetchGroup))
	for _, s := range old {
		if s.entry == 0 {
			continue
		}
		i := t.homeSlot(s.word)
		for t.slots[i].entry != 0 {
			i = t.nextSlot(i)
		}
		t.slots[i] = s
	}
}

// all yields every key with its id, in no particular order.
func (t *interner) all(yield func(int32, key) bool) {
	for _, s := range t.slots {
		if s.tag() == intTag && !yield(s.id(), intKey(int64(s.word))) {
			return
		}
	}
	for start := 0; start < len(t.records); {
		id, text := t.record(start)
		if start += recordHeader + len(text); !yield(id, textKey(text)) {
			return
		}
	}
}

// bytesPerHashedKey is an upper bound on the memory that a key takes, apart from its
// text, until the nodes are numbered.
const bytesPerHashedKey = 76

func (t *interner) bytes() int64 { return bytesPerHashedKey*int64(t.size) + 3*int64(t.textBytes) }
