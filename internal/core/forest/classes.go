package forest

// Classes lists the members of each class, in increasing order, from its First on.
type Classes struct{ First, Members []int32 }

// ClassesOf groups the positions of label by its values, which are below count.
func ClassesOf(label []int32, count int) Classes {
	// Counting two places ahead lets filling leave each start in place.
	c := Classes{make([]int32, count+2), make([]int32, len(label))}
	for _, own := range label {
		c.First[own+2]++
	}
	for i := range count {
		c.First[i+2] += c.First[i+1]
	}
	for v, own := range label {
		c.Members[c.First[own+1]] = int32(v)
		c.First[own+1]++
	}
	return c
}

// Of returns the members of a class.
func (c Classes) Of(label int32) []int32 { return c.Members[c.First[label]:c.First[label+1]] }
