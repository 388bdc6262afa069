package load

const (
	queueLength = 128
	// usualKeyLength is that of a UUID, which may straddle two cache lines.
	usualKeyLength = 36
)

// queue holds keys on their way into a table. Looked up one by one, a long key
// waits for three cache misses in turn; in a batch, the misses overlap.
type queue struct {
	keys   []key
	tokens []*token
	texts  []byte
	// touched keeps the compiler from dropping the reads that warm the cache.
	touched int
}

// add arranges for a key's token to be stored, at the latest by the next flush.
func (q *queue) add(t *table, k key, into *token) {
	q.texts = append(q.texts, k.text...)
	k.text = q.texts[len(q.texts)-len(k.text):]
	q.keys, q.tokens = append(q.keys, k), append(q.tokens, into)
	if len(q.keys) == queueLength {
		q.flush(t)
	}
}

func (q *queue) flush(t *table) {
	if t.size() > 0 {
		q.warm(t)
	}
	for i, k := range q.keys {
		*q.tokens[i] = ^t.intern(k)
	}
	q.keys, q.tokens, q.texts = q.keys[:0], q.tokens[:0], q.texts[:0]
}

// warm reads what interning will: each key's slot, where its text ends, and the text.
func (q *queue) warm(t *table) {
	var homes, ends [queueLength]int
	touched := 0
	for i := range q.keys {
		homes[i] = t.home(q.keys[i].word)
	}
	for _, home := range homes[:len(q.keys)] {
		touched += int(t.slots[home].form)
	}
	long := homes[:0]
	for i := range q.keys {
		if k := &q.keys[i]; k.form == longForm {
			at := homes[i]
			for t.slots[at].form != 0 && t.slots[at].word != k.word {
				at = t.after(at)
			}
			long = append(long, int(t.slots[at].id))
		}
	}
	for i, id := range long {
		ends[i] = t.ends[id]
	}
	for _, end := range ends[:len(long)] {
		if end > 0 {
			touched += int(t.texts[end-1]) + int(t.texts[max(end-usualKeyLength, 0)])
		}
	}
	q.touched = touched
}
