package parallel

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// A right solver never trips its checks, so these tests damage its state.
func TestInvariantModeNamesTheClaimThatDamageBreaks(t *testing.T) {
	advance := func(d *Descent) (err error) {
		for i := 0; i < 5 && err == nil; i++ {
			err = d.Advance(t.Context())
		}
		return err
	}
	for _, c := range []struct {
		claim  string
		damage func(d *Descent)
		run    func(d *Descent) error
	}{
		{"Lemma 1.7", func(d *Descent) { d.searcher.(*greedy).pending, d.searcher.(*greedy).colours = nil, nil }, advance},
		{"lengths follow congestion", func(d *Descent) { d.net.shards[0].flows[0].count++ }, advance},
		{"shorter than α", func(d *Descent) {
			for range 5 {
				d.scale.Raise()
			}
		}, advance},
		{"the primal is feasible", func(d *Descent) { d.primal.value, d.primal.alpha = 0, 100*d.primal.alpha }, advance},
		{"the dual is feasible", func(d *Descent) { d.dual.total, d.dual.weights[0][0] = 1<<62, 1<<31-1 }, advance},
		{"congestion is at most 1", func(d *Descent) {
			step := d.StepSize()
			for float64(d.net.edges[0].hits) < math.Log(7)/(step*step) {
				if _, err := d.Step(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
			for d.LogPotential() > math.Log(7)/step-step { // just short of the schedule's end
				d.potential /= 2
			}
		}, func(d *Descent) error {
			_, err := d.runSchedule(t.Context(), func() {})
			return err
		}},
	} {
		for _, check := range []bool{false, true} {
			d, err := NewDescent(testgraph.Cycle(7), DescentOptions{Step: 0.1, CheckInvariants: check})
			if err != nil || d.Advance(t.Context()) != nil {
				t.Fatalf("an undamaged run fails: %v, %v", err, d.err)
			}
			c.damage(d)
			err = c.run(d)
			fault, found := errors.AsType[*InvariantError](err)
			_, hasWitness := errors.AsType[*spec.Violation](err)
			if found != check || check && (!hasWitness || !strings.Contains(fault.Claim, c.claim) || fault.Iteration != d.iterations) {
				t.Errorf("damage to %q, checking %v: got %v", c.claim, check, err)
			}
		}
	}
}
