package input

import (
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/spec"
)

// sharing is the [objective.Sharing] of a rank. Its vertices are those that the rank
// owns, and the other ends of their pairs.
type sharing struct {
	comm.Peers
	names   *shard.Names
	local   *shard.Subset
	from    int32              // the first that it owns
	sources *graphfile.Sources // per row
}

// localize renumbers a listing whose rows are at home. Its ids become mere numbers.
func (s *sharing) localize(l *graphfile.Listing) {
	s.local = shard.NewSubset(shard.Ends(l.Pairs), s.names.Identity())
	s.local.Localize(shard.Ends(l.Pairs))
	from, _ := slices.BinarySearch(s.local.Vertices, s.names.First)
	s.from = int32(from)
	var numbers ids.Set
	for v := range s.local.Vertices {
		numbers.AddNumber(int64(v))
	}
	l.Relist(numbers.Table())
}

func (s *sharing) Records() int                { return int(s.names.Vertices()) }
func (s *sharing) Whole(v int32) int32         { return s.local.Vertices[v] }
func (s *sharing) Own() (from, to int32)       { return s.from, s.from + s.names.Rows() }
func (s *sharing) Sources() *graphfile.Sources { return s.sources }

func (s *sharing) Combine(values []int64, merge func(a, b int64) int64) []int64 {
	from, to := s.Own()
	merged := slices.Clone(values[from:to])
	shard.Combine(&s.names.Range, merged, merge, func(post func(int32, int64)) {
		for v, value := range values {
			if v := int32(v); v < from || v >= to {
				post(s.Whole(v), value)
			}
		}
	})
	return shard.Lookup(&s.names.Range, merged, s.local.Vertices)
}

func (s *sharing) Connect(components spec.Clustering) spec.Clustering {
	links := make([]int32, 0, 2*len(components))
	for v, root := range components {
		links = append(links, s.Whole(int32(v)), s.Whole(root))
	}
	return shard.Lookup(&s.names.Range, shard.Components(&s.names.Range, links), s.local.Vertices)
}

func (s *sharing) Quoted(vertices ...int32) (quoted []string) {
	var whole []int32
	for _, v := range vertices {
		whole = append(whole, s.Whole(v))
	}
	quote := s.names.Quoter(whole...)
	for _, v := range whole {
		quoted = append(quoted, quote(v))
	}
	return quoted
}

// terms returns those of a share, with further constraints, in vertices of the whole.
func (s *sharing) terms(built *objective.Share, fixed objective.Options) shard.Terms {
	t := shard.Terms{
		Lambda:   built.Terms.Lambda,
		Together: appendWhole(fixed.Together, s.local, built.Terms.Together),
		Apart:    appendWhole(fixed.Apart, s.local, built.Terms.Apart),
	}
	if from, to := s.Own(); built.Terms.Sizes != nil {
		t.Sizes = built.Terms.Sizes[from:to]
	}
	if s.sources != nil {
		t.Sources = s.sources.Of
	}
	t.Pairs = func(yield func(shard.Pair, int64) bool) {
		for _, p := range built.Terms.Listed {
			if !yield(shard.NewPair(s.Whole(p.U), s.Whole(p.V)), p.Weight) {
				return
			}
		}
		if built.Similar == nil {
			return
		}
		for p := range built.Similar.Pairs() {
			if !yield(shard.NewPair(s.Whole(p.U), s.Whole(p.V)), shard.UnitListed) {
				return
			}
		}
	}
	return t
}
