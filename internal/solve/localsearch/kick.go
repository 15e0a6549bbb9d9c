package localsearch

// kicker is the scratch space of a kick.
type kicker struct {
	group, queue []int32
	// journal lists the moves of the kick, each with the label that was left.
	journal []step
}

type step struct{ node, from int32 }

// kick moves a whole group at once, lets the nodes around it settle, and takes
// it all back if the cost rose. That crosses barriers too high for annealing:
// half a clique gains nothing until the other half follows.
func (r *region) kick() {
	r.work += nodeWork
	u := int32(r.random.Below(len(r.nodes)))
	arcs := r.arcsOf(u)
	if len(arcs) == 0 {
		return
	}
	v := arcs[r.random.Below(len(arcs))].head
	if r.label[u] == r.label[v] {
		return
	}
	var target int32
	if r.random.Below(4) == 0 {
		target = r.groupToMerge(u, v)
	} else {
		target = r.groupAround(u, v)
	}

	before := r.saved
	r.journal = r.journal[:0]
	for _, w := range r.group {
		r.nodes[w].queued = true
	}
	for _, w := range r.group {
		r.saved += r.savingOf(w, target)
		target = r.shift(w, target)
	}
	// The group settles last, or it would only walk back.
	r.settle()
	r.queue = append(r.queue, r.group...)
	r.settle()
	if r.saved < before {
		r.undo()
		r.saved = before
	}
}

// groupToMerge takes u, with its neighbours in its cluster, to the cluster of v.
func (r *region) groupToMerge(u, v int32) (target int32) {
	r.group = append(r.group[:0], u)
	for _, a := range r.arcsOf(u) {
		if r.label[a.head] == r.label[u] {
			r.group = append(r.group, a.head)
		}
	}
	return r.label[v]
}

// groupAround makes a cluster of u, v and their common neighbours.
func (r *region) groupAround(u, v int32) (target int32) {
	r.group, target = append(r.group[:0], u, v), alone
	if r.clusters[r.label[u]].size == r.nodes[u].size {
		r.group, target = append(r.group[:0], v), r.label[u] // there may be no unused label
	}
	for _, a := range r.arcsOf(u) {
		r.nodes[a.head].near = true
	}
	for _, a := range r.arcsOf(v) {
		if r.nodes[a.head].near {
			r.group = append(r.group, a.head)
		}
	}
	for _, a := range r.arcsOf(u) {
		r.nodes[a.head].near = false
	}
	r.work += int64(len(r.arcsOf(u)) + len(r.arcsOf(v)))
	return target
}

// savingOf returns what moving v to another cluster would save.
func (r *region) savingOf(v, target int32) int64 {
	own, size := r.label[v], int64(r.nodes[v].size)
	saving := size * (int64(r.clusters[own].size) - size)
	if target != alone {
		saving -= size * int64(r.clusters[target].size)
	}
	for _, a := range r.arcsOf(v) {
		switch r.label[a.head] {
		case own:
			saving -= 2 * int64(a.edges)
		case target:
			saving += 2 * int64(a.edges)
		}
	}
	return saving
}

// shift moves v, and queues the neighbours whose margin that may have used up.
func (r *region) shift(v, target int32) int32 {
	from := r.label[v]
	r.journal = append(r.journal, step{v, from})
	target = r.move(v, target)
	for _, a := range r.arcsOf(v) {
		n, label := &r.nodes[a.head], r.label[a.head]
		if label == target || n.queued {
			continue
		}
		n.margin -= a.edges
		if label == from {
			n.margin -= a.edges
		}
		if n.margin < 0 {
			n.queued = true
			r.queue = append(r.queue, a.head)
		}
	}
	r.work += 2 * int64(len(r.arcsOf(v)))
	return target
}

// settle makes improving moves until the queue is empty.
func (r *region) settle() {
	for next := 0; next < len(r.queue); {
		v := r.queue[next] // moves add to the queue
		next++
		r.nodes[v].queued = false
		if target, saving := r.weigh(v, 0); saving > 0 {
			r.saved += saving
			r.shift(v, target)
		}
	}
	r.queue = r.queue[:0]
}

// undo relies on unused being a stack: in reverse order, each emptied cluster
// is on top just when it is needed again.
func (r *region) undo() {
	for i := len(r.journal) - 1; i >= 0; i-- {
		s := r.journal[i]
		if r.clusters[s.from].size == 0 {
			s.from = alone
		}
		r.move(s.node, s.from)
	}
}
