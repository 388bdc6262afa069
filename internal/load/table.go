package load

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strconv"
)

// key is a node's key in the form that a [table] looks up. Text that spells a
// plain integer has the integer's form, so a key matches across types.
type key struct {
	// word is an integer, a short text's bytes, or a long text's hash.
	word uint64
	form form
	text []byte
}

// form is a short text's length plus one, or one of the constants. It is 0 in
// an empty slot.
type form uint32

const (
	shortText      = 8
	longForm  form = shortText + 2
	intForm   form = shortText + 3
)

// Hashes differ from run to run, so no input can be made to collide. Numbers
// come from the keys' order, not from the table's.
var (
	textSeed = maphash.MakeSeed()
	wordSeed = rand.Uint64()
)

func intKey(value int64) key { return key{word: uint64(value), form: intForm} }

func textKey(text []byte) key {
	if value, ok := plainInt(text); ok {
		return intKey(value)
	}
	if len(text) > shortText {
		return key{maphash.Bytes(textSeed, text), longForm, text}
	}
	var word uint64
	for _, b := range text {
		word = word<<8 | uint64(b)
	}
	return key{word, form(len(text) + 1), text}
}

// spelling returns the key as text.
func (k key) spelling() []byte {
	if k.form == intForm {
		return strconv.AppendInt(nil, int64(k.word), 10)
	}
	return k.text
}

type slot struct {
	word uint64
	form form
	id   int32
}

// table numbers keys from 0 in the order they come. It holds no pointers for the
// collector to follow, and finds an integer or a short text with one cache miss.
type table struct {
	slots []slot
	// The text of key i, empty for an integer, ends at ends[i] in texts.
	texts []byte
	ends  []int
}

func (t *table) size() int { return len(t.ends) }

func (t *table) text(id int32) []byte {
	if id == 0 {
		return t.texts[:t.ends[0]]
	}
	return t.texts[t.ends[id-1]:t.ends[id]]
}

func (t *table) home(word uint64) int {
	high, low := bits.Mul64(word^wordSeed, 0x9e3779b97f4a7c15)
	position, _ := bits.Mul64((high^low)*0xbf58476d1ce4e5b9, uint64(len(t.slots)))
	return int(position)
}

func (t *table) after(i int) int { return (i + 1) & (len(t.slots) - 1) }

// probe returns the slot that holds a key, or the empty one where it belongs.
func (t *table) probe(k key) *slot {
	for i := t.home(k.word); ; i = t.after(i) {
		s := &t.slots[i]
		if s.form == 0 || s.word == k.word && s.form == k.form && (k.form != longForm || bytes.Equal(t.text(s.id), k.text)) {
			return s
		}
	}
}

func (t *table) find(k key) (id int32, found bool) {
	if t.slots == nil {
		return 0, false
	}
	s := t.probe(k)
	return s.id, s.form != 0
}

// intern returns a key's number, adding the key if it is new.
func (t *table) intern(k key) int32 {
	if 4*t.size() >= 3*len(t.slots) {
		t.grow()
	}
	s := t.probe(k)
	if s.form == 0 {
		*s = slot{k.word, k.form, int32(t.size())}
		t.texts = append(t.texts, k.text...)
		t.ends = append(t.ends, len(t.texts))
	}
	return s.id
}

func (t *table) grow() {
	old := t.slots
	t.slots = make([]slot, max(2*len(old), 16))
	for _, s := range old {
		if s.form == 0 {
			continue
		}
		i := t.home(s.word)
		for t.slots[i].form != 0 {
			i = t.after(i)
		}
		t.slots[i] = s
	}
}

// all yields every key with its number, in no set order.
func (t *table) all(yield func(int32, key) bool) {
	for _, s := range t.slots {
		k := key{word: s.word, form: s.form}
		if s.form != 0 && s.form != intForm {
			k.text = t.text(s.id)
		}
		if s.form != 0 && !yield(s.id, k) {
			return
		}
	}
}

// bytesPerHashedKey bounds what a key takes, besides its text, until it is numbered.
const bytesPerHashedKey = 76

func (t *table) bytes() int64 { return bytesPerHashedKey*int64(t.size()) + 3*int64(len(t.texts)) }
