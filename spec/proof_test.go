package spec_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

func cycle(y int64, vertices ...int32) spec.Row { return spec.Row{Multiplier: y, Vertices: vertices} }

func sides(y int64, side int, vertices ...int32) spec.Row {
	return spec.Row{Multiplier: y, Side: side, Vertices: vertices}
}

func rows(rows ...spec.Row) spec.Step { return spec.Step{Rows: rows} }

func part(s spec.Step, vertices ...int32) spec.Part { return spec.Part{Vertices: vertices, Step: s} }

func parts(parts ...spec.Part) spec.Step { return spec.Step{Parts: parts} }

func cases(u, v int32, together, apart spec.Step) spec.Step {
	return spec.Step{Case: &spec.Case{Pair: spec.Pair{U: u, V: v}, Together: together, Apart: apart}}
}

func under(row spec.Row, s spec.Step) spec.Step {
	s.Rows = append([]spec.Row{row}, s.Rows...)
	return s
}

func proof(denominator int64, s spec.Step) spec.Proof {
	return spec.Proof{Denominator: denominator, Step: s}
}

var nothing spec.Step

// pairs and weighted take the numbers of one pair after another.
func pairs(ends ...int32) (list []spec.Pair) {
	for pair := range slices.Chunk(ends, 2) {
		list = append(list, spec.Pair{U: pair[0], V: pair[1]})
	}
	return list
}

func weighted(numbers ...int64) (list []spec.WeightedPair) {
	for pair := range slices.Chunk(numbers, 3) {
		list = append(list, spec.WeightedPair{U: int32(pair[0]), V: int32(pair[1]), Weight: pair[2]})
	}
	return list
}

func wantBound(t *testing.T, p *spec.Problem, proof spec.Proof, want int64) {
	t.Helper()
	if got, err := spec.CheckProof(p, proof); got != want || err != nil {
		t.Errorf("got %d, %v; want %d", got, err, want)
	}
	if got, err := literal.ProofBound(p, proof); got != want || err != nil {
		t.Errorf("the literal checker gives %d, %v; want %d", got, err, want)
	}
}

// twoPaths has the open triangles 0-1-2 and 3-4-5. Its constraints cost nothing.
var twoPaths = testgraph.Problem(spec.Terms{
	Vertices: 10, Lambda: 1, Listed: weighted(0, 1, 2, 1, 2, 2, 3, 4, 2, 4, 5, 2, 6, 7, 2),
	Together: pairs(6, 7), Apart: pairs(7, 8), Sources: []int32{-1, -1, -1, -1, -1, -1, -1, -1, 0, 0},
})

func TestProofTwins(t *testing.T) {
	left, right := rows(cycle(1, 0, 1, 2)), rows(cycle(1, 3, 4, 5))
	both := parts(part(left, 0, 1, 2), part(right, 3, 4, 5))
	on := func(u, v int32) spec.Step { return cases(u, v, left, left) }
	for name, tc := range map[string]struct {
		good  spec.Step
		bound int64
		bad   spec.Step
		want  spec.Violation
	}{
		"zero multiplier":     {left, 1, rows(cycle(0, 0, 1, 2)), rejection("multiplier is not positive", 1)},
		"negative multiplier": {left, 1, under(cycle(1, 0, 1, 2), rows(cycle(-1, 0, 1, 2))), rejection("multiplier is not positive", 2)},
		"short cycle":         {left, 1, rows(cycle(1, 0, 1)), rejection("three vertices", 1)},
		"empty side":          {rows(sides(1, 2, 0, 2, 1)), 1, rows(sides(1, 3, 0, 2, 1)), rejection("each side", 1)},
		"negative side":       {rows(sides(1, 1, 0, 1)), 0, rows(sides(1, -1, 0, 1)), rejection("each side", 1)},
		"unknown vertex":      {left, 1, rows(cycle(1, 0, 1, 10)), rejection("no such vertex", 1, 10)},
		"negative vertex":     {left, 1, rows(cycle(1, -1, 1, 2)), rejection("no such vertex", 1, -1)},
		"repeated vertex":     {left, 1, rows(cycle(1, 0, 1, 0, 2)), rejection("repeated", 1, 0)},
		"on both sides":       {rows(sides(1, 1, 1, 0, 2)), 1, rows(sides(1, 1, 1, 0, 1)), rejection("repeated", 1, 1)},

		"row outside its part":   {both, 2, parts(part(left, 0, 1, 2), part(left, 3, 4, 5)), rejection("outside its part", 2, 0)},
		"parts that overlap":     {both, 2, parts(part(left, 0, 1, 2), part(left, 0, 1, 2)), rejection("in two parts", 0, 0)},
		"vertex twice in a part": {both, 2, parts(part(left, 0, 1, 2, 1)), rejection("in two parts", 0, 1)},
		"unknown part":           {both, 2, parts(part(nothing, 10)), rejection("no such vertex", 0, 10)},
		"empty part":             {parts(part(nothing, 0)), 0, parts(part(nothing)), rejection("needs a vertex", 0)},
		"part outside its part": {
			parts(part(both, 0, 1, 2, 3, 4, 5)), 2,
			parts(part(both, 0, 1, 2, 3, 4)), rejection("outside its part", 0, 5),
		},
		"overlap after an inner part": {
			parts(part(parts(part(left, 0, 1, 2)), 0, 1, 2), part(right, 3, 4, 5)), 2,
			parts(part(parts(part(left, 0, 1, 2)), 0, 1, 2), part(left, 0, 1, 2)), rejection("in two parts", 0, 0),
		},
		"parts beside a case": {cases(0, 3, both, both), 2, spec.Step{Parts: both.Parts, Case: on(0, 3).Case}, rejection("both parts and a case", 0)},

		"case on one vertex":    {on(3, 4), 1, on(3, 3), rejection("two vertices", 0, 3)},
		"unknown case":          {on(9, 3), 1, on(10, 3), rejection("no such vertex", 0, 10)},
		"case outside its part": {parts(part(on(0, 3), 0, 1, 2, 3)), 1, parts(part(on(0, 3), 0, 1, 2)), rejection("outside its part", 0, 3)},
		"case on a must-link":   {on(6, 9), 1, on(7, 6), rejection("fixed already", 0, 6, 7)},
		"case on a cannot-link": {on(6, 8), 1, on(7, 8), rejection("fixed already", 0, 7, 8)}, // 6 and 8 are only implied
		"case on one source":    {on(7, 9), 1, on(8, 9), rejection("fixed already", 0, 8, 9)},
		"case inside itself": {
			cases(0, 3, on(0, 4), on(0, 4)), 1,
			cases(0, 3, on(0, 4), on(3, 0)), rejection("fixed already", 0, 0, 3),
		},
		"fault in the first step": {on(0, 3), 1, cases(0, 3, rows(cycle(1, 0, 1)), left), rejection("three vertices", 1)},
	} {
		t.Run(name, func(t *testing.T) {
			wantBound(t, twoPaths, proof(1, tc.good), tc.bound)
			_, rejected := spec.CheckProof(twoPaths, proof(1, tc.bad))
			wantTwins(t, nil, rejected, tc.want)
			if _, rejected = literal.ProofBound(twoPaths, proof(1, tc.bad)); blamedRow(rejected) != 0 {
				t.Errorf("the literal checker gives %v for the twin", rejected)
			}
		})
	}
	for _, check := range []func(*spec.Problem, spec.Proof) (int64, error){spec.CheckProof, literal.ProofBound} {
		for _, denominator := range []int64{0, -1} {
			_, rejected := check(twoPaths, proof(denominator, left))
			wantTwins(t, nil, rejected, rejection("denominator is not positive", 0))
		}
	}
}

func TestPartsAreRoundedOnlyWhileTheWeightsAreWhole(t *testing.T) {
	thirds := parts(part(rows(cycle(1, 0, 1, 2)), 0, 1, 2), part(rows(cycle(1, 3, 4, 5)), 3, 4, 5))
	all, idle := []int32{0, 1, 2, 3, 4, 5, 6}, sides(1, 1, 0, 1)
	for name, tc := range map[string]struct {
		step  spec.Step
		bound int64
	}{
		"no rows":               {thirds, 2},
		"inside a case":         {cases(0, 3, thirds, thirds), 2},
		"after another's rows":  {cases(0, 3, rows(cycle(3, 0, 1, 2)), thirds), 2},
		"under rows":            {under(idle, thirds), 1},
		"under distant rows":    {under(idle, parts(part(thirds, all...))), 1},
		"under rows and a case": {under(idle, cases(0, 6, thirds, thirds)), 1},
		// Rounding would add 1 to the 2/3 of the first row, and prove 2 with one triangle.
		"a shared triangle": {under(cycle(2, 0, 1, 2), parts(thirds.Parts[0])), 1},
		// 1 + ⌈−1/3⌉, and 1 + ⌈−4/3⌉.
		"slightly negative": {parts(thirds.Parts[0], part(rows(sides(1, 1, 3, 5)), 3, 5)), 1},
		"negative":          {parts(thirds.Parts[0], part(rows(sides(4, 1, 3, 5)), 3, 5)), 0},
		"negative in all":   {rows(sides(40, 1, 3, 5)), 0},
	} {
		t.Run(name, func(t *testing.T) { wantBound(t, twoPaths, proof(3, tc.step), tc.bound) })
	}
}

// Each constraint counts once, and only against its pair's weight.
func TestConstraintsAloneProveWhatTheyOverrule(t *testing.T) {
	p := testgraph.Problem(spec.Terms{
		Vertices: 8, Lambda: 1, Listed: weighted(0, 1, 50, 2, 3, 11, 4, 5, 101, 4, 6, 1001, 5, 6, -7),
		Together: pairs(0, 1, 0, 7, 7, 0), Apart: pairs(2, 3, 4, 5, 2, 4), Sources: []int32{-1, -1, -1, -1, 3, 3, 3, -1},
	})
	wantBound(t, p, proof(7, nothing), 1+10+100+1000)
}

func TestProofsAtTheLimitsDoNotOverflow(t *testing.T) {
	const most, half = math.MaxInt64, spec.MaxWeight / 2
	// The optimum splits a listed pair.
	triangle := testgraph.Problem(spec.Terms{Vertices: 3, Listed: weighted(0, 1, half, 1, 2, half), Apart: pairs(0, 2)})
	wantBound(t, triangle, proof(4, rows(cycle(4*half, 0, 1, 2))), half)
	wantBound(t, triangle, proof(most, rows(slices.Repeat([]spec.Row{cycle(most, 0, 1, 2)}, 5)...)), 5)
	wantBound(t, triangle, proof(1, rows(slices.Repeat([]spec.Row{cycle(most, 0, 1, 2)}, 4)...)), 0)

	// The denominator makes this residual nearly 2^124, or its negative.
	for _, sign := range []int64{1, -1} {
		p := testgraph.Problem(spec.Terms{Vertices: 4, Listed: weighted(0, 1, sign*(spec.MaxWeight-9), 2, 3, 9), Apart: pairs(2, 3)})
		wantBound(t, p, proof(most, cases(0, 1, nothing, nothing)), 9)
		wantBound(t, p, proof(most, under(sides(most, 1, 0, 1), cases(0, 1, nothing, nothing))), 9+min(sign, 0))
	}
}

// The figures follow the section on limits in docs/certificate.md.
func TestProofWorkIsCountedAsDocumented(t *testing.T) {
	for name, tc := range map[string]struct {
		step spec.Step
		work int64
	}{
		"a step":            {nothing, 1},
		"a cycle":           {rows(cycle(1, 0, 1, 2, 3)), 1 + (1 + 2 + 1 + 1) + (2 + 3 + 3 + 2)},
		"two sides":         {rows(sides(1, 1, 0, 1, 2), sides(1, 1, 0, 1)), 1 + (1 + 2 + 1) + 3*3 + 2*2},
		"fixed pairs":       {rows(sides(1, 2, 6, 7, 8, 9)), 1 + (1 + 1) + (1 + 1) + 4*4},
		"a part":            {parts(part(nothing, 0, 1, 2)), 1 + 3 + 1},
		"a case":            {cases(2, 1, nothing, nothing), 1 + 2 + 2},
		"a case under rows": {under(cycle(1, 0, 1, 2), under(cycle(1, 1, 0, 2), cases(1, 2, nothing, nothing))), 1 + (1 + 2 + 1) + 2*7 + (2 + 3 + 2) + 2},
		"outer rows":        {under(sides(1, 1, 8, 9), parts(part(rows(sides(1, 1, 9, 8)), 8, 9))), 1 + 2*2 + 2 + 1 + 2*2*2},
	} {
		for limit := range tc.work + 1 {
			if _, err := spec.CheckProofWithin(twoPaths, proof(1, tc.step), limit); errors.Is(err, spec.ErrProofTooLarge) != (limit < tc.work) {
				t.Errorf("%s, which is %d of work, gives %v within %d", name, tc.work, err, limit)
			}
		}
	}
}

func TestAHugeRowIsDeclinedAtOnce(t *testing.T) {
	vertices := make([]int32, 185_364) // the least whose square is past 2^35
	for v := range vertices {
		vertices[v] = int32(v)
	}
	p := testgraph.Problem(spec.Terms{Vertices: len(vertices)})
	if _, err := spec.CheckProof(p, proof(1, rows(sides(1, 1, vertices...)))); !errors.Is(err, spec.ErrProofTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestProofDepthIsLimited(t *testing.T) {
	p := testgraph.Problem(spec.Terms{Vertices: 4098})
	for name, wrap := range map[string]func(s spec.Step, level int32) spec.Step{
		"parts":    func(s spec.Step, _ int32) spec.Step { return parts(part(s, 0)) },
		"together": func(s spec.Step, level int32) spec.Step { return cases(level, level+1, s, nothing) },
		"apart":    func(s spec.Step, level int32) spec.Step { return cases(level, level+1, nothing, s) },
	} {
		deep := nothing
		for level := range int32(4096) {
			deep = wrap(deep, level)
		}
		_, within := spec.CheckProof(p, proof(1, deep))
		if _, past := spec.CheckProof(p, proof(1, wrap(deep, 4096))); within != nil || !errors.Is(past, spec.ErrProofTooLarge) {
			t.Errorf("%s: 4,096 levels give %v, and one more gives %v", name, within, past)
		}
	}
}

// In memory, 100 cases can stand for 2^100 steps, on vertices that are no work to visit.
func TestStepsThatShareMemoryAreStopped(t *testing.T) {
	shared := nothing
	for v := range int32(100) {
		shared = cases(v, v+1, shared, shared)
	}
	if _, err := spec.CheckProofWithin(testgraph.Problem(spec.Terms{Vertices: 101}), proof(1, shared), 1000); !errors.Is(err, spec.ErrProofTooLarge) {
		t.Errorf("got %v", err)
	}
}

// There are enough vertices and parts for the cores to share them.
func TestALargeProofIsSummedWhole(t *testing.T) {
	const paths = 1500
	terms, inRows, inParts := spec.Terms{Vertices: 3 * paths, Lambda: 3}, nothing, nothing
	for i := range int64(paths) {
		terms.Listed = append(terms.Listed, weighted(i, i+paths, 6, i+paths, i+2*paths, 6)...)
		row := cycle(5, int32(i), int32(i+paths), int32(i+2*paths))
		inRows.Rows, inParts.Parts = append(inRows.Rows, row), append(inParts.Parts, part(rows(row), row.Vertices...))
	}
	for want, s := range map[int64]spec.Step{paths * 5 / 2: inRows, paths * 3: inParts} {
		if got, err := spec.CheckProof(testgraph.Problem(terms), proof(2, s)); got != want || err != nil {
			t.Errorf("got %d, %v; want %d", got, err, want)
		}
	}
}
