package literal

import (
	"maps"
	"math/big"
	"slices"

	"github.com/corrclust/corrclust/spec"
)

type state int

const (
	free state = iota
	together
	apart
)

// most is m(p, r), for a pair in this state.
func (s state) most(r *big.Int) *big.Int {
	if s == together || s == free && r.Sign() > 0 {
		return r
	}
	return big.NewInt(0)
}

// setting is what a step starts from. A step changes only its own copy.
type setting struct {
	denominator *big.Int
	scope       []int32
	states      map[spec.Pair]state
	residuals   map[spec.Pair]*big.Int
	rowsInForce int
}

// ProofBound returns the lower bound that a certificate of version 2 proves for
// p, or a [*spec.Violation] without a Row. It has no limits on work or depth.
func ProofBound(p *spec.Problem, proof spec.Proof) (int64, error) {
	if proof.Denominator <= 0 {
		return 0, &spec.Violation{Rule: "the denominator is not positive"}
	}
	s := setting{denominator: big.NewInt(proof.Denominator), states: states(p), residuals: map[spec.Pair]*big.Int{}}
	for v := range int32(p.Vertices()) {
		s.scope = append(s.scope, v)
	}
	start := big.NewInt(0)
	for pair, w := range weights(p) {
		start = plus(start, minus(free.most(w), s.states[pair].most(w)))
		s.residuals[pair] = times(s.denominator, w)
	}
	value, err := s.value(proof.Step)
	if err != nil {
		return 0, err
	}
	return free.most(plus(start, ceiling(value, s.denominator))).Int64(), nil
}

// value is the sum of what a step's rows, parts and case give.
func (s setting) value(step spec.Step) (*big.Int, error) {
	if step.Case != nil && len(step.Parts) > 0 {
		return nil, &spec.Violation{Rule: "a step has both parts and a case"}
	}
	value, load := big.NewInt(0), map[spec.Pair]*big.Int{}
	for pair := range s.residuals {
		load[pair] = big.NewInt(0)
	}
	for _, row := range step.Rows {
		if err := s.checkRow(row); err != nil {
			return nil, err
		}
		y := big.NewInt(row.Multiplier)
		a, b := Inequality(row)
		for pair := range a {
			load[pair] = plus(load[pair], times(y, big.NewInt(a[pair])))
		}
		value = minus(value, times(y, big.NewInt(b)))
	}
	left := map[spec.Pair]*big.Int{}
	for pair, r := range s.residuals {
		left[pair] = minus(r, load[pair])
		value = plus(value, minus(s.states[pair].most(r), s.states[pair].most(left[pair])))
	}
	s.residuals, s.rowsInForce = left, s.rowsInForce+len(step.Rows)

	rest, err := s.partsValue(step.Parts)
	if step.Case != nil {
		rest, err = s.caseValue(*step.Case)
	}
	if err != nil {
		return nil, err
	}
	return plus(value, rest), nil
}

func (s setting) partsValue(parts []spec.Part) (*big.Int, error) {
	sum := big.NewInt(0)
	var all []int32
	for _, part := range parts {
		all = append(all, part.Vertices...)
		if err := s.checkVertices(all); err != nil { // rules 1, 2 and 3
			return nil, err
		}
		if len(part.Vertices) == 0 {
			return nil, &spec.Violation{Rule: "a part needs a vertex"}
		}
		inner := s
		inner.scope = part.Vertices
		value, err := inner.value(part.Step)
		if err != nil {
			return nil, err
		}
		if s.rowsInForce == 0 {
			value = times(s.denominator, ceiling(value, s.denominator))
		}
		sum = plus(sum, value)
	}
	return sum, nil
}

func (s setting) caseValue(c spec.Case) (*big.Int, error) {
	if err := s.checkVertices([]int32{c.Pair.U, c.Pair.V}); err != nil {
		return nil, err
	}
	pair := spec.NewPair(c.Pair.U, c.Pair.V)
	if s.states[pair] != free { // rule 4
		return nil, &spec.Violation{Rule: "the pair of a case is fixed already", Witness: []int32{pair.U, pair.V}}
	}
	var sums []*big.Int
	for _, branch := range []struct {
		state state
		step  spec.Step
	}{{together, c.Together}, {apart, c.Apart}} {
		inner := s
		inner.states = maps.Clone(s.states)
		inner.states[pair] = branch.state
		value, err := inner.value(branch.step)
		if err != nil {
			return nil, err
		}
		r := s.residuals[pair]
		sums = append(sums, plus(minus(free.most(r), branch.state.most(r)), value))
	}
	return slices.MinFunc(sums, (*big.Int).Cmp), nil
}

func (s setting) checkRow(row spec.Row) error {
	isCycle, hasTwoSides := row.Side == 0 && len(row.Vertices) >= 3, 0 < row.Side && row.Side < len(row.Vertices)
	if row.Multiplier <= 0 || !isCycle && !hasTwoSides {
		return &spec.Violation{Rule: "a row is malformed"}
	}
	return s.checkVertices(row.Vertices)
}

func (s setting) checkVertices(vertices []int32) error {
	for i, v := range vertices {
		if slices.Contains(vertices[:i], v) { // rule 1
			return &spec.Violation{Rule: "a vertex is repeated", Witness: []int32{v}}
		}
		if !slices.Contains(s.scope, v) { // rule 2
			return &spec.Violation{Rule: "a vertex is outside the scope", Witness: []int32{v}}
		}
	}
	return nil
}

// Inequality returns a and b of Σ a(p) · x(p) ≤ b, for a valid row.
func Inequality(row spec.Row) (a map[spec.Pair]int64, b int64) {
	v, k := row.Vertices, len(row.Vertices)
	a = map[spec.Pair]int64{}
	if row.Side == 0 {
		for i := range k - 1 {
			a[spec.NewPair(v[i], v[i+1])] = 1
		}
		a[spec.NewPair(v[0], v[k-1])] = -1
		return a, int64(k - 2)
	}
	for j := range k {
		for i := range j {
			if i < row.Side && j >= row.Side {
				a[spec.NewPair(v[i], v[j])] = 1
			} else {
				a[spec.NewPair(v[i], v[j])] = -1
			}
		}
	}
	return a, int64(min(row.Side, k-row.Side))
}

func plus(a, b *big.Int) *big.Int  { return new(big.Int).Add(a, b) }
func minus(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// ceiling returns ⌈a / b⌉, for b > 0.
func ceiling(a, b *big.Int) *big.Int {
	floor, remainder := new(big.Int).DivMod(a, b, new(big.Int))
	return plus(floor, big.NewInt(int64(remainder.Sign())))
}
