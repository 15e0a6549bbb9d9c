package main

import "fmt"

// headline sums up the usual sections for the README, from the same runs.
func (b *bench) headline() *table {
	t := newTable("Data", "Run", "Seconds each", "Result", "Proved to be within").leftAligned()
	seconds := func(s span) string { return s.show(digits(1)) }
	within := func(ratios span) string {
		return ratios.show(func(ratio float64) string { return percentage(ratio - 1) })
	}
	add := func(data, run string, c tally) {
		result := "The best known cost, or less"
		if c.found < c.files {
			result = fmt.Sprintf("At most %s above the best known", percentage(c.above.most))
		}
		t.add(data, run, seconds(c.seconds), result, within(c.ratios))
	}
	addProofs := func(data, flags string, inputs []input) {
		c := b.tallyOf(inputs, flags)
		t.add(fmt.Sprintf("%d %s", c.files, data), code(flags), seconds(c.seconds),
			fmt.Sprintf("The best known cost, or less, on %d", c.found), fmt.Sprintf("Optimal on %d", c.proved))
	}

	large := b.public("large", "")
	add(fmt.Sprintf("%d unweighted graphs", len(large)), code(fast), b.tallyOf(large, fast))
	add("", "The default", b.tallyOf(large, ""))
	add("", code(tenSeconds), b.tallyOf(large, tenSeconds))
	addProofs("PACE exact instances", proveIn10, b.public("pace-exact", ""))
	multicut := b.public("multicut", weighted)
	add(fmt.Sprintf("%d segmentations", len(multicut)), "`--objective weighted`", b.tallyOf(multicut, ""))
	addProofs("clique partitioning problems", fiveSeconds, b.public("cplib", cplibFlags))

	var networks, sets tally
	for _, in := range b.public("modularity", modularityFlags) {
		m := b.solve(in.problem, tenSeconds)
		networks.found += count(m.Modularity >= in.known["leiden_best"]-1e-6)
		networks.seconds.add(m.seconds)
		networks.ratios.add(m.ModularityBound / m.Modularity)
	}
	t.add(fmt.Sprintf("%d networks", networks.ratios.count), code(modularityFlags+" "+tenSeconds), seconds(networks.seconds),
		fmt.Sprintf("Leiden's best modularity, or more, on %d", networks.found), within(networks.ratios))

	inputs := b.recordSetsThatLink(false)
	var ours, components float64
	for _, in := range inputs {
		m := b.solve(in.asRecords(), "")
		sets.seconds.add(m.seconds)
		sets.ratios.add(m.ratio())
		ours += 100 * m.checked.F1 / float64(len(inputs))
		components += 100 * m.checked.Components.F1 / float64(len(inputs))
	}
	t.add(fmt.Sprintf("%d sets of duplicate records", len(inputs)), "`--objective records`", seconds(sets.seconds),
		fmt.Sprintf("Mean F1 %.1f; connected components have %.1f", ours, components), within(sets.ratios))
	return t
}
