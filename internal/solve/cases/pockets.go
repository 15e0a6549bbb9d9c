package cases

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/forest"
	"github.com/corrclust/corrclust/internal/solve/bound"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/spec"
)

// pocketSet closes the gap of a large problem where it lies. One tree over many
// distant faults would have the product of their leaves; pockets have the sum.
//
// The rows that lie wholly inside a pocket are released, and the others stay. What
// those leave of the weights inside it is a problem of its own, in units of
// 1/denominator. If that has a cheaper clustering than the best one's part, the
// rows around it hold too much back, and the pocket grows.
type pocketSet struct {
	*Prover
	best   spec.Clustering
	cost   int64
	rows   []spec.Row
	rowsAt [][]int32
	shares []bound.Share
	inside []bool
	all    []*pocket
	turn   int64
	// outgrown means that pockets are of no more use, and full that there is no room.
	outgrown, full bool
	// found is a cheaper clustering than best, if the pockets have led to one.
	found     spec.Clustering
	foundCost int64
}

type pocket struct {
	vertices []int32
	// rows are the positions of those inside it.
	rows []int32
	tree *tree
	// given is the cost of the best clustering's part, and released what the rows
	// inside proved.
	given    int64
	released float64
	done     bool
}

func (k *pocket) gain() float64 {
	if k.tree == nil {
		return 0
	}
	return k.tree.value() - k.released
}

func newPocketSet(pr *Prover, s Slice) *pocketSet {
	n := pr.p.Vertices()
	ps := &pocketSet{
		Prover: pr, best: s.Best, cost: s.Cost, foundCost: s.Cost, rows: pr.root.Rows(pr.Denominator),
		rowsAt: make([][]int32, n), inside: make([]bool, n), shares: pr.solution,
	}
	if pr.engine != nil {
		ps.shares = pr.engine.Solution()
	}
	for i, r := range ps.rows {
		for _, v := range r.Vertices {
			ps.rowsAt[v] = append(ps.rowsAt[v], int32(i))
		}
	}
	faults := ps.faults(s.Slack / 2)
	for _, v := range faults {
		ps.inside[v] = true
	}
	ps.widen(faults)
	ps.regroup()
	return ps
}

// eachPair visits the pairs of a row, with their coefficients.
func eachPair(r spec.Row, visit func(pair spec.Pair, coefficient int64)) {
	for i, u := range r.Vertices {
		if r.Side == 0 {
			if next := i + 1; next < len(r.Vertices) {
				visit(spec.NewPair(u, r.Vertices[next]), 1)
			} else {
				visit(spec.NewPair(u, r.Vertices[0]), -1)
			}
			continue
		}
		for j, v := range r.Vertices[:i] {
			if (i < r.Side) == (j < r.Side) {
				visit(spec.NewPair(u, v), -1)
			} else {
				visit(spec.NewPair(u, v), 1)
			}
		}
	}
}

// faults returns the vertices of the rows and pairs at which the best clustering
// pays more than the bound collects, but for small ones that sum to spare at most.
func (ps *pocketSet) faults(spare float64) (vertices []int32) {
	type fault struct {
		size     float64
		vertices []int32
	}
	var faults []fault
	denominator := float64(ps.Denominator)
	loads := map[spec.Pair]int64{}
	for pair := range ps.p.Graph().Pairs() {
		loads[pair] = 0
	}
	for _, r := range ps.rows {
		loose := int64(min(r.Side, len(r.Vertices)-r.Side))
		if r.Side == 0 {
			loose = int64(len(r.Vertices) - 2)
		}
		eachPair(r, func(pair spec.Pair, coefficient int64) {
			loads[pair] += coefficient * r.Multiplier
			if ps.best[pair.U] == ps.best[pair.V] {
				loose -= coefficient
			}
		})
		if loose > 0 {
			faults = append(faults, fault{float64(loose) * float64(r.Multiplier) / denominator, r.Vertices})
		}
	}
	for _, pair := range slices.Concat(ps.p.Together(), ps.p.Apart()) {
		delete(loads, pair)
	}
	for pair, load := range loads {
		size := float64(ps.p.Weight(pair.U, pair.V)) - float64(load)/denominator
		if ps.best[pair.U] == ps.best[pair.V] {
			size = -size
		}
		if size > 0 && !ps.p.SameSource(pair.U, pair.V) {
			faults = append(faults, fault{size, []int32{pair.U, pair.V}})
		}
	}
	slices.SortFunc(faults, func(a, b fault) int {
		return cmp.Or(cmp.Compare(a.size, b.size), slices.Compare(a.vertices, b.vertices))
	})
	for _, f := range faults {
		if spare -= f.size; spare < 0 {
			vertices = append(vertices, f.vertices...)
		}
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// widen takes in the rows at the given vertices, or their neighbours if that adds nothing.
func (ps *pocketSet) widen(vertices []int32) (added int) {
	take := func(others []int32) {
		for _, v := range others {
			if !ps.inside[v] {
				ps.inside[v], added = true, added+1
			}
		}
	}
	for _, v := range vertices {
		for _, i := range ps.rowsAt[v] {
			take(ps.rows[i].Vertices)
		}
	}
	if added <= len(vertices)/8 {
		for _, v := range vertices {
			take(ps.p.Graph().Neighbors(v))
		}
	}
	return added
}

// regroup makes pockets of the vertices that are inside, and keeps those that are as they were.
func (ps *pocketSet) regroup() {
	g, joined := ps.p.Graph(), forest.New(len(ps.inside))
	var released []int32
	for i, r := range ps.rows {
		if !slices.ContainsFunc(r.Vertices, func(v int32) bool { return !ps.inside[v] }) {
			released = append(released, int32(i))
			for _, v := range r.Vertices[1:] {
				joined.Unite(r.Vertices[0], v)
			}
		}
	}
	for pair := range g.Pairs() {
		if ps.inside[pair.U] && ps.inside[pair.V] {
			joined.Unite(pair.U, pair.V)
		}
	}
	label, byLabel, old := joined.Labels(), map[int32]*pocket{}, ps.all
	ps.all = nil
	for v, inside := range ps.inside {
		if inside {
			if label[v] == int32(v) {
				byLabel[label[v]] = &pocket{}
				ps.all = append(ps.all, byLabel[label[v]])
			}
			k := byLabel[label[v]]
			k.vertices = append(k.vertices, int32(v))
			ps.outgrown = ps.outgrown || 4*len(k.vertices) > 3*len(ps.inside)
		}
	}
	for _, i := range released {
		k := byLabel[label[ps.rows[i].Vertices[0]]]
		k.rows = append(k.rows, i)
	}
	for _, was := range old {
		if k := byLabel[label[was.vertices[0]]]; len(k.vertices) == len(was.vertices) {
			*k = *was
		}
	}
	ps.outgrown = ps.outgrown || len(ps.all) == 0
}

// advance returns its work, and whether the pockets are of no more use.
func (ps *pocketSet) advance(ctx context.Context, s Slice, meter budget.Meter) (work int64, outgrown bool, err error) {
	target := float64(s.Cost) - s.Slack
	for !ps.outgrown && !ps.full && ps.found == nil && ps.value() < target && meter.Used(work) < 1 && ctx.Err() == nil {
		open := slices.DeleteFunc(slices.Clone(ps.all), func(k *pocket) bool { return k.done })
		// The faults that were left out have half of the slack.
		slack := s.Slack * float64(ps.Denominator) / 2.5 / float64(len(ps.all))
		errs, works := make([]error, len(open)), make([]int64, len(open))
		// Turns are short at first, so that a pocket that must grow is soon noticed.
		ps.turn += ps.turn/2 + 1<<20
		share := meter.After(work).AtMost(len(open), ps.turn)
		ps.Pool.For(len(open), func(_, i int) { works[i], errs[i] = ps.work(ctx, open[i], share, slack, s.Room/len(ps.all)) })
		for _, w := range works {
			work += w
		}
		if err := errors.Join(errs...); err != nil {
			return work, false, err
		}
		if value := ps.value(); value > ps.pocketedValue {
			s.Improved(value)
			ps.pocketed, ps.pocketedValue = ps.step(), value
		}
		if ps.value() < target && ctx.Err() == nil {
			work += ps.widenLeaks(slack, s.Room/len(ps.all))
		}
	}
	return work, ps.outgrown, nil
}

// widenLeaks grows the pockets that have found a cheaper clustering.
func (ps *pocketSet) widenLeaks(slack float64, room int) (work int64) {
	added, allDone := 0, true
	for _, k := range ps.all {
		if k.tree != nil && float64(k.given-k.tree.cost) > slack {
			ps.splice(k)
			added += ps.widen(k.vertices)
		}
		allDone = allDone && k.done
	}
	if added == 0 {
		if allDone {
			ps.full = slices.ContainsFunc(ps.all, func(k *pocket) bool { return k.tree != nil && k.tree.size > room })
			ps.outgrown = !ps.full
		}
		return 1
	}
	ps.regroup()
	return 16 * int64(ps.p.Graph().Edges()+len(ps.rows))
}

// splice tries a pocket's clustering in the whole. The rest of each old cluster
// joins the new one that has most of its part inside.
func (ps *pocketSet) splice(k *pocket) {
	whole := ps.found
	if whole == nil {
		whole = ps.best
	}
	type overlap struct{ inner, outer int32 }
	sizes, outside := map[overlap]int{}, map[int32]int32{}
	for i, v := range k.vertices {
		sizes[overlap{k.tree.best[i], whole[v]}]++
	}
	for v, label := range whole {
		if _, has := slices.BinarySearch(k.vertices, int32(v)); !has {
			outside[label] = int32(v)
		}
	}
	joined := forest.New(len(whole))
	for v, label := range whole {
		if _, has := slices.BinarySearch(k.vertices, int32(v)); !has {
			joined.Unite(int32(v), outside[label])
		}
	}
	heir := map[int32]int{}
	for i, v := range k.vertices {
		joined.Unite(v, k.vertices[k.tree.best[i]])
		old, seen := heir[whole[v]]
		if !seen || sizes[overlap{k.tree.best[i], whole[v]}] > sizes[overlap{k.tree.best[old], whole[v]}] {
			heir[whole[v]] = i
		}
	}
	for label, i := range heir {
		if v, has := outside[label]; has {
			joined.Unite(v, k.vertices[i])
		}
	}
	spliced := joined.Labels()
	if cost, err := ps.p.Cost(spliced); err == nil && cost < ps.foundCost {
		ps.found, ps.foundCost = spliced, cost
	}
}

func (ps *pocketSet) work(ctx context.Context, k *pocket, meter budget.Meter, slack float64, room int) (work int64, err error) {
	if k.tree == nil {
		if work, err = ps.open(ctx, k, slack); err != nil || k.tree == nil {
			k.done = true
			return work, err
		}
	}
	more, done, err := k.tree.grow(ctx, meter.After(work), slack, room, func() {})
	k.done = done
	return work + more, err
}

// open plants the tree of a pocket, unless its weights are too large.
func (ps *pocketSet) open(ctx context.Context, k *pocket, slack float64) (work int64, err error) {
	local := func(v int32) (int32, bool) {
		i, found := slices.BinarySearch(k.vertices, v)
		return int32(i), found
	}
	p, err := ps.residual(k, local)
	if errors.Is(err, spec.ErrWeightsTooLarge) {
		return 1, nil
	} else if err != nil {
		return 0, err
	}
	t := &tree{Workshop: ps.Workshop, p: p, denominator: 1, seed: ps.seed.Derive(uint64(k.vertices[0])), cost: math.MaxInt64}
	given, first := make(spec.Clustering, len(k.vertices)), map[int32]int32{}
	for i, v := range slices.Backward(k.vertices) {
		first[ps.best[v]] = int32(i)
	}
	for i, v := range k.vertices {
		given[i] = first[ps.best[v]]
	}
	if t.offer(given); t.best == nil {
		return 1, nil
	}
	rows := make([]spec.Row, len(k.rows))
	for i, position := range k.rows {
		rows[i] = ps.rows[position]
		rows[i].Vertices = slices.Clone(rows[i].Vertices)
		for j, v := range rows[i].Vertices {
			rows[i].Vertices[j], _ = local(v)
		}
	}
	released, err := spec.CheckProof(p, spec.Proof{Denominator: 1, Step: spec.Step{Rows: rows}})
	if err != nil {
		return 0, err
	}
	var shares []bound.Share
	for _, share := range ps.shares {
		if !ps.inside[share.U] {
			continue
		}
		u, hasU := local(share.U)
		if v, hasV := local(share.V); hasU && hasV {
			shares = append(shares, bound.Share{Pair: spec.Pair{U: u, V: v}, X: share.X})
		}
	}
	e := ps.borrow(1)
	defer ps.giveBack(e)
	e.Load(p, t.seed)
	e.Resume(e.StateOf(rows), shares)
	k.given, k.released = t.cost, float64(released)
	_, err = e.Run(ctx, bound.Goal{Budget: budget.Budget{Work: 2000 * e.Work()}, Target: float64(t.cost) - slack, Stall: bound.X.RootStall})
	t.plant(e)
	k.tree = t
	return e.Work() + int64(len(ps.shares)), err
}

// residual returns the problem that the rows around a pocket leave inside it.
func (ps *pocketSet) residual(k *pocket, local func(int32) (int32, bool)) (*spec.Problem, error) {
	p, g := ps.p, ps.p.Graph()
	terms := spec.Terms{Vertices: len(k.vertices), Lambda: p.Lambda() * ps.Denominator}
	localPair := func(pair spec.Pair) (spec.Pair, bool) {
		u, hasU := local(pair.U)
		v, hasV := local(pair.V)
		return spec.Pair{U: u, V: v}, hasU && hasV
	}
	list := func(pair spec.Pair, weight int64) {
		if pair, has := localPair(pair); has {
			terms.Listed = append(terms.Listed, spec.WeightedPair{U: pair.U, V: pair.V, Weight: weight})
		}
	}
	var around []int32
	for _, u := range k.vertices {
		terms.Sizes, terms.Sources = append(terms.Sizes, p.Size(u)), append(terms.Sources, p.Source(u))
		for i, v := range g.Neighbors(u) {
			if v > u {
				list(spec.Pair{U: u, V: v}, p.Listed(g.FirstArc(u)+int32(i))*ps.Denominator)
			}
		}
		around = append(around, ps.rowsAt[u]...)
	}
	slices.Sort(around)
	for _, i := range slices.Compact(around) {
		if _, isInside := slices.BinarySearch(k.rows, i); !isInside {
			eachPair(ps.rows[i], func(pair spec.Pair, coefficient int64) {
				if ps.inside[pair.U] && ps.inside[pair.V] {
					list(pair, -coefficient*ps.rows[i].Multiplier)
				}
			})
		}
	}
	within := func(pairs []spec.Pair) (kept []spec.Pair) {
		for _, pair := range pairs {
			if pair, has := localPair(pair); has {
				kept = append(kept, pair)
			}
		}
		return kept
	}
	terms.Together, terms.Apart = within(p.Together()), within(p.Apart())
	return spec.NewProblem(terms)
}

func (ps *pocketSet) value() float64 {
	value := ps.root.Value()
	for _, k := range ps.all {
		value += max(k.gain(), 0) / float64(ps.Denominator)
	}
	return value
}

func (ps *pocketSet) step() (step spec.Step) {
	released := make([]bool, len(ps.rows))
	for _, k := range ps.all {
		if k.gain() > 0 {
			for _, i := range k.rows {
				released[i] = true
			}
			step.Parts = append(step.Parts, spec.Part{Vertices: k.vertices, Step: Renumber(k.tree.step(k.tree.root), k.vertices)})
		}
	}
	for i, r := range ps.rows {
		if !released[i] {
			step.Rows = append(step.Rows, r)
		}
	}
	return step
}

// Renumber returns a copy of a step, with original[v] for each vertex v.
func Renumber(step spec.Step, original []int32) (renumbered spec.Step) {
	size := 0
	for _, r := range step.Rows {
		size += len(r.Vertices)
	}
	store := make([]int32, 0, size)
	translate := func(vertices []int32) []int32 {
		first := len(store)
		for _, v := range vertices {
			store = append(store, original[v])
		}
		return slices.Clip(store[first:])
	}
	renumbered.Rows = slices.Clone(step.Rows)
	for i := range renumbered.Rows {
		renumbered.Rows[i].Vertices = translate(step.Rows[i].Vertices)
	}
	for _, part := range step.Parts {
		renumbered.Parts = append(renumbered.Parts, spec.Part{Vertices: translate(part.Vertices), Step: Renumber(part.Step, original)})
	}
	if c := step.Case; c != nil {
		renumbered.Case = &spec.Case{
			Pair: spec.NewPair(original[c.Pair.U], original[c.Pair.V]), Together: Renumber(c.Together, original), Apart: Renumber(c.Apart, original),
		}
	}
	return renumbered
}
