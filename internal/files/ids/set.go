package ids

import (
	"iter"
	"strconv"

	"github.com/corrclust/corrclust/internal/core/grow"
)

// Key stands for an id while a [Set] is still growing. A small number is its
// own key; any other id has the complement of its position in the set's list.
type Key = int32

// smallNumbers bounds the numbers that are kept as bits: 16 MiB at most.
const smallNumbers = 1 << 27

// entry is an id: a plain number, or the complement of a position in the store of texts.
type entry int64

// Set collects ids. Plain numbers take no allocation and no string. The zero
// value is empty.
type Set struct {
	small  []uint64 // one bit for each small number
	large  numberMap
	texts  textMap
	listed []entry // the large numbers and the texts, as they first came
	count  int
}

// Len returns the number of different ids.
func (s *Set) Len() int { return s.count }

// TextBytes returns the size of the one list that holds all texts, which grows by doubling.
func (s *Set) TextBytes() int {
	if s.texts.store == nil {
		return 0
	}
	return s.texts.store.Cap()
}

// Add adds an id, without keeping the slice.
func (s *Set) Add(id []byte) Key {
	if number, ok := plainNumber(id); ok {
		return s.AddNumber(number)
	}
	return s.addText(id, hashOf(id))
}

func (s *Set) addText(id []byte, hash uint32) Key {
	key, ok := s.texts.get(id, hash)
	if !ok {
		key = s.list(^entry(s.texts.add(id, hash, ^Key(len(s.listed)))))
	}
	return key
}

// AddNumber adds the id that is a number in decimal.
func (s *Set) AddNumber(number int64) Key {
	if uint64(number) >= smallNumbers {
		return s.addLarge(number)
	}
	word, bit := int(number/64), uint64(1)<<(number%64)
	if word >= len(s.small) {
		s.small = append(s.small, make([]uint64, word+1-len(s.small))...)
	}
	if s.small[word]&bit == 0 {
		s.small[word] |= bit
		s.count++
	}
	return Key(number)
}

func (s *Set) addLarge(number int64) Key {
	if number < 0 {
		var digits [20]byte
		return s.Add(strconv.AppendInt(digits[:0], number, 10))
	}
	key, ok := s.large.get(number)
	if !ok {
		key = s.list(entry(number))
		s.large.add(number, key)
	}
	return key
}

func (s *Set) list(e entry) Key {
	s.listed = grow.Append(s.listed, e)
	s.count++
	return ^Key(len(s.listed) - 1)
}

// Texts yields the ids that are no plain numbers.
func (s *Set) Texts() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, e := range s.listed {
			if e < 0 && !yield(s.texts.text(int64(^e))) {
				return
			}
		}
	}
}

// Has reports whether id was added.
func (s *Set) Has(id []byte) bool {
	_, ok := s.find(id)
	return ok
}

func (s *Set) find(id []byte) (key Key, ok bool) {
	number, plain := plainNumber(id)
	switch {
	case !plain:
		key, ok = s.texts.get(id, hashOf(id))
	case number >= smallNumbers:
		key, ok = s.large.get(number)
	case int(number/64) < len(s.small):
		key, ok = Key(number), s.small[number/64]>>(number%64)&1 == 1
	}
	return key, ok
}
