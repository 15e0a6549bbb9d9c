package main

// equivalence excuses the mutant that gives a file this line: on every input it gives
// the verdicts and figures of the right code, if perhaps at another speed.
type equivalence struct{ file, line, reason string }

func excuse(c change) string {
	for _, e := range equivalents {
		if e.file == c.file && e.line == c.line() {
			return e.reason
		}
	}
	return ""
}

var equivalents = []equivalence{
	{"spec/certificate.go", "if len(members) >= searchCost*len(p.pairs.partners) {", "walking and searching find the same pairs"},
	{"spec/clustering.go", "if int(v) <= u && c[v] == label {", "a graph has no loops"},
	{"spec/clustering.go", "if int(v) >= u && c[v] == label {", "each edge is counted at its other end"},
	{"spec/concurrent.go", "if task > len(faults) {", "the task after the last has no indices"},
	{"spec/graph.go", "if g.Degree(u) <= g.Degree(v) {", "an edge is in the lists of both its ends"},
	{"spec/graph.go", "if g.Degree(u) >= g.Degree(v) {", "an edge is in the lists of both its ends"},
	{"spec/graph.go", "if u <= v && !yield(Pair{u, v}) {", "a graph has no loops"},
	{"spec/sparse.go", "if g.Degree(u) == n+1 {", "without the shortcut, the scan finds no dissimilar pair either"},
	{"hardness/reduction.go", "if math.IsNaN(failure) || failure < 0 || failure >= 1 {", "0 has been replaced by the default"},
	{"hardness/reduction.go", "if t := found[0]; !sample.IsOpen(t) || lengths.Of(t) > lengthLimit {", "an open triangle has length 3 or 7"},
}
