package ids

import (
	"encoding/binary"
	"hash/maphash"
)

// textMap maps texts to keys. A slot holds the start of its text, so that looking
// up a short id misses the cache once, where a built-in map misses it three times.
type textMap struct {
	slots []textSlot // a power of two of them; key 0 marks a free one
	used  int
	seed  maphash.Seed
}

type textSlot struct {
	mark textMark
	key  Key
	// text is the position among the set's texts.
	text int32
}

// textMark is all of a short text, after its length. For a longer one it is a
// hash and the first bytes.
type textMark [3]uint64

const shortText = 23

func (m *textMap) markOf(text []byte) (mark textMark, hash uint64) {
	var bytes [shortText + 1]byte
	bytes[0] = byte(min(len(text), shortText+1))
	copy(bytes[1:], text)
	for i := range mark {
		mark[i] = binary.LittleEndian.Uint64(bytes[8*i:])
	}
	if hash = maphash.Bytes(m.seed, text); len(text) > shortText {
		mark[2] = hash
	}
	return mark, hash
}

// slot returns where text is, or belongs.
func (m *textMap) slot(text []byte, texts []string) (*textSlot, textMark) {
	mark, hash := m.markOf(text)
	for mask := uint64(len(m.slots) - 1); ; hash++ {
		s := &m.slots[hash&mask]
		if s.key == 0 || s.mark == mark && (len(text) <= shortText || texts[s.text] == string(text)) {
			return s, mark
		}
	}
}

func (m *textMap) get(text []byte, texts []string) (Key, bool) {
	if m.used == 0 {
		return 0, false
	}
	s, _ := m.slot(text, texts)
	return s.key, s.key != 0
}

// addLast adds the last of the texts, which is not in the map.
func (m *textMap) addLast(texts []string, key Key) {
	if m.used == 0 {
		m.seed = maphash.MakeSeed()
	}
	if m.used++; 4*m.used > 3*len(m.slots) {
		old := m.slots
		m.slots = make([]textSlot, max(2*len(old), 64))
		for _, s := range old {
			if s.key != 0 {
				m.place(s, texts)
			}
		}
	}
	m.place(textSlot{key: key, text: int32(len(texts) - 1)}, texts)
}

func (m *textMap) place(s textSlot, texts []string) {
	var free *textSlot
	free, s.mark = m.slot([]byte(texts[s.text]), texts)
	*free = s
}
