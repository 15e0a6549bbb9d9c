package shard

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/corrclust/corrclust/spec"
)

// Subset numbers some vertices from 0, in their order.
type Subset struct {
	Vertices []int32
	// A vertex is at its bucket's start or after it.
	starts []int32
	shift  uint
}

// NewSubset takes lists of vertices in any order, with any repeats.
func NewSubset(lists ...[]int32) *Subset {
	s := new(Subset)
	// Merging now and then keeps the memory near that of the different vertices.
	limit := 1 << 16
	merge := func() {
		slices.Sort(s.Vertices)
		s.Vertices = slices.Compact(s.Vertices)
		limit = max(limit, 2*len(s.Vertices))
	}
	if dense := denseUnion(lists); dense != nil {
		s.Vertices = dense
	} else {
		for _, list := range lists {
			for _, v := range list {
				if s.Vertices = append(s.Vertices, v); len(s.Vertices) == limit {
					merge()
				}
			}
		}
		merge()
	}
	if len(s.Vertices) == 0 {
		return s
	}
	last := s.Vertices[len(s.Vertices)-1]
	for int(last>>s.shift) > len(s.Vertices) {
		s.shift++
	}
	s.starts = make([]int32, last>>s.shift+2)
	for _, v := range s.Vertices {
		s.starts[v>>s.shift+1]++
	}
	for i := 1; i < len(s.starts); i++ {
		s.starts[i] += s.starts[i-1]
	}
	return s
}

// denseUnion sorts by marking bits, unless those would take more room than the lists.
func denseUnion(lists [][]int32) (union []int32) {
	entries, last := 0, int32(0)
	for _, list := range lists {
		for _, v := range list {
			entries, last = entries+1, max(last, v)
		}
	}
	if int(last)/32 >= entries {
		return nil
	}
	words, count := make([]uint64, last/64+1), 0
	for _, list := range lists {
		for _, v := range list {
			words[v/64] |= 1 << (v % 64)
		}
	}
	for _, word := range words {
		count += bits.OnesCount64(word)
	}
	union = make([]int32, 0, count)
	for i, word := range words {
		for ; word != 0; word &= word - 1 {
			union = append(union, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return union
}

// Local returns the number of a vertex of the subset.
func (s *Subset) Local(v int32) int32 {
	start, end := s.starts[v>>s.shift], s.starts[v>>s.shift+1]
	return start + int32(Locate(s.Vertices[start:end], v))
}

// Localize replaces vertices of the subset by their numbers.
func (s *Subset) Localize(vertices []int32) {
	for i, v := range vertices {
		vertices[i] = s.Local(v)
	}
}

// LocalPair is [Subset.Local] for both ends.
func (s *Subset) LocalPair(u, v int32) spec.Pair { return spec.Pair{U: s.Local(u), V: s.Local(v)} }

// Ends views pairs as their ends, one after the other.
func Ends[P spec.Pair | Pair](pairs []P) []int32 {
	return unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(pairs))), 2*len(pairs))
}
