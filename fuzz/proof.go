package fuzz

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// Alter returns a copy of proof with one change, made from the choices of below,
// which returns a number less than its argument. Most changes are valid, and
// have multipliers on the scale of the weights. A proof can be grown from an
// empty one by keeping those that do not lower its bound.
func Alter(p *spec.Problem, proof spec.Proof, below func(n int) int) spec.Proof {
	f := forger{p: p, denominator: max(proof.Denominator, 1), below: below}
	all := make([]int32, p.Vertices())
	for v := range all {
		all[v] = int32(v)
	}
	if below(40) == 39 {
		proof.Denominator = f.multiplier(all)
	} else {
		proof.Step = f.alterWithin(proof.Step, all)
	}
	return proof
}

type forger struct {
	p           *spec.Problem
	denominator int64
	below       func(n int) int
}

// alterWithin copies only the path to the step that it changes.
func (f forger) alterWithin(s spec.Step, scope []int32) spec.Step {
	switch {
	case f.below(4) == 0:
		return f.alter(s, scope)
	case len(s.Parts) > 0:
		s.Parts = slices.Clone(s.Parts)
		part := &s.Parts[f.below(len(s.Parts))]
		part.Step = f.alterWithin(part.Step, part.Vertices)
	case s.Case != nil:
		copied := *s.Case
		branch := []*spec.Step{&copied.Together, &copied.Apart}[f.below(2)]
		*branch, s.Case = f.alterWithin(*branch, scope), &copied
	default:
		return f.alter(s, scope)
	}
	return s
}

func (f forger) alter(s spec.Step, scope []int32) spec.Step {
	s.Rows, s.Parts = slices.Clone(s.Rows), slices.Clone(s.Parts)
	switch kind := f.below(16); {
	case kind < 4 && len(s.Rows) > 0:
		row := &s.Rows[f.below(len(s.Rows))]
		*row = f.alterRow(*row, scope)
	case kind == 4 && len(s.Rows) > 0:
		i := f.below(len(s.Rows))
		s.Rows = slices.Delete(s.Rows, i, i+1)
	case kind == 5 || kind == 6: // a new part, which may overlap the others or stand beside a case
		unused := slices.Clone(scope)
		for _, part := range s.Parts[:len(s.Parts)-min(len(s.Parts), f.below(6)/5)] {
			unused = slices.DeleteFunc(unused, func(v int32) bool { return slices.Contains(part.Vertices, v) })
		}
		vertices := f.vertices(unused, 3+f.below(3))
		s.Parts = append(s.Parts, spec.Part{Vertices: vertices, Step: f.oneRow(vertices)})
	case kind == 7: // the step, or what follows its rows, moves into a part
		kept := f.below(2) * len(s.Rows)
		inner := spec.Step{Rows: s.Rows[kept:], Parts: s.Parts, Case: s.Case}
		return spec.Step{Rows: s.Rows[:kept], Parts: []spec.Part{{Vertices: f.vertices(scope, len(scope)), Step: inner}}}
	case kind == 8 || kind == 9: // or into both steps of a case
		kept := f.below(2) * len(s.Rows)
		inner, pair := spec.Step{Rows: s.Rows[kept:], Parts: s.Parts, Case: s.Case}, append(f.vertices(scope, 2), 0, 0)
		return spec.Step{Rows: s.Rows[:kept], Case: &spec.Case{Pair: spec.Pair{U: pair[0], V: pair[1]}, Together: inner, Apart: inner}}
	case kind == 10 && s.Case != nil: // one step of a case stands for both
		s.Case = &spec.Case{Pair: s.Case.Pair, Together: s.Case.Apart, Apart: []spec.Step{s.Case.Apart, s.Case.Together}[f.below(2)]}
	default:
		s.Rows = append(s.Rows, f.oneRow(scope).Rows...)
	}
	return s
}

// oneRow mostly looks for a row whose coefficients have the signs of the weights,
// and gives it a share of the least of them, since only such a row gains at once.
func (f forger) oneRow(scope []int32) spec.Step {
	for tries := f.below(4) * 10; ; tries-- {
		row := spec.Row{Vertices: f.vertices(scope, []int{3, 3, 3, 3, 4, 4, 5, 2, len(scope)}[f.below(9)])}
		row.Multiplier, row.Side = f.multiplier(row.Vertices), f.below(2)*f.below(max(len(row.Vertices), 1))
		if tries == 0 {
			return spec.Step{Rows: []spec.Row{row}}
		}
		if least := f.leastAgreement(row); least > 0 {
			row.Multiplier = f.shareOf(least)
			return spec.Step{Rows: []spec.Row{row}}
		}
	}
}

// leastAgreement is the least coefficient × weight among the pairs of a row.
func (f forger) leastAgreement(row spec.Row) int64 {
	if len(row.Vertices) < 3 || !f.distinct(row.Vertices) {
		return 0
	}
	least := int64(math.MaxInt64)
	coefficients, _ := literal.Inequality(row)
	for pair, a := range coefficients {
		least = min(least, a*f.p.Weight(pair.U, pair.V))
	}
	return least
}

// distinct reports whether these are different vertices of the problem.
func (f forger) distinct(vertices []int32) bool {
	for i, v := range vertices {
		if !f.p.Graph().Has(v) || slices.Contains(vertices[:i], v) {
			return false
		}
	}
	return true
}

func (f forger) alterRow(row spec.Row, scope []int32) spec.Row {
	switch f.below(6) {
	case 0:
		row.Side = f.below(len(row.Vertices)+2) - 1
	case 1:
		row.Vertices = slices.Concat(row.Vertices, f.vertices(scope, 1))
	case 2:
		row.Multiplier *= 2
	case 3:
		row.Multiplier += int64(f.below(3)) - 1
	default:
		row.Multiplier = f.multiplier(row.Vertices)
	}
	return row
}

// vertices draws from scope, as far as it goes. Now and then one is any number.
func (f forger) vertices(scope []int32, count int) []int32 {
	drawn := slices.Clone(scope)
	count = min(count, len(drawn))
	for i := range count {
		j := i + f.below(len(drawn)-i)
		drawn[i], drawn[j] = drawn[j], drawn[i]
	}
	if count > 0 && f.below(16) == 15 {
		drawn[f.below(count)] = int32(f.below(f.p.Vertices()+2)) - 1
	}
	return drawn[:count:count]
}

// multiplier is mostly a share of the weight of two of the vertices.
func (f forger) multiplier(vertices []int32) int64 {
	pair := f.vertices(vertices, 2)
	if len(pair) < 2 || !f.distinct(pair) || f.below(8) == 7 {
		return []int64{1, 1, 2, 3, f.denominator, math.MaxInt64, 0, -1, math.MinInt64}[f.below(9)]
	}
	return f.shareOf(f.p.Weight(pair[0], pair[1]))
}

// shareOf is the multiplier for all of a weight's size, or half, or a quarter.
func (f forger) shareOf(weight int64) int64 {
	size := min(max(weight, -weight, 1), math.MaxInt64/f.denominator)
	return max(size*f.denominator>>max(f.below(5)-2, 0), 1)
}
