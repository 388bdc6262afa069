package load

import (
	"bytes"
	"math/bits"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// smallKeys bounds the integers that are kept as bits rather than hashed. Most
// graphs count their nodes up from 0 or 1, and a bit a node stays in the cache.
const smallKeys = 1 << 26

// token stands for a key until all keys are known: it is a small integer
// itself, or the complement of the key's number in a table.
type token = int32

// keySet gathers the keys of a graph, then numbers them in order.
type keySet struct {
	small      []uint64
	smallCount int
	others     queue
	// unused takes the tokens that no edge needs.
	unused token
	// hasWords is set once a key is no whole number.
	hasWords bool
	typing
}

func (s *keySet) size() int64 { return int64(s.smallCount + s.others.size) }

// add takes a value that [scan.admit] has passed. Its token is stored by the next flush.
func (s *keySet) add(value *storage.Value, from *column, into *token) {
	switch value.Kind {
	case storage.IntValue:
		s.addInt(value.Int, into)
	case storage.TextValue:
		s.typedText = s.typedText || !from.Untyped
		if integer, ok := plainInt(value.Text); ok {
			s.addInt(integer, into)
		} else {
			s.addText(value.Text, from, into)
		}
	default:
		if k := keyOf(value); k.form == intForm {
			s.addInt(int64(k.word), into)
		} else {
			s.addText(k.text, from, into)
		}
	}
}

func (s *keySet) addText(text []byte, from *column, into *token) {
	if !s.hasWords {
		_, whole := wholeNumber(text)
		s.hasWords = !whole || from.decimalComma && bytes.HasSuffix(text, []byte(".000")) // 1.000 is not node 1
	}
	if s.merged.Kind == storage.UUIDKey && from.Type.Kind != storage.UUIDKey && isUUID(text) {
		text = bytes.ToLower(text)
	}
	s.others.add(waitingKey{length: len(text)}, text, into)
}

func (s *keySet) addInt(value int64, into *token) {
	if uint64(value) >= smallKeys {
		s.others.add(waitingKey{value, noText}, nil, into)
		return
	}
	word, bit := int(value>>6), value&63
	if word >= len(s.small) {
		s.small = append(s.small, make([]uint64, word+1-len(s.small))...)
	}
	s.smallCount += int(^s.small[word] >> bit & 1)
	s.small[word] |= 1 << bit
	*into = token(value)
}

func (s *keySet) has(k key) bool {
	if k.form == intForm && k.word < smallKeys {
		return int(k.word/64) < len(s.small) && s.small[k.word/64]>>(k.word%64)&1 == 1
	}
	_, found := s.others.flush().find(k)
	return found
}

// numbering turns tokens into node numbers.
type numbering struct {
	small []uint64
	// before counts the small keys ahead of each word of small.
	before []int32
	// nodes holds the number of each key of the table, then of each small key
	// in rising order. It is nil if the small keys are all there is.
	nodes  []int32
	others int32
}

func (n *numbering) convert(nodes []int32, tokens []token) {
	for i, t := range tokens {
		if t < 0 {
			nodes[i] = n.nodes[^t]
			continue
		}
		rank := n.before[t/64] + int32(bits.OnesCount64(n.small[t/64]&(1<<(t%64)-1)))
		if n.nodes != nil {
			rank = n.nodes[n.others+rank]
		}
		nodes[i] = rank
	}
}

// number decides the keys' type and sorts them. The set is spent afterwards.
func (s *keySet) number() (*storage.Keys, *numbering) {
	others := s.others.flush()
	order := &numbering{small: s.small, before: make([]int32, len(s.small)), others: int32(others.size)}
	ints := make([]int64, others.size, s.size())
	for i, word := range s.small {
		order.before[i] = int32(len(ints)) - order.others
		for ; word != 0; word &= word - 1 {
			ints = append(ints, int64(64*i+bits.TrailingZeros64(word)))
		}
	}
	keys := new(storage.Keys)
	switch {
	case s.hasWords || s.wantsText(len(ints)):
		texts := spellings(others, ints)
		s.others = queue{}
		keys.Texts, order.nodes = sortTexts(texts, ignoresCase(s.merged))
	case order.others > 0:
		fillInts(others, ints)
		s.others = queue{}
		keys.Type.Kind = storage.IntKey
		keys.Ints, order.nodes = sortInts(ints)
	default:
		keys.Type.Kind, keys.Ints = storage.IntKey, ints
	}
	keys.Type = s.typeOf(keys)
	return keys, order
}

// fillInts reads a table's keys, which must all be whole numbers.
func fillInts(t *table, ints []int64) {
	for id, k := range t.all {
		if ints[id] = int64(k.word); k.form != intForm {
			ints[id], _ = wholeNumber(k.text)
		}
	}
}

// spellings returns a table's keys as text, then the small keys of ints.
func spellings(t *table, ints []int64) []string {
	texts := make([]string, len(ints))
	var shared strings.Builder // one allocation, where each key would take its own
	shared.Grow(t.textBytes)
	for id, k := range t.all {
		if k.form == intForm {
			texts[id] = strconv.FormatInt(int64(k.word), 10)
			continue
		}
		shared.Write(k.text)
		texts[id] = shared.String()[shared.Len()-len(k.text):]
	}
	for i := t.size; i < len(ints); i++ {
		texts[i] = strconv.FormatInt(ints[i], 10)
	}
	return texts
}
