package objective

import (
	"math"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/spec"
)

// List makes a listing of pairs that come from no file. scores is parallel to them.
func List(names *ids.Table, pairs []spec.Pair, scores []float64) (*graphfile.Listing, error) {
	l := &graphfile.Listing{IDs: names, Pairs: pairs, Scores: scores}
	if len(scores) == 0 {
		return l, nil
	}
	place := func(i int) *graphfile.Place { return &graphfile.Place{Score: scores[i], Row: i + 1} }
	least, greatest := 0, 0
	for i, score := range scores {
		switch {
		case math.IsNaN(score):
			return nil, place(i).Errorf("the weight of %s and %s is not a number", names.Quoted(pairs[i].U), names.Quoted(pairs[i].V))
		case score < scores[least]:
			least = i
		case score > scores[greatest]:
			greatest = i
		}
		if l.FirstInfinite == nil && math.IsInf(score, 0) {
			l.FirstInfinite = place(i)
		}
	}
	l.Least, l.Greatest = place(least), place(greatest)
	return l, nil
}
