package ids

import (
	"math/bits"
	"math/rand/v2"

	"github.com/corrclust/corrclust/internal/core/memory"
)

// numberMap maps positive numbers to keys. With keys beside their numbers, a
// look-up misses the cache once, half as often as in a built-in map, and those
// misses are most of the time of reading large ids.
type numberMap struct {
	slots []numberSlot // a power of two of them; number 0 marks a free one
	used  int
	// multiplier is random, so that no file can be made of colliding numbers.
	multiplier uint64
}

type numberSlot struct {
	number int64
	key    Key
}

func (m *numberMap) hash(number int64) uint64 {
	high, low := bits.Mul64(uint64(number), m.multiplier)
	return (high ^ low) * m.multiplier >> 32
}

// fetch is [textMap.fetch] for numbers.
func (m *numberMap) fetch(numbers []entry) (sum int64) {
	if m.used < fewIDs {
		return 0
	}
	for _, number := range numbers {
		sum += m.slots[m.hash(int64(number))&uint64(len(m.slots)-1)].number
	}
	return sum
}

// slot returns where number is, or belongs.
func (m *numberMap) slot(number int64) *numberSlot {
	mask := uint64(len(m.slots) - 1)
	for i := m.hash(number); ; i++ {
		if s := &m.slots[i&mask]; s.number == number || s.number == 0 {
			return s
		}
	}
}

func (m *numberMap) get(number int64) (Key, bool) {
	if m.used == 0 {
		return 0, false
	}
	s := m.slot(number)
	return s.key, s.number != 0
}

// add adds a number that is not in the map.
func (m *numberMap) add(number int64, key Key) {
	if m.used++; 2*m.used > len(m.slots) {
		old, size := m.slots, max(2*len(m.slots), 64)
		m.slots, m.multiplier = memory.List[numberSlot](size, size), rand.Uint64()|1
		for _, s := range old {
			if s.number != 0 {
				*m.slot(s.number) = s
			}
		}
	}
	*m.slot(number) = numberSlot{number, key}
}
