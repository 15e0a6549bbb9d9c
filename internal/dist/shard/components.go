package shard

import (
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
)

// Components returns, per row, the smallest vertex that links connect it to. The
// links are any pairs, as their ends one after the other, and are overwritten.
//
// Each tree hooks on to its smallest neighbour, and pointer jumping flattens the
// result. Any two such steps at least halve the trees that have a neighbour.
func Components(r *Range, links []int32) []int32 {
	root := r.Identity()
	for {
		kept := links[:0]
		for i := 0; i < len(links); i += 2 {
			if links[i] != links[i+1] {
				kept = append(kept, links[i], links[i+1])
			}
		}
		if links = kept; !comm.Any(r.Comm, len(links) > 0) {
			return root
		}
		Combine(r, root, Least, func(post func(v, smaller int32)) {
			for i := 0; i < len(links); i += 2 {
				post(max(links[i], links[i+1]), min(links[i], links[i+1]))
			}
		})
		for changed := true; changed; {
			above := Lookup(r, root, root)
			root, changed = above, comm.Any(r.Comm, !slices.Equal(root, above))
		}
		links = Lookup(r, root, links)
	}
}
