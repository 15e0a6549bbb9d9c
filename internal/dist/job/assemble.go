package job

import (
	"errors"
	"math"
	"math/big"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

var errNoDenominator = errors.New("internal error: the proofs of the components have no common denominator within 64 bits")

// assemble brings the certificates to one denominator.
func (s *solver) assemble(batches []*batch) error {
	c, own := s.p.Comm, s.denominator
	for _, b := range batches {
		own = leastMultiple(own, b.denominator)
	}
	common, fits := own, true
	for _, other := range comm.Gather(c, own) {
		common = leastMultiple(common, other)
	}
	scaler := func(denominator int64) func(*int64) {
		factor := common / denominator
		return func(weight *int64) {
			fits = fits && *weight <= math.MaxInt64/factor
			*weight *= factor
		}
	}
	for i, scale := 0, scaler(s.denominator); i < len(s.stars[0].Weights); i++ {
		scale(&s.stars[0].Weights[i])
	}
	var bound int64
	for _, b := range batches {
		scale := scaler(b.denominator)
		if b.proof == nil && s.version2 {
			b.proof = new(spec.Step)
			for star := range b.stars.All() {
				b.proof.Rows = append(b.proof.Rows, spec.Row{Multiplier: star.Weight, Side: 1, Vertices: append([]int32{star.Centre}, star.Leaves...)})
			}
		}
		if b.proof == nil {
			for star := range b.stars.All() {
				scale(&star.Weight)
				s.stars[1].Add(star)
			}
		} else if bound += b.bound; b.bound > 0 {
			eachStep(b.proof, func(step *spec.Step) {
				for i := range step.Rows {
					scale(&step.Rows[i].Multiplier)
				}
			})
			s.parts = append(s.parts, b.parts()...)
		}
		*b = batch{}
	}
	if s.denominator, s.LowerBound = common, comm.Sum(c, bound); comm.Any(c, !fits) {
		return errNoDenominator
	}
	return nil
}

// leastMultiple cannot overflow on the denominators of the solvers, which all divide one number.
func leastMultiple(a, b int64) int64 {
	return a / new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)).Int64() * b
}

// parts returns the proof as parts, which share no vertex with those of another batch.
func (b *batch) parts() []spec.Part {
	if len(b.proof.Rows) == 0 && b.proof.Case == nil {
		return b.proof.Parts
	}
	return []spec.Part{{Vertices: b.vertices, Step: *b.proof}}
}

// eachStep visits a step and all within it.
func eachStep(s *spec.Step, visit func(*spec.Step)) {
	visit(s)
	for i := range s.Parts {
		eachStep(&s.Parts[i].Step, visit)
	}
	if s.Case != nil {
		eachStep(&s.Case.Together, visit)
		eachStep(&s.Case.Apart, visit)
	}
}
