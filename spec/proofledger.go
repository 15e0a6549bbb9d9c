package spec

import (
	"slices"
	"sync"
)

// fixing says which values of x a pair may take.
type fixing uint8

const (
	free fixing = iota
	fixedTogether
	fixedApart
)

// most returns the largest value of weight × x.
func (f fixing) most(weight wide) wide {
	if f == fixedApart || f == free && weight.negative() {
		return wide{}
	}
	return weight
}

// ledger holds the rows and the fixed pairs that are in force at a step of a
// proof. It keeps nothing per pair: the pairs of one vertex are worked out when
// they are needed.
//
// Nothing overflows. Denominator × weight is below 2^125, and the limit on work
// keeps the sum of all loads, which bounds each step's value, below 2^99.
type ledger struct {
	p           *Problem
	denominator int64
	rows        []*Row
	// rowsAt lists each vertex's rows, the outermost first.
	rowsAt [][]membership
	// fixedAt lists each vertex's fixed pairs with later vertices.
	fixedAt map[int32][]fixedPair
	count   []int
	sheets  sync.Pool
}

type membership struct{ row, position int }

type fixedPair struct {
	partner int32
	state   fixing
}

func newLedger(p *Problem, denominator int64) *ledger {
	l := &ledger{
		p: p, denominator: denominator, fixedAt: map[int32][]fixedPair{},
		rowsAt: make([][]membership, p.Vertices()), count: make([]int, p.Vertices()),
	}
	l.sheets.New = func() any { return &sheet{slot: make([]int32, p.Vertices())} }
	for _, pair := range p.together {
		l.fix(pair, fixedTogether)
	}
	for _, pair := range p.apart {
		l.fix(pair, fixedApart)
	}
	return l
}

func (l *ledger) fix(pair Pair, state fixing) {
	l.fixedAt[pair.U] = append(l.fixedAt[pair.U], fixedPair{pair.V, state})
}

// unfix undoes the last fix.
func (l *ledger) unfix(pair Pair) { l.fixedAt[pair.U] = l.fixedAt[pair.U][:len(l.fixedAt[pair.U])-1] }

// enter puts rows in force, and returns how many were before.
func (l *ledger) enter(rows []Row, touched []int32) (outer int) {
	for i := range rows {
		for _, v := range rows[i].Vertices {
			l.count[v]++
		}
	}
	for _, v := range touched {
		l.rowsAt[v], l.count[v] = slices.Grow(l.rowsAt[v], l.count[v]), 0
	}
	outer = len(l.rows)
	for i := range rows {
		for position, v := range rows[i].Vertices {
			l.rowsAt[v] = append(l.rowsAt[v], membership{outer + i, position})
		}
		l.rows = append(l.rows, &rows[i])
	}
	return outer
}

// leave undoes the last enter.
func (l *ledger) leave(rows []Row) {
	l.rows = l.rows[:len(l.rows)-len(rows)]
	for i := range rows {
		for _, v := range rows[i].Vertices {
			l.rowsAt[v] = l.rowsAt[v][:len(l.rowsAt[v])-1]
		}
	}
}

// workAt is the work of filling a sheet for u.
func (l *ledger) workAt(u int32) int64 {
	work := int64(l.p.graph.Degree(u) + len(l.fixedAt[u]))
	for _, m := range l.rowsAt[u] {
		plus, minus := l.rows[m.row].partners(m.position)
		work += int64(len(plus) + len(minus))
	}
	return work
}

// sheet lists pairs of one vertex with later ones.
type sheet struct {
	// slot has, for each vertex, its place in pairs plus one.
	slot  []int32
	pairs []sheetPair
}

type sheetPair struct {
	partner int32
	state   fixing
	// residual is denominator × weight, less the loads of the outer rows.
	residual wide
	load     wide
}

func (s *sheet) open(v int32) *sheetPair {
	if s.slot[v] == 0 {
		s.pairs = append(s.pairs, sheetPair{partner: v})
		s.slot[v] = int32(len(s.pairs))
	}
	return &s.pairs[s.slot[v]-1]
}

func (s *sheet) clear() {
	for i := range s.pairs {
		s.slot[s.pairs[i].partner] = 0
	}
	s.pairs = s.pairs[:0]
}

// fill adds to s the pairs of u that the rows from outer on load, and then works
// out the residual and the state of every pair on s.
func (l *ledger) fill(s *sheet, u int32, outer int) {
	for _, m := range slices.Backward(l.rowsAt[u]) {
		r := l.rows[m.row]
		charge := func(partners []int32, load wide) {
			for _, v := range partners {
				if v > u && m.row >= outer {
					pair := s.open(v)
					pair.load = pair.load.plus(load)
				} else if s.slot[v] > 0 {
					pair := s.open(v)
					pair.residual = pair.residual.minus(load)
				}
			}
		}
		plus, minus := r.partners(m.position)
		charge(plus, widen(r.Multiplier))
		charge(minus, widen(-r.Multiplier))
	}
	for i, v := range l.p.graph.Neighbors(u) {
		if s.slot[v] > 0 {
			pair := s.open(v)
			pair.residual = pair.residual.plus(product(l.denominator, l.p.Listed(l.p.graph.FirstArc(u)+int32(i))))
		}
	}
	for i := range s.pairs {
		pair := &s.pairs[i]
		pair.residual = pair.residual.minus(product(l.denominator, l.p.Repulsion(u, pair.partner)))
		if l.p.SameSource(u, pair.partner) {
			pair.state = fixedApart
		}
	}
	for _, f := range l.fixedAt[u] {
		if s.slot[f.partner] > 0 {
			s.open(f.partner).state = f.state
		}
	}
}

// collect sums most(residual) − most(residual − load) over the pairs that the
// rows from outer on load. touched lists those rows' vertices.
func (l *ledger) collect(touched []int32, outer int) (sum wide) {
	gains := make([]wide, len(touched))
	_ = firstFault(len(touched), func() func(int) error { // only to share the work
		return func(i int) error {
			s := l.sheets.Get().(*sheet)
			l.fill(s, touched[i], outer)
			for _, pair := range s.pairs {
				gains[i] = gains[i].plus(pair.state.most(pair.residual)).minus(pair.state.most(pair.residual.minus(pair.load)))
			}
			s.clear()
			l.sheets.Put(s)
			return nil
		}
	})
	for _, gain := range gains {
		sum = sum.plus(gain)
	}
	return sum
}

// residual returns what the rows in force leave of a pair's weight, and its state.
func (l *ledger) residual(pair Pair) (wide, fixing) {
	s := l.sheets.Get().(*sheet)
	s.open(pair.V)
	l.fill(s, pair.U, len(l.rows))
	found := s.pairs[0]
	s.clear()
	l.sheets.Put(s)
	return found.residual, found.state
}
