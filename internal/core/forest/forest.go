// Package forest groups numbers: by union-find, and into lists by their labels.
package forest

// Forest holds disjoint sets, whose roots are their smallest members.
type Forest []int32

// New returns n sets of one member.
func New(n int) Forest {
	f := make(Forest, n)
	for v := range f {
		f[v] = int32(v)
	}
	return f
}

// Find returns the root of the set of v.
func (f Forest) Find(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// Unite merges the sets of u and v.
func (f Forest) Unite(u, v int32) {
	u, v = f.Find(u), f.Find(v)
	f[max(u, v)] = min(u, v)
}

// Labels ends the use of f, and returns the root of each member.
func (f Forest) Labels() []int32 {
	for v := range f {
		f[v] = f[f[v]]
	}
	return f
}
