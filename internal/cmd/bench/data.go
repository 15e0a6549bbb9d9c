package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

// input is a public file with its published figures.
type input struct {
	problem
	name  string
	known map[string]float64
}

func (b *bench) wanted(name string) bool { return b.only == nil || b.only.MatchString(name) }

func title(file string) string {
	name, _, _ := strings.Cut(file, ".")
	return name
}

// public lists a folder of the public data, to be read with the flags.
func (b *bench) public(folder, flags string) (inputs []input) {
	instances, err := shareddata.List(filepath.Join(shareddata.Root(), folder))
	if err != nil {
		b.fail(fmt.Errorf("%w; set CORRCLUST_DATA to the folder of public graphs", err))
	}
	for _, in := range instances {
		if b.wanted(in.Name) {
			inputs = append(inputs, input{problem{path: in.Path, flags: flags}, title(in.Name), in.Known})
		}
	}
	return inputs
}

// hardFigures stands in for a known.csv: the folder's README gives this one figure.
var hardFigures = map[string]map[string]float64{"heur184": {"kapoce_10s_cost": 323_329}}

// largeAndHard adds the folder that has no known.csv.
func (b *bench) largeAndHard() []input {
	inputs := b.public("large", "")
	paths, _ := filepath.Glob(filepath.Join(shareddata.Root(), "hard", "*.gr*")) // the pattern is well formed
	for _, path := range paths {
		if name := title(filepath.Base(path)); b.wanted(name) {
			inputs = append(inputs, input{problem{path: path}, name, hardFigures[name]})
		}
	}
	return inputs
}

// large returns some of the large graphs.
func (b *bench) large(names ...string) []input {
	return slices.DeleteFunc(b.public("large", ""), func(in input) bool { return !slices.Contains(names, in.name) })
}

// costColumns are the columns of known.csv that hold the cost of some clustering.
var costColumns = []string{"optimum", "best_cost", "nifty_cost", "scc_cost"}

// knownSlack covers the rounding of published costs to four decimals.
const knownSlack = 1e-4

// solveKnown also fails if the bound contradicts a published cost.
func (b *bench) solveKnown(in input, flags string) measurement {
	m := b.solve(in.problem, flags)
	for _, column := range costColumns {
		if cost, ok := in.known[column]; ok && m.LowerBound > cost*(1+1e-8)+knownSlack {
			b.fail(fmt.Errorf("%s: the bound %v exceeds %s, %v", in.name, m.LowerBound, column, cost))
		}
	}
	return m
}

// byFolder groups inputs by the first part of their names, in order.
func byFolder(inputs []input) (groups [][]input) {
	for i, in := range inputs {
		if i == 0 || in.folder() != inputs[i-1].folder() {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], in)
	}
	return groups
}

func (in input) folder() string {
	folder, _, _ := strings.Cut(in.name, "/")
	return folder
}

// hasOptimum reports whether the optimal cost is published.
func (in input) hasOptimum() bool {
	_, ok := in.known["optimum"]
	return ok || in.known["proved_optimal"] == 1
}

// best returns the lowest published cost.
func (in input) best() float64 {
	var costs span
	for _, column := range costColumns {
		if cost, ok := in.known[column]; ok {
			costs.add(cost)
		}
	}
	return costs.least
}

// tally sums up runs on inputs with published costs.
type tally struct {
	files, optima, found, beaten, proved int
	// above is the cost over the best known, less 1.
	above, ratios, seconds span
}

func (b *bench) tallyOf(inputs []input, flags string) (t tally) {
	for _, in := range inputs {
		m := b.solveKnown(in, flags)
		t.files++
		t.optima += count(in.hasOptimum())
		t.found += count(m.Cost <= in.best()+knownSlack)
		t.beaten += count(m.Cost < in.best()-knownSlack)
		t.proved += count(m.Optimal)
		if above := m.Cost - in.best(); above > knownSlack {
			t.above.add(above / in.best())
		} else {
			t.above.add(0)
		}
		t.ratios.add(m.ratio())
		t.seconds.add(m.seconds)
	}
	return t
}

func withOptimum(inputs []input, published bool) []input {
	return slices.DeleteFunc(slices.Clone(inputs), func(in input) bool { return in.hasOptimum() != published })
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
