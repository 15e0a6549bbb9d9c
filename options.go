package corrclust

import (
	"math"
	"time"

	"github.com/corrclust/corrclust/internal/solve/pipeline"
)

// Effort is a budget of work, not of time: the same graph, effort and seed give
// the same result on any number of workers.
type Effort int

// The efforts.
const (
	// EffortNormal follows the paper's algorithm with local search and star packing.
	EffortNormal Effort = iota
	// EffortFast does the same with less work.
	EffortFast
	// EffortPaper is the paper's algorithm alone.
	EffortPaper
)

// Triangles is a way to choose the maximal sets of triangles of the paper's
// Algorithm 1.
type Triangles int

// The ways to choose triangles.
const (
	// TrianglesGreedy is the faster.
	TrianglesGreedy Triangles = iota
	// TrianglesDoubling is the paper's Algorithm 5.
	TrianglesDoubling
)

// Options configure [Cluster]. The zero value is the default.
type Options struct {
	Effort Effort
	// TimeLimit, if positive, replaces the budget of work: the search goes on for
	// this long, unless it proves its result optimal. The promised ratio is
	// reached even if that takes longer; a context's deadline does not wait.
	TimeLimit time.Duration
	// Epsilon sets the promise, cost ≤ (2.4 + Epsilon) × lower bound.
	// The default is 0.1.
	Epsilon float64
	Seed    uint64
	// Workers is the number of cores to search with, by default all. Building
	// graphs and the final check take up to 8, as far as GOMAXPROCS allows.
	Workers   int
	Triangles Triangles
	// CheckInvariants confirms the paper's claims at every step, which is slow.
	// A failure is a [*parallel.InvariantError].
	CheckInvariants bool
	// Progress, if set, is told of better results, one call at a time. The search
	// waits for it.
	Progress func(Progress)
}

// Progress is the best result so far, before the final check.
type Progress struct {
	// Stage says, for people to read, what is running.
	Stage            string
	Cost, LowerBound int64
	Elapsed          time.Duration
}

// forPipeline validates the options.
func (o Options) forPipeline() (pipeline.Options, error) {
	efforts := map[Effort]pipeline.Effort{EffortNormal: pipeline.Normal, EffortFast: pipeline.Fast, EffortPaper: pipeline.Paper}
	effort, knownEffort := efforts[o.Effort]
	switch {
	case !knownEffort:
		return pipeline.Options{}, &OptionError{"Effort", "must be one of the Effort constants"}
	case o.Triangles != TrianglesGreedy && o.Triangles != TrianglesDoubling:
		return pipeline.Options{}, &OptionError{"Triangles", "must be one of the Triangles constants"}
	case o.TimeLimit < 0:
		return pipeline.Options{}, &OptionError{"TimeLimit", "must not be negative"}
	case !(o.Epsilon >= 0) || math.IsInf(o.Epsilon, 0):
		return pipeline.Options{}, &OptionError{"Epsilon", "must be finite and not negative"}
	case o.Workers < 0:
		return pipeline.Options{}, &OptionError{"Workers", "must not be negative"}
	}
	options := pipeline.Options{
		Effort: effort, TimeLimit: o.TimeLimit, Epsilon: o.Epsilon, Seed: o.Seed, Workers: o.Workers,
		Algorithm5: o.Triangles == TrianglesDoubling, CheckInvariants: o.CheckInvariants,
	}
	if o.Progress != nil {
		options.Progress = func(p pipeline.Progress) { o.Progress(Progress{string(p.Stage), p.Cost, p.LowerBound, p.Elapsed}) }
	}
	return options, nil
}
