// Package cases proves the bound of one part of a problem, by every rule of
// spec.Proof. It runs the relaxation until that stalls, and then fixes pairs: in
// the whole part if it is small, and otherwise in the pockets where the gap lies.
package cases

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/corrclust/corrclust/internal/core/invariant"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/bound"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/spec"
)

// Workshop is what the provers of one problem share.
type Workshop struct {
	Pool *pool.Pool
	// Denominator is that of the whole proof.
	Denominator int64
	// Packing keeps to version 1: stars that overload no pair, and no cases.
	Packing         bool
	CheckInvariants bool

	mutex sync.Mutex
	idle  []*bound.Engine
}

func (w *Workshop) borrow(denominator int64) (e *bound.Engine) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if last := len(w.idle) - 1; last >= 0 {
		e, w.idle = w.idle[last], w.idle[:last]
	} else {
		e = bound.New(bound.Options{Pool: w.Pool, Packing: w.Packing, CheckInvariants: w.CheckInvariants})
	}
	e.Denominator = denominator
	return e
}

func (w *Workshop) giveBack(e *bound.Engine) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.idle = append(w.idle, e)
}

// Prover raises the bound of one problem, a slice of work at a time.
type Prover struct {
	*Workshop
	p    *spec.Problem
	seed spec.Seed
	// A large problem keeps its engine between slices, and a small one only the solution.
	engine   *bound.Engine
	root     *bound.State
	solution []bound.Share
	slices   int
	stalled  bool

	pockets   *pocketSet
	tree      *tree
	found     spec.Clustering
	foundCost int64
	// pocketed is the best proof that pockets have given.
	pocketed      spec.Step
	pocketedValue float64
}

// NewProver returns a prover that has proved nothing yet.
func (w *Workshop) NewProver(p *spec.Problem, seed spec.Seed) *Prover {
	return &Prover{Workshop: w, p: p, seed: seed}
}

// Slice is a share of work for a [Prover].
type Slice struct {
	Budget budget.Budget
	// Best is the cheapest clustering known, and Cost its cost. Without one, the
	// prover keeps to the relaxation.
	Best spec.Clustering
	Cost int64
	// Slack is how far below the cost the bound may stay.
	Slack float64
	// Room limits the size of the proof by cases, in integers.
	Room int
	// Start, on the first slice, may hold a packing of stars to begin with.
	Start []spec.Star
	// Improved, if set, is told of bounds on the way.
	Improved func(value float64)
}

// Advance spends a slice. It returns its work, and whether more of the same would be of no use.
// It stops early, without an error, when ctx ends.
func (pr *Prover) Advance(ctx context.Context, s Slice) (work int64, done bool, err error) {
	if s.Improved == nil {
		s.Improved = func(float64) {}
	}
	pr.slices++
	if ps := pr.pockets; ps != nil && ps.found != nil && ps.foundCost < s.Cost {
		pr.found, pr.foundCost = ps.found, ps.foundCost
	}
	if pr.found != nil && pr.foundCost < s.Cost {
		s.Best, s.Cost = pr.found, pr.foundCost
	}
	meter := s.Budget.Start()
	if !pr.stalled {
		if work, err = pr.relax(ctx, s); err != nil || !pr.stalled {
			return work, pr.Value() >= float64(s.Cost)-s.Slack, err
		}
	}
	if pr.Packing || s.Best == nil {
		// A stall is measured against the gap, so it does not outlast the slice.
		pr.stalled = false
		return work, true, nil
	}
	if deadline := s.Budget.Deadline; !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	more, done, err := pr.branch(ctx, s, meter.After(work))
	if err == nil && pr.CheckInvariants {
		err = pr.check()
	}
	return work + more, done, err
}

// keptEdges is the size from which an engine is worth keeping.
const keptEdges = 4096

// rootEngine returns an engine at the state of the last slice, and its work so far.
func (pr *Prover) rootEngine(ctx context.Context, start []spec.Star) (*bound.Engine, int64) {
	if pr.engine != nil {
		return pr.engine, pr.engine.Work()
	}
	e := pr.borrow(pr.Denominator)
	e.Load(pr.p, pr.seed.Derive(uint64(pr.slices)))
	if pr.root != nil {
		e.Resume(pr.root, pr.solution)
		return e, 0
	}
	if !pr.Packing && pr.p.Lambda() > 0 {
		e.Probe(ctx)
	}
	weight := 0.0
	for _, star := range start {
		weight += float64(float64(star.Weight) / float64(pr.Denominator) * float64(len(star.Leaves)-1))
	}
	if probed := e.Best().Value(); weight > probed {
		if probed > 0 {
			e.Load(pr.p, pr.seed)
		}
		e.Add(bound.RowsOf(start))
	}
	return e, 0
}

func (pr *Prover) relax(ctx context.Context, s Slice) (work int64, err error) {
	e, before := pr.rootEngine(ctx, s.Start)
	goal := bound.Goal{Budget: s.Budget, Target: float64(s.Cost) - s.Slack, Stall: bound.X.RootStall, Improved: func() { s.Improved(e.Best().Value()) }}
	if pr.Packing {
		goal.Stall = bound.X.PackStall
	}
	pr.stalled, err = e.Run(ctx, goal)
	if pr.root == nil || e.Best().Value() > pr.root.Value() {
		pr.root = e.Best()
	}
	work, pr.solution = e.Work()-before, nil
	if pr.p.Graph().Edges() >= keptEdges {
		pr.engine = e
		return work, err
	}
	if pr.root.Value() < goal.Target {
		pr.solution = e.Solution()
	}
	pr.giveBack(e)
	return work, err
}

// wholeVertices is the size up to which pockets are not worth cutting.
const wholeVertices = 128

func (pr *Prover) branch(ctx context.Context, s Slice, meter budget.Meter) (work int64, done bool, err error) {
	if pr.tree == nil && pr.p.Vertices() > wholeVertices {
		if pr.pockets == nil || pr.pockets.cost != s.Cost {
			pr.pockets = newPocketSet(pr, s)
		}
		var outgrown bool
		work, outgrown, err = pr.pockets.advance(ctx, s, meter)
		if done = pr.Value() >= float64(s.Cost)-s.Slack; done || !outgrown || err != nil || pr.pockets.found != nil {
			return work, done || pr.pockets.full, err
		}
		meter = meter.After(work)
	}
	if pr.tree == nil {
		e, _ := pr.rootEngine(ctx, nil)
		pr.tree = &tree{Workshop: pr.Workshop, p: pr.p, denominator: pr.Denominator, seed: pr.seed, cost: math.MaxInt64}
		pr.tree.plant(e)
		pr.engine, pr.pockets = nil, nil
		pr.giveBack(e)
	}
	pr.tree.offer(s.Best)
	more, done, err := pr.tree.grow(ctx, meter, s.Slack, s.Room, func() { s.Improved(pr.tree.value()) })
	return work + more, done, err
}

// Value is the bound that [Prover.Step] proves, before it is rounded up. It errs on
// the low side.
func (pr *Prover) Value() float64 {
	value := pr.pocketedValue
	if pr.root != nil {
		value = max(value, pr.root.Value())
	}
	if pr.tree != nil {
		value = max(value, pr.tree.value())
	}
	return value
}

// Step returns the proof. Its vertices belong to the prover.
func (pr *Prover) Step() spec.Step {
	switch value := pr.Value(); {
	case pr.root == nil:
		return spec.Step{}
	// Cases that round to no more than the rows do are not worth their size.
	case math.Ceil(value) <= math.Ceil(pr.root.Value()):
		return spec.Step{Rows: pr.root.Rows(pr.Denominator)}
	case value == pr.pocketedValue:
		return pr.pocketed
	}
	return pr.tree.step(pr.tree.root)
}

// Found returns the cheapest clustering that the cases have met, or nil.
func (pr *Prover) Found() spec.Clustering {
	switch {
	case pr.tree != nil:
		return pr.tree.best
	case pr.pockets != nil && pr.pockets.found != nil:
		return pr.pockets.found
	}
	return pr.found
}

// Solution returns the x of the relaxation.
func (pr *Prover) Solution() []bound.Share {
	switch {
	case pr.tree != nil:
		return pr.tree.leaves[0].solution
	case pr.engine != nil:
		return pr.engine.Solution()
	}
	return pr.solution
}

func (pr *Prover) check() error {
	proved, err := spec.CheckProof(pr.p, spec.Proof{Denominator: pr.Denominator, Step: pr.Step()})
	if err == nil && float64(proved) < math.Ceil(pr.Value()) {
		err = fmt.Errorf("the cases claim %v, and the checker finds %d", pr.Value(), proved)
	}
	if err != nil {
		return &invariant.Error{Claim: "the proof by cases (its leaves prove its bound)", Iteration: pr.slices, Err: err}
	}
	return nil
}

// DenominatorFor returns a denominator that is fine enough for the rounding of
// multipliers not to matter, and leaves the problems of pockets within spec.MaxWeight.
func DenominatorFor(p *spec.Problem) int64 {
	var listed, sizes, largest float64
	for arc := range int32(2 * p.Graph().Edges()) {
		listed += math.Abs(float64(p.Listed(arc)))
	}
	for v := range int32(p.Vertices()) {
		sizes, largest = sizes+float64(p.Size(v)), max(largest, float64(p.Size(v)))
	}
	total, denominator := max(listed, float64(p.Lambda())*largest*sizes), int64(1<<20)
	for denominator > 1 && total*float64(denominator) > spec.MaxWeight {
		denominator /= 2
	}
	return denominator
}
