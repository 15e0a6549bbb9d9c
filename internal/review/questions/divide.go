package questions

import (
	"math"
	"math/bits"
	"slices"
)

// Part is some members of a cluster: bit i stands for its record i, in increasing order.
type Part uint64

// mostDivided is the size of the largest cluster that a Part can describe.
const mostDivided = 64

// Size counts the records.
func (p Part) Size() int { return bits.OnesCount64(uint64(p)) }

// Has reports whether the part holds the cluster's record i.
func (p Part) Has(i int) bool { return p>>i&1 == 1 }

// askForDivision finds two entities that were fused, whose records each hold too
// tightly to their own to leave alone.
func (f *Finder) askForDivision(list *shortlist, cluster []int32) {
	if len(cluster) < 4 || len(cluster) > mostDivided {
		return
	}
	part, change := f.cheapestDivision(cluster)
	if part == 0 || list.isTooDear(change) {
		return
	}
	weakest, strongest := link{strength: math.Inf(1)}, link{strength: math.Inf(-1)}
	for i, from := range cluster {
		for j, to := range cluster {
			if _, compared := slices.BinarySearch(f.compared.Neighbors(from), to); !compared || !part.Has(i) || part.Has(j) {
				continue
			}
			l := f.linkOf(from, to)
			if l.strength < weakest.strength {
				weakest = l
			}
			if l.strength > strongest.strength {
				strongest = l
			}
		}
	}
	l := strongest
	if weakest.strength < 0 {
		l = weakest
	}
	if l.from != l.to {
		list.add(Question{Record: l.from, Other: l.to, Move: Divide, Target: l.from, Part: part, Change: change, support: l.strength})
	}
}

// cheapestDivision merges the records by average linkage, and returns the part met on
// the way that is cheapest to cut off, of those that leave two groups on each side.
func (f *Finder) cheapestDivision(cluster []int32) (best Part, change int64) {
	var parts [mostDivided]Part
	var groups, node [mostDivided]int
	count := 0
	for i, v := range cluster {
		if leader, _ := slices.BinarySearch(cluster, f.Group(v)[0]); leader == i {
			node[i], groups[count] = count, 1
			count++
		} else {
			node[i] = node[leader]
		}
		parts[node[i]] |= 1 << i
	}
	// The sums fit, since the clustering's cost does.
	between := &f.between
	for a := range count {
		clear(between[a][:count])
	}
	for i, u := range cluster {
		for j, v := range cluster[:i] {
			if a, b := node[i], node[j]; a != b {
				between[a][b] += f.in.Problem.Weight(u, v)
				between[b][a] = between[a][b]
			}
		}
	}

	for all := count; count > 2; count-- {
		keep, drop, closest := 0, 0, math.Inf(-1)
		for b := range count {
			for a := range b {
				if mean := float64(between[a][b]) / float64(parts[a].Size()*parts[b].Size()); mean > closest {
					keep, drop, closest = a, b, mean
				}
			}
		}
		parts[keep], groups[keep] = parts[keep]|parts[drop], groups[keep]+groups[drop]
		var cut int64
		for other := range count {
			if other != keep && other != drop {
				between[keep][other] += between[drop][other]
				between[other][keep] = between[keep][other]
				cut += between[keep][other]
			}
		}
		if groups[keep] <= all-2 && (best == 0 || cut < change) {
			best, change = parts[keep], cut
		}
		last := count - 1
		parts[drop], groups[drop] = parts[last], groups[last]
		for other := range last {
			between[drop][other], between[other][drop] = between[last][other], between[last][other]
		}
	}
	return best, change
}
