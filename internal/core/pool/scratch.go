package pool

// Scratch holds one value per slot of a loop, made on first use. The values are
// padded apart, because workers write to them constantly.
type Scratch[T any] struct {
	values []*padded[T]
	init   func(*T)
}

type padded[T any] struct {
	_     [64]byte
	value T
	_     [64]byte
}

// NewScratch returns scratch space for the loops of p. init may be nil.
func NewScratch[T any](p *Pool, init func(*T)) Scratch[T] {
	return Scratch[T]{values: make([]*padded[T], p.workers), init: init}
}

// At returns the value of a slot.
func (s Scratch[T]) At(slot int) *T {
	if s.values[slot] == nil {
		s.values[slot] = new(padded[T])
		if s.init != nil {
			s.init(&s.values[slot].value)
		}
	}
	return &s.values[slot].value
}
