package spec

import (
	"math/rand/v2"
	"slices"
)

// sheet is a map from the partners of one vertex to an entry for each pair. A
// checker fills it for one vertex after another, and so stores nothing per pair.
// It stays in the cache, unlike an array over all vertices, and is several times
// quicker than a built-in map.
type sheet[Entry any] struct {
	partners []int32
	entries  []Entry
	// slots is a hash table of places in the two lists, plus one.
	slots []int32
	// mixer is random so that no input can aim for collisions. No result depends on it.
	mixer uint64
}

const leastSlots, slotsPerEntry = 512, 4

func newSheet[Entry any]() *sheet[Entry] {
	return &sheet[Entry]{slots: make([]int32, leastSlots), mixer: rand.Uint64() | 1}
}

// slot returns the slot that has v, or the empty one that would.
func (s *sheet[Entry]) slot(v int32) *int32 {
	mask := uint64(len(s.slots) - 1)
	for i := uint64(v) * s.mixer >> 32; ; i++ {
		if slot := &s.slots[i&mask]; *slot == 0 || s.partners[*slot-1] == v {
			return slot
		}
	}
}

// find returns the entry of v, or nil.
func (s *sheet[Entry]) find(v int32) *Entry {
	if place := *s.slot(v); place > 0 {
		return &s.entries[place-1]
	}
	return nil
}

// open returns the entry of v, which starts as zero. It is valid until the next call.
func (s *sheet[Entry]) open(v int32) *Entry {
	if len(s.partners)*slotsPerEntry == len(s.slots) {
		s.grow()
	}
	slot := s.slot(v)
	if *slot == 0 {
		var zero Entry
		s.partners, s.entries = append(s.partners, v), append(s.entries, zero)
		*slot = int32(len(s.partners))
	}
	return &s.entries[*slot-1]
}

func (s *sheet[Entry]) grow() {
	size := 4 * len(s.slots)
	s.slots = slices.Grow(s.slots[:0], size)[:size]
	clear(s.slots)
	for i, v := range s.partners {
		*s.slot(v) = int32(i + 1)
	}
}

func (s *sheet[Entry]) clear() {
	s.partners, s.entries, s.slots = s.partners[:0], s.entries[:0], s.slots[:leastSlots]
	clear(s.slots)
}
