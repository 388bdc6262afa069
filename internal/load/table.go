package load

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// table numbers keys from 0 in the order they come. It holds no pointers for the
// collector to follow, and finds an integer or a short text with one cache miss,
// and a long text with two.
type table struct {
	slots []slot
	// records holds each text after its number and its length.
	records         []byte
	size, textBytes int
	// touched keeps the compiler from dropping the reads that warm the cache.
	touched int
}

const recordHeader = 8

type slot struct {
	word uint64
	// entry is a byte of longForm below where the text's record starts, or any
	// other form below the key's number.
	entry uint64
}

func (s slot) isLong() bool { return form(uint8(s.entry)) == longForm }
func (s slot) start() int   { return int(s.entry >> 8) }
func (s slot) form() form   { return form(s.entry) }
func (s slot) id() int32    { return int32(s.entry >> 32) }

func (t *table) record(start int) (id int32, text []byte) {
	header := binary.LittleEndian.Uint64(t.records[start:])
	return int32(header), t.records[start+recordHeader:][:header>>32]
}

func (t *table) home(word uint64) int {
	high, low := bits.Mul64(word^wordSeed, 0x9e3779b97f4a7c15)
	position, _ := bits.Mul64((high^low)*0xbf58476d1ce4e5b9, uint64(len(t.slots)))
	return int(position)
}

func (t *table) after(i int) int { return (i + 1) & (len(t.slots) - 1) }

// seek returns the first slot from i on that is empty or has this word.
func (t *table) seek(i int, word uint64) int {
	for t.slots[i].word != word && t.slots[i].entry != 0 {
		i = t.after(i)
	}
	return i
}

// probe looks for a key from a slot on. If the key is missing, it returns the empty slot where it belongs.
func (t *table) probe(i int, k *key) (id int32, free *slot) {
	for ; ; i = t.after(i) {
		i = t.seek(i, k.word)
		switch s := &t.slots[i]; {
		case s.entry == 0:
			return 0, s
		case k.form != longForm:
			if s.form() == k.form {
				return s.id(), nil
			}
		case s.isLong():
			if id, text := t.record(s.start()); bytes.Equal(text, k.text) {
				return id, nil
			}
		}
	}
}

func (t *table) find(k key) (id int32, found bool) {
	if t.slots == nil {
		return 0, false
	}
	id, free := t.probe(t.home(k.word), &k)
	return id, free == nil
}

// intern returns a key's number, adding the key if it is new.
func (t *table) intern(k key) int32 {
	t.makeRoom(1)
	return t.internFrom(t.home(k.word), &k)
}

// internFrom is intern for a table with room, and a key that is in no slot before i.
func (t *table) internFrom(i int, k *key) int32 {
	id, free := t.probe(i, k)
	if free == nil {
		return id
	}
	id = int32(t.size)
	if *free = (slot{k.word, uint64(id)<<32 | uint64(k.form)}); k.form == longForm {
		free.entry = uint64(len(t.records))<<8 | uint64(longForm)
	}
	if k.form != intForm {
		t.records = binary.LittleEndian.AppendUint64(t.records, uint64(len(k.text))<<32|uint64(id))
		t.records = append(t.records, k.text...)
	}
	t.size, t.textBytes = t.size+1, t.textBytes+len(k.text)
	return id
}

// overlapped is how many keys [table.internAll] has in flight.
const overlapped = 128

// internAll interns at most [overlapped] keys. One by one, each would wait for its
// cache misses in turn; here a first pass asks for all slots, and the next for all records.
func (t *table) internAll(keys []key, ids []int32) {
	t.makeRoom(len(keys))
	var slots, starts [overlapped]int
	touched := 0
	for i := range keys {
		slots[i] = t.home(keys[i].word)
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
	t.touched = touched
}

func (t *table) makeRoom(more int) {
	if 4*(t.size+more) <= 3*len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]slot, max(2*len(old), 2*overlapped))
	for _, s := range old {
		if s.entry == 0 {
			continue
		}
		i := t.home(s.word)
		for t.slots[i].entry != 0 {
			i = t.after(i)
		}
		t.slots[i] = s
	}
}

// all yields every key with its number, in no set order.
func (t *table) all(yield func(int32, key) bool) {
	for _, s := range t.slots {
		if s.form() == intForm && !yield(s.id(), intKey(int64(s.word))) {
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

// bytesPerHashedKey bounds what a key takes, besides its text, until it is numbered.
const bytesPerHashedKey = 76

func (t *table) bytes() int64 { return bytesPerHashedKey*int64(t.size) + 3*int64(t.textBytes) }
