package main

import (
	"math"
	"path/filepath"
)

// recordSets lists the labelled sets of Splink's predictions.
func (b *bench) recordSets() []input {
	sets := b.public("records", "")
	for i, in := range sets {
		sets[i].problem = problem{path: filepath.Join(in.path, "pairs.csv.gz"), truth: filepath.Join(in.path, "truth.csv")}
	}
	return sets
}

// links reports whether a set joins two datasets.
func (in input) links() bool {
	_, ok := in.known["single_best_links_f1"]
	return ok
}

func (in input) asRecords() problem { return problem{in.path, "--objective records", in.truth} }

// accuracy is the pairwise F1 of each method on a set, in percent.
type accuracy [5]float64

const (
	byComponents = iota
	byUnweighted
	byRecords
	bySingleBestLinks
	byOnePerSource
)

func (b *bench) accuracyOn(in input) accuracy {
	a := accuracy{in.known["components_f1"], 100 * b.solve(in.problem, "").F1, 100 * b.solve(in.asRecords(), "").F1, math.NaN(), math.NaN()}
	if in.links() {
		exclusive := in.asRecords()
		exclusive.flags += " --one-per-source"
		a[bySingleBestLinks], a[byOnePerSource] = in.known["single_best_links_f1"], 100*b.solve(exclusive, "").F1
	}
	return a
}

// meanAccuracy averages over the sets that link, or over those that deduplicate.
func (b *bench) meanAccuracy(links bool) (mean accuracy, sets []input) {
	for _, in := range b.recordSets() {
		if in.links() == links {
			sets = append(sets, in)
		}
	}
	for _, in := range sets {
		for method, f1 := range b.accuracyOn(in) {
			mean[method] += f1 / float64(len(sets))
		}
	}
	return mean, sets
}

func (b *bench) records() *table {
	t := newTable("Set", "Components", "`unweighted`", "`records`", "Splink's single best links", "`records --one-per-source`", "`records`: ratio", "s")
	add := func(name string, a accuracy, rest ...string) {
		row := []string{name}
		for _, f1 := range a {
			row = append(row, fixed(f1, 1))
		}
		t.add(append(row, rest...)...)
	}
	for i, kind := range []string{"**Mean, deduplication**", "**Mean, linking**"} {
		mean, sets := b.meanAccuracy(i == 1)
		for _, in := range sets {
			m := b.solve(in.asRecords(), "")
			add(code(in.name), b.accuracyOn(in), m.quality(), m.time())
		}
		if len(sets) > 0 {
			add(kind, mean, "", "")
		}
	}
	return t
}
