package pipeline

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/bound"
	"github.com/corrclust/corrclust/internal/solve/cases"
	"github.com/corrclust/corrclust/spec"
)

func assembleClustering(connected spec.Clustering, parts []*part) spec.Clustering {
	whole := slices.Clone(connected)
	for _, p := range parts {
		for v, label := range p.clustering.Canonical() {
			whole[p.Original[v]] = p.Original[label]
		}
	}
	return whole
}

// assembleCertificate takes over the stars of the parts, and reduces their
// weights to lowest terms.
func assembleCertificate(parts []*part) spec.Certificate {
	divisor, count := int64(lpmath.Denominator), 0
	for _, p := range parts {
		count += len(p.stars)
		for _, s := range p.stars {
			for rest := s.Weight % divisor; rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	whole := make([]spec.Star, 0, count)
	for _, p := range parts {
		for _, s := range p.stars {
			for i, leaf := range s.Leaves {
				s.Leaves[i] = p.Original[leaf]
			}
			whole = append(whole, spec.Star{Weight: s.Weight / divisor, Centre: p.Original[s.Centre], Leaves: s.Leaves})
		}
		p.stars = nil
	}
	return spec.Certificate{Denominator: lpmath.Denominator / divisor, Stars: whole}
}

// assembleProof makes each part's proof a part of the whole, so that each is rounded up.
func assembleProof(parts []*part, denominator int64, workers *pool.Pool) *spec.Proof {
	proved := make([]spec.Part, len(parts))
	workers.Ranges(len(parts), 64, func(_, from, to int) {
		for i, p := range parts[from:to] {
			step := spec.Step{Rows: bound.RowsOf(p.stars)}
			if p.prover != nil && p.prover.Value() > p.starBound() {
				step = p.prover.Step()
			}
			proved[from+i] = spec.Part{Vertices: p.Original, Step: cases.Renumber(step, p.Original)}
			p.prover = nil
		}
	})
	proved = slices.DeleteFunc(proved, func(p spec.Part) bool { return len(p.Rows)+len(p.Parts) == 0 && p.Case == nil })
	if len(proved) == 1 {
		return &spec.Proof{Denominator: denominator, Step: proved[0].Step}
	}
	return &spec.Proof{Denominator: denominator, Step: spec.Step{Parts: proved}}
}
