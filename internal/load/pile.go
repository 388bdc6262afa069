package load

const (
	firstChunk = 1 << 8
	lastChunk  = 1 << 18
)

// pile collects values in chunks. Unlike a growing slice it leaves no garbage
// behind, which would otherwise set the peak of memory.
type pile[T any] struct {
	full    [][]T
	current []T
	counted int
}

func (p *pile[T]) add(value T) {
	if len(p.current) == cap(p.current) {
		p.grow()
	}
	p.current = append(p.current, value)
}

// reserve adds a value to be set later. Chunks never move.
func (p *pile[T]) reserve() *T {
	var zero T
	p.add(zero)
	return &p.current[len(p.current)-1]
}

func (p *pile[T]) grow() {
	p.full = append(p.full, p.current)
	p.counted += len(p.current)
	p.current = make([]T, 0, min(max(p.counted, firstChunk), lastChunk))
}

func (p *pile[T]) size() int { return p.counted + len(p.current) }

// drain empties a pile into one slice, which is never nil.
func drain[T, U any](p *pile[T], convert func(to []U, from []T)) []U {
	all := make([]U, p.size())
	rest := all
	for _, chunk := range append(p.full, p.current) {
		convert(rest[:len(chunk)], chunk)
		rest = rest[len(chunk):]
	}
	*p = pile[T]{}
	return all
}
