package mpc

import (
	"fmt"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// The checks read only the graph and the answer, never a solver's state.

// checkLabels confirms that every vertex is in a cluster.
func checkLabels(g *Graph, labels []label) error {
	var err error
	if len(labels) != len(g.ids) {
		err = fmt.Errorf("%d vertices have %d labels", len(g.ids), len(labels))
	}
	for _, l := range labels {
		if !g.has(int32(l / 2)) {
			err = fmt.Errorf("cluster label %d is out of range", l)
		}
	}
	return comm.Agree(g.comm, err)
}

func (g *Graph) has(v int32) bool { return v >= 0 && int64(v) < g.Vertices() }

// charge is one triangle's claim on one of its pairs.
type charge struct {
	pair
	weight  int64
	similar bool
}

// checkDual is [spec.CheckDual] for a dual whose flows are shared among the
// ranks: each pair's home confirms its sign and adds up its load.
func checkDual(g *Graph, y spec.Dual) error {
	var err error
	reject := func(rule string, witness ...int32) { err = &spec.Violation{Rule: rule, Witness: witness} }
	if y.Denominator <= 0 {
		reject("the denominator is not positive")
	}
	arcLoads, pairLoads := make([]int64, len(g.heads)), map[pair]int64{}
	comm.Send(g.comm, func(post func(int, charge)) {
		for _, f := range y.Flows {
			switch {
			case f.Weight <= 0:
				reject("the weight is not positive", f.U, f.Centre, f.V)
			case !g.has(f.U) || !g.has(f.Centre) || !g.has(f.V) || f.U == f.V:
				reject("not three vertices of the graph", f.U, f.Centre, f.V)
			default:
				for i, ends := range f.Pairs() {
					p := newPair(ends.U, ends.V)
					post(g.owner(p.home), charge{p, f.Weight, i < 2})
				}
			}
		}
	}, func(c charge) {
		arc, similar := g.findArc(c.home, c.away)
		var before int64
		if similar {
			before = arcLoads[arc]
			arcLoads[arc] += c.weight
		} else {
			before = pairLoads[c.pair]
			pairLoads[c.pair] += c.weight
		}
		if similar != c.similar {
			reject("a triangle is not open at a pair", c.home, c.away)
		} else if c.weight > y.Denominator-before {
			reject("the weights on a pair exceed the denominator", c.home, c.away)
		}
	})
	return comm.Agree(g.comm, err)
}
