package parallel

import (
	"maps"
	"slices"

	"github.com/corrclust/corrclust/internal/core/invariant"
	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/spec"
)

// InvariantError reports that a run broke one of the claims it relies on.
type InvariantError struct {
	Claim string
	// Iteration counts from 1 within a component, and is 0 outside any loop.
	Iteration int
	// Err is usually a [*spec.Violation], which holds the witness.
	Err error
}

func (e *InvariantError) Error() string { return (*invariant.Error)(e).Error() }

func (e *InvariantError) Unwrap() error { return e.Err }

func (d *Descent) violated(claim string, err error) error {
	if err == nil {
		return nil
	}
	return &InvariantError{Claim: claim, Iteration: d.iterations, Err: err}
}

func (d *Descent) lengths() spec.Lengths { return d.lengthsOf(d.Hits()) }

func (d *Descent) lengthsOf(hits []spec.PairValue) spec.Lengths {
	for i := range hits {
		hits[i].Value = d.net.length[int(hits[i].Value)]
	}
	return hits
}

// checkIteration confirms an iteration with the checkers of package spec, given
// the lengths and the limit that it began with.
func (d *Descent) checkIteration(before spec.Lengths, limit float64) error {
	g := d.net.g
	if err := spec.CheckMaximalTriangles(g, before, limit, d.Chosen()); err != nil {
		return d.violated("Lemma 1.7 (a maximal set of eligible triangles)", err)
	}
	hits := d.Hits()
	if err := checkCongestion(hits, d.Flows()); err != nil {
		return d.violated("Invariant 3.1 (lengths follow congestion)", err)
	}
	// Divided by α, this is also Lemma 3.2: the lengths are a feasible primal.
	err := spec.CheckMaximalTriangles(g, d.lengthsOf(hits), d.scale.Alpha()*(1-spec.Tolerance), nil)
	return d.violated("Invariant 3.1 (no open triangle is shorter than α)", err)
}

// checkCongestion confirms that the hits of each pair are the flow through it.
func checkCongestion(hits []spec.PairValue, flows []spec.Flow) error {
	excess := make(map[spec.Pair]int64, len(hits))
	for _, h := range hits {
		excess[h.Pair] = int64(h.Value)
	}
	for _, f := range flows {
		for _, p := range f.Pairs() {
			excess[p] -= f.Weight
		}
	}
	maps.DeleteFunc(excess, func(_ spec.Pair, difference int64) bool { return difference == 0 })
	if len(excess) == 0 {
		return nil
	}
	p := slices.MinFunc(slices.Collect(maps.Keys(excess)), spec.Pair.Compare)
	return &spec.Violation{Rule: "a pair's hits differ from the flow through it", Witness: []int32{p.U, p.V}}
}

// checkCongestionAtMostOne confirms the paper's own dual, unscaled. Hits only
// grow, so the last iteration speaks for all.
func (d *Descent) checkCongestionAtMostOne() error {
	flowPerHit := d.scale.Step() * d.scale.Step() / portable.Log(float64(d.net.g.Edges()))
	for _, h := range d.Hits() {
		if h.Value*flowPerHit > 1 {
			return d.violated("Lemma 3.6 (congestion is at most 1)", &spec.Violation{Rule: "a pair is congested", Witness: []int32{h.U, h.V}})
		}
	}
	return nil
}

func (d *Descent) checkSolutions() error { return d.checkFeasible(d.Primal(), d.Dual()) }

func (d *Descent) checkFeasible(z spec.Primal, y spec.Dual) error {
	if err := spec.CheckAssignment(d.net.g, z); err != nil {
		return d.violated("Lemma 3.4 (the primal is feasible)", err)
	}
	return d.violated("Lemma 3.6 (the dual is feasible)", spec.CheckDual(d.net.g, y))
}
