package spec

import "testing"

// Graphs at the limits are too large to build in a test.
func TestSizeLimits(t *testing.T) {
	const vertices, pairs = 1_073_741_824, 1_073_741_823
	if err := checkSize(vertices, pairs); err != nil {
		t.Errorf("a graph at the limits is refused: %v", err)
	}
	if checkSize(vertices+1, 0) == nil || checkSize(0, pairs+1) == nil {
		t.Error("a graph past a limit is accepted")
	}
}
