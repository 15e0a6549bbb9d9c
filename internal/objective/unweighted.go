package objective

import (
	"github.com/corrclust/corrclust/spec"
)

// unweighted gives a similar pair the weight 1, and every other −1.
func (b *builder) unweighted() error {
	g, err := b.similarPairs()
	if err != nil {
		return err
	}
	if b.in.Problem, b.in.pairs = spec.Unweighted(g), g.Edges(); !b.constrained() {
		return nil
	}
	terms := spec.Terms{Vertices: g.Vertices(), Lambda: 1, Listed: make([]spec.WeightedPair, 0, g.Edges())}
	for p := range g.Pairs() {
		terms.Listed = append(terms.Listed, spec.WeightedPair{U: p.U, V: p.V, Weight: 2})
	}
	return b.constrain(terms)
}

func (b *builder) similarPairs() (*spec.Graph, error) {
	if !b.scored {
		g, err := b.listing.Graph()
		if b.listing.Pairs = nil; err == nil {
			b.noticeMerged(g.Edges())
		}
		return g, err
	}
	similar := b.listing.Pairs[:0]
	scores, err := b.merge()
	if err != nil {
		return nil, err
	}
	for i := range scores.Len() {
		if p, score := scores.At(i); b.in.Similar(score) {
			similar = append(similar, p)
		}
	}
	comparison := "score >="
	if b.distance() {
		comparison = "distance <="
	} else if b.in.cut != *b.in.Threshold {
		comparison = "score >"
	}
	b.noticef("%d of %d pairs are similar: %s %v%s", len(similar), scores.Len(), comparison, *b.in.Threshold, b.rule)
	b.noticef("the objective is unweighted: a score only decides whether a pair is similar")
	if b.listing.ScoresOnceIgnored && len(similar) < scores.Len() && b.Threshold == nil {
		b.noticef("to take every row for a similar pair, pass --threshold=-inf")
	}
	b.doubtThreshold(scores)
	return spec.NewGraph(b.in.IDs.Len(), similar)
}
