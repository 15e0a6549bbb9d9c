// Package stars raises the lower bound by packing stars.
//
// [Pack] anneals a packing in which every star has weight 1. It is cheap, and
// finds the large stars around hubs. [Relax] then lets the smaller stars take
// fractional weights, which is what closes the gap on dense graphs.
//
// Weights are over lpmath.Denominator. Both functions start from a valid
// packing, which they leave unchanged, and never return a worse one. They stop
// early, without an error, when their context ends.
package stars

import (
	"fmt"

	"github.com/corrclust/corrclust/internal/core/invariant"
	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/spec"
)

// Options configure [Pack] and [Relax]. Only Pool and Budget are required.
type Options struct {
	Pool *pool.Pool
	// Budget counts leaves and prices read. A unit takes about two nanoseconds.
	Budget budget.Budget
	Seed   spec.Seed
	// Cost, if set, returns the cost of a known clustering. Relax stops once
	// it has proved that one optimal.
	Cost func() int64
	// CheckInvariants runs the certificate checker as the search goes.
	CheckInvariants bool
	// Offer, if set, now and then receives a better packing from Relax, to read.
	Offer func([]spec.Star)
}

// Weight returns the bound that stars prove, times lpmath.Denominator.
func Weight(stars []spec.Star) (weight int64) {
	for _, s := range stars {
		weight += s.Weight * int64(len(s.Leaves)-1)
	}
	return weight
}

// check confirms that stars are a valid packing of the weight that a search claims.
func check(g *spec.Graph, stars []spec.Star, weight int64, iteration int) error {
	_, err := spec.CheckCertificate(g, spec.Certificate{Denominator: lpmath.Denominator, Stars: stars})
	if recount := Weight(stars); err == nil && recount != weight {
		err = fmt.Errorf("the moves add up to weight %d, and a recount gives %d", weight, recount)
	}
	if err != nil {
		return &invariant.Error{Claim: "star packing (the stars are a valid certificate)", Iteration: iteration, Err: err}
	}
	return nil
}
