package mpc

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/solve/pipeline"
	"github.com/corrclust/corrclust/spec"
)

// Options mean what they do in [pipeline.Options]. They must be the same on all
// ranks, but for Progress, which each rank calls with the same figures.
type Options struct {
	Effort    pipeline.Effort
	TimeLimit time.Duration
	Epsilon   float64
	Seed      uint64
	Progress  func(pipeline.Progress)
}

const (
	// The temperature falls geometrically from hot to cold.
	hot, cold = 0.55, 0.06
	// The efforts, in steps of moves.
	fastSteps, normalSteps = 40, 200
	// measureEvery is the number of steps between looks for a new best clustering.
	measureEvery = 16
)

// Solve returns this rank's share of a checked clustering and certificate, whose
// cost is at most (2.4+ε) times the bound. If ctx ends on any rank, all return
// the best result so far, marked as interrupted.
func Solve(ctx context.Context, g *Graph, options Options) (*Result, error) {
	options.Epsilon = cmp.Or(options.Epsilon, pipeline.DefaultEpsilon)
	s := &solver{Options: options, g: g, start: time.Now(), cost: math.MaxInt64, bound: -1}
	s.certify(ctx)
	if s.TimeLimit > 0 {
		s.anneal(ctx, math.MaxInt)
	}
	s.report(pipeline.StageCheck)
	result, err := newResult(g, s.labels, s.dual)
	if err != nil {
		return nil, fmt.Errorf("internal error: the result failed its check: %w", err)
	}
	result.Interrupted = s.interrupted
	return result, nil
}

// solver keeps the best clustering and the best dual so far.
type solver struct {
	Options
	g           *Graph
	start       time.Time
	draws       uint64 // seeds handed out
	interrupted bool

	labels      []label
	dual        spec.Dual
	cost, bound int64
}

// certify runs until the promised ratio holds. The first maximal set of triangles
// and the moves nearly always get there. Otherwise Algorithm 1 runs on, and is
// rounded at each α: its gap tends to 0, and a rounding costs at most 2.4 times
// the primal in expectation, so the loop ends with probability 1.
func (s *solver) certify(ctx context.Context) {
	d := newDescent(s.g, s.nextSeed())
	d.iterate(ctx)
	s.harvest(d)
	s.refine(ctx)
	refined := s.cost
	for !s.certified() && !s.stopped(ctx) {
		for raised := false; !raised && !s.stopped(ctx); {
			raised = d.iterate(ctx)
		}
		s.harvest(d)
	}
	if s.cost < refined {
		s.refine(ctx)
	}
}

func (s *solver) certified() bool {
	return float64(s.cost) <= (float64(spec.RatioNumerator)/spec.RatioDenominator+s.Epsilon)*float64(s.bound)
}

// stopped reports whether ctx has ended on any rank.
func (s *solver) stopped(ctx context.Context) bool {
	s.interrupted = comm.Any(s.g.comm, ctx.Err() != nil)
	return s.interrupted
}

// harvest offers the descent's dual and a rounding of its primal.
func (s *solver) harvest(d *descent) {
	s.interrupted = s.interrupted || d.cutShort
	dual := d.dual()
	if bound := lowerBound(s.g.comm, dual); bound > s.bound {
		s.dual, s.bound = dual, bound
	}
	s.offer(labelsOf(round(s.g, d.primal(), s.nextSeed())))
	s.report(pipeline.StagePaper)
}

func (s *solver) offer(labels []label) {
	if cost, _ := measure(s.g, labels); cost < s.cost {
		s.labels, s.cost = labels, cost
	}
}

func (s *solver) refine(ctx context.Context) {
	switch {
	case s.Effort == pipeline.Fast || s.TimeLimit > 0:
		s.anneal(ctx, fastSteps) // with a time limit, the rest follows the promise
	case s.Effort == pipeline.Normal:
		s.anneal(ctx, normalSteps)
	}
}

// anneal cools the best clustering over the given number of steps, or over the
// time that is left if that is less and the promise holds.
func (s *solver) anneal(ctx context.Context, steps int) {
	if s.Effort == pipeline.Paper || s.cost == s.bound {
		return
	}
	m, start := newMover(s.g, s.labels), time.Now()
	allowed := max(s.TimeLimit-start.Sub(s.start), 1)
	for step := 0; s.cost > s.bound; step++ {
		done := float64(step) / float64(steps)
		if s.TimeLimit > 0 && s.certified() {
			done = max(done, float64(time.Since(start)+1)/float64(allowed))
		}
		if done = s.agreeOnProgress(ctx, done); done >= 1 {
			break
		}
		m.step(hot*portable.Pow(cold/hot, done), s.nextSeed())
		if step%measureEvery == measureEvery-1 {
			s.offer(slices.Clone(m.labels))
			s.report(pipeline.StageRefine)
		}
	}
	s.offer(m.labels)
}

// agreeOnProgress returns the furthest that any rank thinks a schedule has got,
// since their clocks differ. An interruption takes it past the end.
func (s *solver) agreeOnProgress(ctx context.Context, done float64) float64 {
	if ctx.Err() != nil {
		done = math.Inf(1)
	}
	done = slices.Max(comm.Gather(s.g.comm, done))
	s.interrupted = math.IsInf(done, 1)
	return done
}

func (s *solver) nextSeed() spec.Seed {
	s.draws++
	return spec.Seed(s.Seed).Derive(s.draws)
}

func (s *solver) report(stage pipeline.Stage) {
	if s.Progress != nil {
		s.Progress(pipeline.Progress{Stage: stage, Cost: s.cost, LowerBound: s.bound, Elapsed: time.Since(s.start)})
	}
}
