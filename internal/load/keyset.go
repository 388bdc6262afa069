package load

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/graphdist/graphdist/internal/connectors"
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
	others     table
	waiting    queue
	// unused takes the tokens that no edge needs.
	unused token
	// hasWords is set once a key is no whole number.
	hasWords bool
	typing
}

func (s *keySet) size() int64 { return int64(s.smallCount + s.others.size()) }

// add takes a value that [badKey] has passed. Its token is stored by the next flush.
func (s *keySet) add(value *connectors.Value, from *column, into *token) {
	if value.Kind == connectors.TextValue {
		if !from.Untyped {
			s.typedText = true
		}
		if from.decimalComma && bytes.HasSuffix(value.Text, []byte(".000")) {
			s.hasWords = true // 1.000 is not node 1
		}
		if s.merged.Kind == connectors.UUIDKey && from.Type.Kind != connectors.UUIDKey && isUUID(value.Text) {
			s.addKey(textKey(bytes.ToLower(value.Text)), into)
			return
		}
	}
	s.addKey(keyOf(value), into)
}

func (s *keySet) flush() { s.waiting.flush(&s.others) }

func keyOf(value *connectors.Value) key {
	switch {
	case value.Kind == connectors.TextValue:
		return textKey(value.Text)
	case value.Kind == connectors.IntValue:
		return intKey(value.Int)
	case isWhole(value.Real):
		return intKey(int64(value.Real))
	}
	return textKey(strconv.AppendFloat(nil, value.Real, 'g', -1, 64))
}

func (s *keySet) addKey(k key, into *token) {
	if k.form != intForm || k.word >= smallKeys {
		if !s.hasWords && k.form != intForm {
			_, whole := wholeNumber(k.text)
			s.hasWords = !whole
		}
		s.waiting.add(&s.others, k, into)
		return
	}
	word, bit := int(k.word/64), k.word%64
	if word >= len(s.small) {
		s.small = append(s.small, make([]uint64, word+1-len(s.small))...)
	}
	s.smallCount += int(^s.small[word] >> bit & 1)
	s.small[word] |= 1 << bit
	*into = token(k.word)
}

func (s *keySet) has(k key) bool {
	if k.form == intForm && k.word < smallKeys {
		return int(k.word/64) < len(s.small) && s.small[k.word/64]>>(k.word%64)&1 == 1
	}
	s.flush()
	_, found := s.others.find(k)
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
func (s *keySet) number() (*connectors.Keys, *numbering) {
	s.flush()
	order := &numbering{small: s.small, before: make([]int32, len(s.small)), others: int32(s.others.size())}
	ints := make([]int64, s.others.size(), s.size())
	for i, word := range s.small {
		order.before[i] = int32(len(ints)) - order.others
		for ; word != 0; word &= word - 1 {
			ints = append(ints, int64(64*i+bits.TrailingZeros64(word)))
		}
	}
	keys := new(connectors.Keys)
	switch {
	case s.hasWords || s.wantsText(len(ints)):
		texts := s.spellings(ints)
		s.others = table{}
		keys.Texts, order.nodes = sortTexts(texts, ignoresCase(s.merged))
	case order.others > 0:
		s.fillInts(ints)
		s.others = table{}
		keys.Type.Kind = connectors.IntKey
		keys.Ints, order.nodes = sortInts(ints)
	default:
		keys.Type.Kind, keys.Ints = connectors.IntKey, ints
	}
	keys.Type = s.typeOf(keys)
	return keys, order
}

// fillInts reads the table's keys, which must all be whole numbers.
func (s *keySet) fillInts(ints []int64) {
	for id, k := range s.others.all {
		if ints[id] = int64(k.word); k.form != intForm {
			ints[id], _ = wholeNumber(k.text)
		}
	}
}

// spellings returns the table's keys as text, then the small keys of ints.
func (s *keySet) spellings(ints []int64) []string {
	texts := make([]string, len(ints))
	shared, start := string(s.others.texts), 0
	for id, end := range s.others.ends {
		texts[id], start = shared[start:end], end
	}
	for _, slot := range s.others.slots {
		if slot.form == intForm {
			texts[slot.id] = strconv.FormatInt(int64(slot.word), 10)
		}
	}
	for i := s.others.size(); i < len(ints); i++ {
		texts[i] = strconv.FormatInt(ints[i], 10)
	}
	return texts
}
