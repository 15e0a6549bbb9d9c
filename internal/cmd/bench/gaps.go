package main

// The sections of this file ask for a gap.

const (
	proveIn10 = "--gap 0 --time-limit 10s"
	proveIn60 = "--gap 0 --time-limit 60s"
)

func (b *bench) percent() *table {
	t := newTable("Graph", "Ratio", "s", "`verify` s")
	for _, in := range b.largeAndHard() {
		m := b.solveKnown(in, "--gap 0.01 --time-limit 60s")
		t.add(in.name, m.quality(), m.time(), fixed(m.verifySeconds, 2))
	}
	return t
}

func (b *bench) exact() *table {
	t := newTable("Instances", "Number", "Published cost reached", "beaten", "Proved optimal", "Total s")
	for i, name := range []string{"Optimum published", "No optimum published"} {
		c := b.tallyOf(withOptimum(b.public("pace-exact", ""), i == 0), proveIn10)
		t.add(name, whole(c.files), whole(c.found), whole(c.beaten), whole(c.proved), whole(c.seconds.sum))
	}
	return t
}

// attempt is some inputs, and the runs that try in turn to reach a gap on each.
type attempt struct {
	name   string
	inputs []input
	gap    float64
	runs   []string
}

func (b *bench) attempts(attempts ...attempt) *table {
	t := newTable("Instances", "Run", "Number", "Gap reached", "Worst ratio", "Total s", "`verify` s")
	for _, a := range attempts {
		var ratios, seconds, checking span
		reached := 0
		for _, in := range a.inputs {
			m := b.solveKnown(in, a.runs[0])
			for _, flags := range a.runs[1:] {
				if m.ratio() > 1+a.gap {
					m = b.solveKnown(in, flags)
				}
			}
			reached += count(m.ratio() <= 1+a.gap)
			ratios.add(m.ratio())
			seconds.add(m.seconds)
			checking.add(m.verifySeconds)
		}
		t.add(a.name, code(a.runs[len(a.runs)-1]), whole(len(a.inputs)), whole(reached),
			atMost(ratios.highest()), fixed(seconds.sum, 1), fixed(checking.sum, 1))
	}
	return t
}

func (b *bench) proofs() *table {
	return b.attempts(
		attempt{"`multicut` with a known optimum", withOptimum(b.public("multicut", weighted), true), 1e-6, []string{"--gap 1e-6 --time-limit 10s"}},
		attempt{"ca-GrQc", b.large("ca-GrQc"), 0, []string{proveIn60}})
}

func (b *bench) exactInAMinute() *table {
	return b.attempts(attempt{"`pace-exact`", b.public("pace-exact", ""), 0, []string{proveIn10, proveIn60}})
}

func (b *bench) cplibInAMinute() *table {
	return b.attempts(attempt{"`cplib` with a known optimum", withOptimum(b.public("cplib", cplibFlags), true), 0, []string{fiveSeconds, proveIn60}})
}
