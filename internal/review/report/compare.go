package report

// comparison is one field of two records.
type comparison struct {
	Name   string
	Values [2]marked
	Equal  bool
}

// marked is a value, with the stretch in which it differs from another.
type marked struct{ Before, Differing, After string }

// compare marks what lies between the common start and the common end. It marks
// nothing against a missing value, and everything if little is in common.
func compare(name, a, b string) comparison {
	c := comparison{Name: name, Values: [2]marked{{Before: a}, {Before: b}}, Equal: a == b}
	if a == b || a == "" || b == "" {
		return c
	}
	x, y := []rune(a), []rune(b)
	start, end, shorter := 0, 0, min(len(x), len(y))
	for start < shorter && x[start] == y[start] {
		start++
	}
	for start+end < shorter && x[len(x)-1-end] == y[len(y)-1-end] {
		end++
	}
	if 3*(start+end) < shorter {
		start, end = 0, 0
	}
	for i, value := range [2][]rune{x, y} {
		c.Values[i] = marked{string(value[:start]), string(value[start : len(value)-end]), string(value[len(value)-end:])}
	}
	return c
}
