package spec

import "slices"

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
// keeps the sum of all loads, which bounds what a step's rows give, below 2^99.
type ledger struct {
	p           *Problem
	denominator int64
	// levels counts the steps whose rows are in force.
	levels int32
	// rowsAt lists each vertex's rows, the outermost first.
	rowsAt [][]membership
	// fixedAt lists each vertex's fixed pairs with later vertices.
	fixedAt map[int32][]fixedPair
	clerks  [mostWorkers]*clerk
}

type membership struct {
	row             *Row
	position, level int32
}

type fixedPair struct {
	partner int32
	state   fixing
}

func newLedger(p *Problem, denominator int64) *ledger {
	l := &ledger{p: p, denominator: denominator, rowsAt: make([][]membership, p.Vertices()), fixedAt: map[int32][]fixedPair{}}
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

// enter puts the rows of a step in force.
func (l *ledger) enter(rows []Row) {
	l.levels++
	for i := range rows {
		for position, v := range rows[i].Vertices {
			l.rowsAt[v] = append(l.rowsAt[v], membership{&rows[i], int32(position), l.levels})
		}
	}
}

// leave undoes the last enter. touched lists the vertices of its rows.
func (l *ledger) leave(touched []int32) {
	for _, v := range touched {
		rows := l.rowsAt[v]
		for len(rows) > 0 && rows[len(rows)-1].level == l.levels {
			rows = rows[:len(rows)-1]
		}
		l.rowsAt[v] = rows
	}
	l.levels--
}

// workAt is the work of a visit to u, with the rows that are in force.
func (l *ledger) workAt(u int32) int64 {
	work := int64(l.p.graph.Degree(u) + len(l.fixedAt[u]))
	for _, m := range l.rowsAt[u] {
		plus, minus := m.row.partners(int(m.position))
		work += int64(len(plus) + len(minus))
	}
	return work
}

// collect sums most(residual) − most(residual − load) over the pairs that the
// last rows to enter load. touched lists those rows' vertices.
func (l *ledger) collect(touched []int32) (sum wide) {
	var gains [mostWorkers]*wide
	_ = firstFault(len(touched), func(worker int) func(int) error { // only to share the work
		c := l.clerk(worker)
		c.gain, gains[worker] = wide{}, &c.gain
		return func(i int) error {
			c.warm(touched, i)
			c.visit(touched[i], l.levels)
			for _, pair := range c.entries {
				c.gain = c.gain.plus(pair.state.most(pair.residual)).minus(pair.state.most(pair.residual.minus(pair.load)))
			}
			c.clear()
			return nil
		}
	})
	for _, gain := range gains {
		if gain != nil {
			sum = sum.plus(*gain)
		}
	}
	return sum
}

// residual returns what the rows in force leave of a pair's weight, and its state.
func (l *ledger) residual(pair Pair) (wide, fixing) {
	c := l.clerk(0)
	defer c.clear()
	c.open(pair.V)
	c.visit(pair.U, l.levels+1)
	return c.entries[0].residual, c.entries[0].state
}

// clerk works out the pairs of one vertex at a time, for one worker.
type clerk struct {
	*ledger
	*sheet[pairAccount]
	gain   wide
	warmth int32
}

type pairAccount struct {
	state fixing
	// residual is denominator × weight, less the loads of the outer rows.
	residual wide
	load     wide
}

func (l *ledger) clerk(worker int) *clerk {
	if l.clerks[worker] == nil {
		l.clerks[worker] = &clerk{ledger: l, sheet: newSheet[pairAccount]()}
	}
	return l.clerks[worker]
}

// visit adds to the sheet the pairs of u with later vertices that the rows of a
// level load, and then works out the residual and the state of every pair on it.
func (c *clerk) visit(u, level int32) {
	for _, m := range slices.Backward(c.rowsAt[u]) {
		plus, minus := m.row.partners(int(m.position))
		if m.level == level {
			c.addLoad(u, plus, widen(m.row.Multiplier))
			c.addLoad(u, minus, widen(-m.row.Multiplier))
		} else {
			c.takeOff(plus, widen(m.row.Multiplier))
			c.takeOff(minus, widen(-m.row.Multiplier))
		}
	}
	later := after(c.p.graph.Neighbors(u), u)
	for i, v := range later {
		if pair := c.find(v); pair != nil {
			arc := c.p.graph.FirstArc(u+1) - int32(len(later)-i)
			pair.residual = pair.residual.plus(product(c.denominator, c.p.Listed(arc)))
		}
	}
	for i, v := range c.partners {
		pair := &c.entries[i]
		pair.residual = pair.residual.minus(product(c.denominator, c.p.Repulsion(u, v)))
		if c.p.SameSource(u, v) {
			pair.state = fixedApart
		}
	}
	for _, f := range c.fixedAt[u] {
		if pair := c.find(f.partner); pair != nil {
			pair.state = f.state
		}
	}
}

func (c *clerk) addLoad(u int32, partners []int32, load wide) {
	for _, v := range partners {
		if v > u {
			pair := c.open(v)
			pair.load = pair.load.plus(load)
		}
	}
}

func (c *clerk) takeOff(partners []int32, load wide) {
	for _, v := range partners {
		if pair := c.find(v); pair != nil {
			pair.residual = pair.residual.minus(load)
		}
	}
}

// warm is as [packing.warm].
func (c *clerk) warm(touched []int32, i int) {
	if i%warmBatch == 0 {
		for _, u := range touched[i:min(i+warmBatch, len(touched))] {
			for _, m := range c.rowsAt[u] {
				c.warmth += m.row.Vertices[m.position]
			}
		}
	}
}
