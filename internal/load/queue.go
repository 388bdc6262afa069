package load

import (
	"slices"
	"sync"
)

// A batch is handed over when it has this many keys, or bytes of text.
const (
	batchKeys  = 1 << 13
	batchBytes = 1 << 19
)

// queue puts keys into a table on a second core: while one batch is interned,
// the reader fills the other.
type queue struct {
	filling, handed batch
	interning       sync.WaitGroup
	table           *table
	// size and bytes are the table's, as of the last batch that came back.
	size  int
	bytes int64
}

type batch struct {
	keys   []waitingKey
	texts  []byte
	tokens []*token
	ids    []int32
}

// waitingKey is an integer, or the length of the batch's next text.
type waitingKey struct {
	integer int64
	length  int
}

const noText = -1

// add arranges for a key's token to be stored, at the latest by the next flush.
func (q *queue) add(k waitingKey, text []byte, into *token) {
	b := &q.filling
	b.keys = append(b.keys, k)
	b.texts = append(b.texts, text...)
	b.tokens = append(b.tokens, into)
	if len(b.keys) == batchKeys || len(b.texts) >= batchBytes {
		q.handOver()
	}
}

func (q *queue) handOver() {
	t := q.wait()
	q.filling, q.handed = q.handed, q.filling
	b := &q.handed
	b.ids = append(b.ids, make([]int32, len(b.keys))...)
	q.interning.Go(func() { b.intern(t) })
}

func (b *batch) intern(t *table) {
	var keys [overlapped]key
	texts, ids := b.texts, b.ids
	for group := range slices.Chunk(b.keys, overlapped) {
		for i, waiting := range group {
			if k := &keys[i]; waiting.length == noText {
				k.word, k.form, k.text = uint64(waiting.integer), intForm, nil
			} else {
				k.word, k.form = digest(texts[:waiting.length])
				k.text, texts = texts[:waiting.length], texts[waiting.length:]
			}
		}
		t.internAll(keys[:len(group)], ids)
		ids = ids[len(group):]
	}
}

// wait returns the table, which is the caller's until the next add. It may lack the latest keys.
func (q *queue) wait() *table {
	if q.interning.Wait(); q.table == nil {
		q.table = new(table)
	}
	b := &q.handed
	for i, id := range b.ids {
		*b.tokens[i] = ^id
	}
	b.keys, b.texts, b.tokens, b.ids = b.keys[:0], b.texts[:0], b.tokens[:0], b.ids[:0]
	q.size, q.bytes = q.table.size, q.table.bytes()
	return q.table
}

// flush returns the table with every key in it.
func (q *queue) flush() *table {
	if len(q.filling.keys) > 0 {
		q.handOver()
	}
	return q.wait()
}
