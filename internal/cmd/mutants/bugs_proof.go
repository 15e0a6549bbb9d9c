package main

// The random proofs must find the faults of arithmetic unaided.
var randomProofs = in("spec", "TestProofCheckerAgreesWithTheLiteralOne")

var proofBugs = []mutant{
	{
		file: "spec/proofcheck.go", name: "a part is rounded up under rows",
		right: "c.levels == 0", wrong: "true",
		caughtBy: in("spec", "TestPartsAreRoundedOnlyWhileTheWeightsAreWhole"),
	},
	{
		file: "spec/proofcheck.go", name: "parts may overlap",
		right: "\t\tsum.Add(sum, value)\n", wrong: "sum.Add(sum, value)\nfor _, v := range parts[i].Vertices { c.vertices[v].scope = scope }\n",
		caughtBy: in("spec", "TestProofTwins", "TestProofCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/proofcheck.go", name: "a row may repeat a vertex",
		right: "c.vertices[v].lastRow == c.rowsSeen", wrong: "false",
		caughtBy: in("spec", "TestProofTwins", "TestProofCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/proofcheck.go", name: "a case may free a fixed pair",
		right: "state != free {", wrong: "state != free && false {",
		caughtBy: in("spec", "TestProofTwins", "TestProofCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/proofcheck.go", name: "the greater step of a case holds",
		right: "apart.Cmp(together) < 0", wrong: "apart.Cmp(together) > 0",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofcheck.go", name: "a pair stays fixed after its case",
		right: "c.unfix(pair)", wrong: "",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofcheck.go", name: "a pair that is apart for two reasons counts twice",
		right: "if !p.SameSource(pair.U, pair.V) {", wrong: "if true {",
		caughtBy: in("spec", "TestConstraintsAloneProveWhatTheyOverrule", "TestCasesProveEveryOptimum"),
	},
	{
		file: "spec/proof.go", name: "two sides are limited by one vertex",
		right: "min(r.Side, len(r.Vertices)-r.Side)", wrong: "1",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofledger.go", name: "an inner step spends the weights again",
		right: "c.takeOff(plus, widen(m.row.Multiplier))", wrong: "",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofledger.go", name: "an unlisted pair weighs nothing",
		right: "product(c.denominator, c.p.Repulsion(u, v))", wrong: "wide{}",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofledger.go", name: "a pair of one source is free",
		right: "pair.state = fixedApart", wrong: "",
		caughtBy: randomProofs,
	},
	{
		file: "spec/proofledger.go", name: "a scaled weight overflows 64 bits",
		right: "product(c.denominator, c.p.Listed(arc))", wrong: "widen(c.denominator * c.p.Listed(arc))",
		caughtBy: in("spec", "TestProofsAtTheLimitsDoNotOverflow", "TestProofCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/sheet.go", name: "two partners share a slot",
		right: "*slot == 0 || s.partners[*slot-1] == v", wrong: "true",
		caughtBy: in("spec", "TestSheetIsAMap"),
	},
	{
		file: "spec/problem.go", name: "a cost overflows 64 bits",
		right: "widen(2 * MaxWeight).minus(cost).negative()", wrong: "int64(cost.low) > 2*MaxWeight",
		caughtBy: in("spec", "TestACostPastTheLimitIsAnError"),
	},
}
