package load

import (
	"encoding/binary"
	"hash/maphash"
	"math/rand/v2"
	"strconv"

	"github.com/graphdist/graphdist/internal/storage"
)

// key is a node's key in the form that a [table] looks up. Text that spells a
// plain integer has the integer's form, so a key matches across types.
type key struct {
	// word is an integer, a short text's last bytes, or a long text's hash.
	word uint64
	form form
	text []byte
}

// form is one of the constants, or a short text's length plus one, below those of
// its bytes that the word has no room for. It is 0 in an empty slot.
type form uint32

const (
	shortText      = 11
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
	word, form := digest(text)
	return key{word, form, text}
}

// digest returns the word and form of a text that is no plain integer.
func digest(text []byte) (word uint64, _ form) {
	if len(text) > shortText {
		return maphash.Bytes(textSeed, text), longForm
	}
	ahead := len(text) - 8
	if ahead < 0 {
		return bigEndian(text), form(len(text) + 1)
	}
	// The word alone places a key in the table, so it has to depend on every byte.
	first := bigEndian(text[:ahead])
	return binary.BigEndian.Uint64(text[ahead:]) ^ first*wordSeed, form(first<<8) | form(len(text)+1)
}

func bigEndian(bytes []byte) (value uint64) {
	for _, b := range bytes {
		value = value<<8 | uint64(b)
	}
	return value
}

// spelling returns the key as text.
func (k key) spelling() []byte {
	if k.form == intForm {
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
