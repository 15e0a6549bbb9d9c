package stars

import (
	"math/bits"

	"github.com/corrclust/corrclust/spec"
)

// pairNumbers numbers pairs from 0 as it meets them. It is an open-addressing
// table, because a map in its place takes a third of the fractional search.
type pairNumbers struct {
	pairs   []spec.Pair
	slots   []numberedPair
	readSum int32 // keeps the compiler from dropping readAhead
}

// numberedPair is an empty slot if its vertices are equal.
type numberedPair struct {
	spec.Pair
	number int32
}

// reset numbers the pairs, which are distinct, in their order, and makes room for
// the expected number in all.
func (t *pairNumbers) reset(pairs []spec.Pair, expected int) {
	const pairsPerReadAhead = 64
	t.pairs, t.slots = pairs, make([]numberedPair, 2<<bits.Len(uint(expected)))
	for number, pair := range pairs {
		if number%pairsPerReadAhead == 0 {
			for _, later := range pairs[number:min(number+pairsPerReadAhead, len(pairs))] {
				t.readAhead(later)
			}
		}
		*t.find(pair) = numberedPair{pair, int32(number)}
	}
}

func (t *pairNumbers) home(p spec.Pair) int {
	high, low := bits.Mul64(uint64(p.U)<<32|uint64(p.V), 0x9e3779b97f4a7c15)
	return int((high^low)*0xbf58476d1ce4e5b9>>33) & (len(t.slots) - 1)
}

// readAhead brings the slot of p into the cache. Unlike those of find, the misses
// of successive calls overlap.
func (t *pairNumbers) readAhead(p spec.Pair) { t.readSum += t.slots[t.home(p)].number }

func (t *pairNumbers) find(p spec.Pair) *numberedPair {
	for i := t.home(p); ; i++ {
		if slot := &t.slots[i&(len(t.slots)-1)]; slot.Pair == p || slot.V == 0 {
			return slot
		}
	}
}

func (t *pairNumbers) number(p spec.Pair) int {
	slot := t.find(p)
	if slot.V != 0 {
		return int(slot.number)
	}
	*slot = numberedPair{p, int32(len(t.pairs))}
	t.pairs = append(t.pairs, p)
	if 3*len(t.pairs) > 2*len(t.slots) {
		t.reset(t.pairs, len(t.pairs))
	}
	return len(t.pairs) - 1
}
