package load

import (
	"encoding/binary"
	"hash/maphash"
	"math/rand/v2"
	"strconv"

	"github.com/graphdist/graphdist/internal/storage"
)

// key is a node's key in the form that an [interner] looks up. Text that spells a plain
// integer is stored as that integer, so 7 and "7" are the same key.
type key struct {
	// word is the value of an integer or the hash of a long text. For a short text it is
	// the last eight bytes, mixed with any bytes before them.
	word uint64
	tag  keyTag
	text []byte
}

// keyTag says how to read a key's word. It is intTag, longTextTag or the tag of a short
// text. That has the text's length plus one in its low byte, and in the other bytes the
// start of the text that does not fit in the word. A word and a tag thus identify a
// short text exactly. The tag of an empty slot is 0.
type keyTag uint32

const (
	maxShortText        = 11
	longTextTag  keyTag = maxShortText + 2
	intTag       keyTag = maxShortText + 3
)

// The seeds differ from run to run, so nobody can craft an input whose keys collide.
// Results are still repeatable, because nodes are numbered in the order of their keys
// and not in the order of the hash table.
var (
	textSeed = maphash.MakeSeed()
	wordSeed = rand.Uint64()
)

func intKey(value int64) key { return key{word: uint64(value), tag: intTag} }

func textKey(text []byte) key {
	if value, ok := plainInt(text); ok {
		return intKey(value)
	}
	word, tag := packText(text)
	return key{word, tag, text}
}

// packText returns the word and tag of a text that is not a plain integer.
func packText(text []byte) (word uint64, _ keyTag) {
	if len(text) > maxShortText {
		return maphash.Bytes(textSeed, text), longTextTag
	}
	leading := len(text) - 8
	if leading < 0 {
		return bigEndian(text), keyTag(len(text) + 1)
	}
	// Only the word is hashed to find a key's slot, so it has to depend on every byte.
	first := bigEndian(text[:leading])
	return binary.BigEndian.Uint64(text[leading:]) ^ first*wordSeed, keyTag(first<<8) | keyTag(len(text)+1)
}

func bigEndian(bytes []byte) (value uint64) {
	for _, b := range bytes {
		value = value<<8 | uint64(b)
	}
	return value
}

// spelling returns the key as text.
func (k key) spelling() []byte {
	if k.tag == intTag {
		return strconv.AppendInt(nil, int64(k.word), 10)
	}
	return k.text
}

func keyOf(value *storage.Value) key {
	switch {
	case value.Kind == storage.TextValue:
		return textKey(value.Text)
	case value.Kind == storage.IntValue:
		return intKey(value.Int)
	case isWhole(value.Real):
		return intKey(int64(value.Real))
	}
	return textKey(strconv.AppendFloat(nil, value.Real, 'g', -1, 64))
}
