package load

import (
	"slices"
	"sync"
)

// A batch is submitted for interning once it has this many keys, or this many bytes of
// text.
const (
	batchKeys  = 1 << 13
	batchBytes = 1 << 19
)

// asyncInterner runs an [interner] on a second core, with double buffering: the reader
// fills one batch while the other is interned.
type asyncInterner struct {
	filling, submitted batch
	interning          sync.WaitGroup
	interner           *interner
	// size and bytes are the interner's, as of the last batch that was finished.
	size  int
	bytes int64
}

type batch struct {
	keys         []pendingKey
	texts        []byte
	destinations []*provisionalID
	ids          []int32
}

// pendingKey is a key in a batch. It is an integer if length is noText, and otherwise
// the next length bytes of the batch's texts.
type pendingKey struct {
	integer int64
	length  int
}

const noText = -1

// add queues a key. Its provisional id is written to into, at the latest by the next
// flush.
func (a *asyncInterner) add(k pendingKey, text []byte, into *provisionalID) {
	b := &a.filling
	b.keys = append(b.keys, k)
	b.texts = append(b.texts, text...)
	b.destinations = append(b.destinations, into)
	if len(b.keys) == batchKeys || len(b.texts) >= batchBytes {
		a.submit()
	}
}

// submit waits for the previous batch, and starts interning the one that has been
// filled.
func (a *asyncInterner) submit() {
	t := a.wait()
	a.filling, a.submitted = a.submitted, a.filling
	b := &a.submitted
	b.ids = append(b.ids, make([]int32, len(b.keys))...)
	a.interning.Go(func() { b.intern(t) })
}

func (b *batch) intern(t *interner) {
	var keys [prefetchGroup]key
	texts, ids := b.texts, b.ids
	for group := range slices.Chunk(b.keys, prefetchGroup) {
		for i, pending := range group {
			if k := &keys[i]; pending.length == noText {
				k.word, k.tag, k.text = uint64(pending.integer), intTag, nil
			} else {
				k.word, k.tag = packText(texts[:pending.length])
				k.text, texts = texts[:pending.length], texts[pending.length:]
			}
		}
		t.internAll(keys[:len(group)], ids)
		ids = ids[len(group):]
	}
}

// wait waits for the submitted batch, stores its ids and returns the interner, which the
// caller may use until the next add. Keys that have not been submitted yet are missing
// from it.
func (a *asyncInterner) wait() *interner {
	if a.interning.Wait(); a.interner == nil {
		a.interner = new(interner)
	}
	b := &a.submitted
	for i, id := range b.ids {
		*b.destinations[i] = ^id
	}
	b.keys, b.texts, b.destinations, b.ids = b.keys[:0], b.texts[:0], b.destinations[:0], b.ids[:0]
	a.size, a.bytes = a.interner.size, a.interner.bytes()
	return a.interner
}

// flush interns all queued keys, and returns the interner.
func (a *asyncInterner) flush() *interner {
	if len(a.filling.keys) > 0 {
		a.submit()
	}
	return a.wait()
}
