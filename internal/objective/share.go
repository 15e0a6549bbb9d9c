package objective

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/peers"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// This file lets many processes build one problem, each from its own rows, by the
// same code as one. Wherever a rule looks at all pairs or records, it asks b.peers.

// Sharing relates the vertices of one share to those of the others. They are in the
// order of the whole, and all rows of a pair are in one share. The methods from Combine
// on are collective.
type Sharing interface {
	peers.Link
	// Records counts the vertices of the whole, and Whole gives a vertex its number there.
	Records() int
	Whole(v int32) int32
	// Own returns the range of vertices that are counted here, and in no other share.
	Own() (from, to int32)
	// Combine gives each vertex the merge of the values that it has in all shares.
	Combine(values []int64, merge func(a, b int64) int64) []int64
	// Connect turns the components of this share into those of the whole.
	Connect(components spec.Clustering) spec.Clustering
	// Sources names those of the whole, or is nil if nothing tells them.
	Sources() *graphfile.Sources
	// Quoted shows some vertices in a message.
	Quoted(vertices ...int32) []string
}

// Share is the terms of one process, as [Sharing] numbers the vertices. Its Instance
// states the figures of the whole, and has no pairs or ids.
type Share struct {
	*Instance
	Terms spec.Terms
	// Similar stands for Terms.Listed under the unweighted objective.
	Similar *spec.Graph
}

// BuildShare is [Build] for a share of the rows, and is collective. The listing's
// extreme scores are those of the whole.
func BuildShare(l *graphfile.Listing, o Options, sharing Sharing) (*Share, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	b := newBuilder(l, o, sharing)
	b.share = &Share{Instance: b.in}
	if err := b.peers.Agree(b.place(b.build())); err != nil {
		return nil, err
	}
	b.advise()
	empty, err := spec.NewGraph(0, nil)
	b.in.Problem, b.in.Graph.Graph, b.in.IDs = spec.Unweighted(empty), empty, nil
	b.share.Terms.Together, b.share.Terms.Apart = b.Together, b.Apart
	return b.share, err
}

// own returns the values of the vertices that are counted here.
func own[T any](b *builder, values []T) []T {
	if b.sharing == nil {
		return values
	}
	from, to := b.sharing.Own()
	return values[from:to]
}

// quotePair returns, to every share, the ids of the first share's pair that has one.
func (b *builder) quotePair(p *spec.Pair) (u, v string, found bool) {
	if b.sharing == nil {
		if p == nil {
			return "", "", false
		}
		return b.listing.IDs.Quoted(p.U), b.listing.IDs.Quoted(p.V), true
	}
	if !b.peers.Any(p != nil) {
		return "", "", false
	}
	var ends []int32
	if p != nil {
		ends = []int32{p.U, p.V}
	}
	quoted := b.sharing.ConcatTexts(b.sharing.Quoted(ends...))
	return quoted[0], quoted[1], true
}

// mergeSelfScores gives each vertex the least of all shares, where NaN is none.
func (b *builder) mergeSelfScores(self []float64) {
	if b.sharing == nil {
		return
	}
	bits := make([]int64, len(self))
	for v, score := range self {
		bits[v] = int64(math.Float64bits(score))
	}
	value := func(bits int64) float64 { return math.Float64frombits(uint64(bits)) }
	for v, least := range b.sharing.Combine(bits, func(x, y int64) int64 {
		if math.IsNaN(value(x)) || value(y) < value(x) {
			return y
		}
		return x
	}) {
		self[v] = value(least)
	}
}

// mergeMarks gives each vertex the bits that it has in any share.
func (b *builder) mergeMarks(marks []uint8) {
	if b.sharing == nil {
		return
	}
	wide := make([]int64, len(marks))
	for v, mark := range marks {
		wide[v] = int64(mark)
	}
	for v, mark := range b.sharing.Combine(wide, func(x, y int64) int64 { return x | y }) {
		marks[v] = uint8(mark)
	}
}

// rowsAmongFirst returns rows that include all among so many first records.
func (b *builder) rowsAmongFirst(records int32) (pairs []spec.Pair, scores []float64) {
	l := b.listing
	if b.sharing == nil {
		return l.Pairs, l.Scores
	}
	var rows []int64
	for i, p := range l.Pairs {
		if u, v := b.sharing.Whole(p.U), b.sharing.Whole(p.V); max(u, v) < records {
			rows = append(rows, int64(u), int64(v), int64(math.Float64bits(l.Scores[i])))
		}
	}
	for row := range slices.Chunk(b.peers.Concat(rows...), 3) {
		pairs, scores = append(pairs, spec.Pair{U: int32(row[0]), V: int32(row[1])}), append(scores, math.Float64frombits(uint64(row[2])))
	}
	return pairs, scores
}

// countOf returns the number of scores in all shares.
func countOf(group peers.Group, scores Scores) int { return peers.Sum(group, scores.Len()) }

// boundsOf is [Scores.bounds] for all shares.
func boundsOf(group peers.Group, scores Scores) (low, high float64) {
	if low, high = math.Inf(1), math.Inf(-1); scores.Len() > 0 {
		low, high = scores.bounds()
	}
	return -group.Max(-low), group.Max(high)
}

// commonDivisor returns the greatest that the shares' own divisors have in common.
func commonDivisor(group peers.Group, own int64) (divisor int64) {
	for _, other := range group.Concat(own) {
		divisor = gcd(other, divisor)
	}
	return divisor
}

// keepTerms ends a share, and reports whether anything speaks against joining all records.
func (b *builder) keepTerms(terms spec.Terms) (repels bool) {
	b.share.Terms = terms
	size := func(v int32) int64 {
		if terms.Sizes == nil {
			return 1
		}
		return terms.Sizes[v]
	}
	n := int64(b.in.records)
	sparse := int64(peers.Sum(b.peers, len(terms.Listed))) < n*(n-1)/2
	return b.peers.Any(len(b.Apart) > 0 || b.OnePerSource || terms.Lambda > 0 && sparse ||
		slices.ContainsFunc(terms.Listed, func(p spec.WeightedPair) bool { return p.Weight < terms.Lambda*size(p.U)*size(p.V) }))
}

// NoteConstraints records how many different pairs of the whole are fixed.
func (in *Instance) NoteConstraints(together, apart int, onePerSource bool) {
	set := func(flag, value string) { in.settings = append(in.settings, resultfile.Note{Key: flag, Value: value}) }
	if together > 0 {
		set("must-link", textfile.Count(together, "pair"))
	}
	if apart > 0 {
		set("cannot-link", textfile.Count(apart, "pair"))
	}
	if onePerSource {
		set("one-per-source", yes)
	}
}
