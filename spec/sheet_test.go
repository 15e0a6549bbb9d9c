package spec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The sheet is filled past several growths, and used again after each.
func TestSheetIsAMap(t *testing.T) {
	s, random := newSheet[int](), rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{3, 5000, 0, 200, 1, 5000} {
		want, order := map[int32]int{}, []int32(nil)
		for range size {
			v := random.Int32N(int32(2*size)) * 100_003
			if found := s.find(v); (found != nil) != (want[v] > 0) || found != nil && *found != want[v] {
				t.Fatalf("of %d: vertex %d has the entry %v, want %d", size, v, found, want[v])
			}
			if want[v]++; want[v] == 1 {
				order = append(order, v)
			}
			*s.open(v)++
		}
		if !slices.Equal(s.partners, order) || !slices.EqualFunc(s.entries, order, func(entry int, v int32) bool { return entry == want[v] }) {
			t.Fatalf("of %d: the lists are %v and %v", size, s.partners, s.entries)
		}
		if len(s.slots) < slotsPerEntry*len(order) || len(s.slots) > max(leastSlots, 4*slotsPerEntry*len(order)) {
			t.Errorf("%d entries have %d slots", len(order), len(s.slots))
		}
		s.clear()
	}
}
