package ids

import (
	"encoding/binary"
	"hash/maphash"
	"strings"

	"github.com/corrclust/corrclust/internal/core/memory"
)

// textMap maps texts to keys. They stand one after another in one string, each
// after its length, so that millions of them are nothing to the collector.
type textMap struct {
	slots []textSlot // a power of two of them; key 0 marks a free one
	used  int
	store *strings.Builder
}

type textSlot struct {
	hash uint32
	key  Key
	at   int64 // in the store
}

// seed is random, so that no file can be made of colliding texts.
var seed = maphash.MakeSeed()

func hashOf(text []byte) uint32 { return uint32(maphash.Bytes(seed, text)) }

// text returns the one at a position of the store.
func (m *textMap) text(at int64) string {
	rest, length := m.store.String()[at:], 0
	for shift := 0; ; shift += 7 {
		c := rest[0]
		if rest, length = rest[1:], length|int(c&0x7f)<<shift; c < 0x80 {
			return rest[:length]
		}
	}
}

func (m *textMap) home(hash uint32) int { return int(hash & uint32(len(m.slots)-1)) }

func (m *textMap) get(text []byte, hash uint32) (Key, bool) {
	if m.used == 0 {
		return 0, false
	}
	for i := hash; ; i++ {
		if s := m.slots[m.home(i)]; s.key == 0 || s.hash == hash && m.text(s.at) == string(text) {
			return s.key, s.key != 0
		}
	}
}

// add adds a text that is not in the map, and returns its position.
func (m *textMap) add(text []byte, hash uint32, key Key) (at int64) {
	if m.used++; 5*m.used > 3*len(m.slots) {
		old, size := m.slots, max(2*len(m.slots), 64)
		m.slots = memory.List[textSlot](size, size)
		for _, s := range old {
			if s.key != 0 {
				m.place(s)
			}
		}
	}
	if m.store == nil {
		m.store = new(strings.Builder)
	}
	var length [binary.MaxVarintLen64]byte
	at = int64(m.store.Len())
	m.store.Grow(len(length) + len(text)) // which doubles, where writing adds a quarter
	m.store.Write(binary.AppendUvarint(length[:0], uint64(len(text))))
	m.store.Write(text)
	m.place(textSlot{hash, key, at})
	return at
}

func (m *textMap) place(s textSlot) {
	i := s.hash
	for m.slots[m.home(i)].key != 0 {
		i++
	}
	m.slots[m.home(i)] = s
}

// fetch reads what looking up some texts will, in loops so short that the misses
// of the cache overlap. The result only keeps the compiler from dropping them.
func (m *textMap) fetch(hashes []uint32) (sum int64) {
	if m.used < fewIDs {
		return 0
	}
	for _, hash := range hashes {
		sum += m.slots[m.home(hash)].at
	}
	store := m.store.String()
	for _, hash := range hashes {
		s := m.slots[m.home(hash)]
		if s.hash != hash {
			s = m.slots[m.home(hash+1)]
		}
		sum += int64(store[s.at])
	}
	return sum
}
