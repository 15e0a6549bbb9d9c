package explain

import (
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/spec"
)

// Compared is all the pairs of an input. The problem may list fewer: an objective
// can leave out those that score too low.
type Compared struct {
	*spec.Graph
	// Scores has one for each arc, as [spec.Graph.FirstArc] numbers them, or is nil.
	Scores []float64
}

// NewCompared needs an instance that has kept its scores, if it had any.
func NewCompared(in *objective.Instance) (Compared, error) {
	if in.Scores.Len() == 0 {
		return Compared{Graph: in.Problem.Graph()}, nil
	}
	pairs := make([]spec.Pair, in.Scores.Len())
	for i := range pairs {
		pairs[i], _ = in.Scores.At(i)
	}
	g, err := spec.NewGraph(in.Problem.Vertices(), pairs)
	if err != nil {
		return Compared{}, err
	}
	// Pairs in increasing order fill each row in order.
	scores, filled := make([]float64, 2*len(pairs)), make([]int32, g.Vertices())
	for i := range pairs {
		pair, score := in.Scores.At(i)
		for _, v := range [2]int32{pair.U, pair.V} {
			scores[g.FirstArc(v)+filled[v]] = score
			filled[v]++
		}
	}
	return Compared{g, scores}, nil
}
