package main

const notInLargest = "return !holds(members, v)"

var specBugs = []mutant{
	{
		file: "spec/certificate.go", name: "similar leaves are allowed",
		right: "pair.similar && u != s.Centre && v != s.Centre", wrong: "false",
		caughtBy: in("spec", "TestCertificateTwins", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "a leaf need not be similar to its centre",
		right: "!holds(p.g.Neighbors(s.Centre), leaf)", wrong: "false",
		caughtBy: in("spec", "TestCertificateTwins", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "the load on a pair overflows",
		right: "s.Weight > p.Denominator-pair.load", wrong: "pair.load+s.Weight > p.Denominator",
		caughtBy: in("spec", "TestCertificateTwins", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "the largest star of a vertex is never charged",
		right: "p.charge(largest, u, p.shared)", wrong: "p.charge(largest, u, nil)",
		caughtBy: in("spec", "TestCertificateTwins", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "a search of the largest star never finds a pair",
		right: notInLargest, wrong: "return true",
		caughtBy: in("spec", "TestCertificateWithAMillionLeaves"),
	},
	{
		file: "spec/concurrent.go", name: "a shared check skips the last index of each task",
		right: "(task+1)*indicesPerTask)", wrong: "(task+1)*indicesPerTask-1)",
		caughtBy: in("spec", "TestFirstFaultVisitsEveryIndexAndReportsTheLeast"),
	},
	{
		file: "spec/certificate.go", name: "a star counts all its leaves",
		right: "int64(len(s.Leaves)-1)", wrong: "int64(len(s.Leaves))",
		caughtBy: in("spec", "TestCertificateTwins", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/clustering.go", name: "the cost leaves out joined dissimilar pairs",
		right: " + (joined - similarJoined)", wrong: "",
		caughtBy: in("spec", "TestClusteringAgreesWithItsNaiveTwin"),
	},
	{
		file: "spec/sparse.go", name: "the search for a short triangle stops early",
		right: "path+absent >= limit", wrong: "path+1 >= limit",
		caughtBy: in("spec", "TestPrimalCheckerAgreesWithItsNaiveTwin"),
	},
	{
		file: "spec/triangle.go", name: "a triangle at the limit is eligible",
		right: "l.Of(t) >= limit", wrong: "l.Of(t) > limit",
		caughtBy: in("spec", "TestMaximalTrianglesCheckerAgreesWithItsNaiveTwin"),
	},
	{
		file: "spec/rounding.go", name: "the slope of f⁺ is 1.25",
		right: "= 6\n\tSlopeDenominator = 5", wrong: "= 5\n\tSlopeDenominator = 4",
		caughtBy: in("proofs", "TestLemma4_6_ClosedTriangles"),
	},
	{
		file: "spec/rounding.go", name: "f⁻ is squared, unknown to the proof",
		right: "\treturn x\n}\n\n// Randomness", wrong: "\treturn x * x\n}\n\n// Randomness",
		caughtBy: in("proofs", "TestProofUsesTheSolversRoundingFunctions"),
	},
	{
		file: "spec/rounding.go", name: "the pairs of a vertex share a coin",
		right: "s.Derive(pairKey(p.U, p.V))", wrong: "s.Derive(pairKey(p.U, p.U))",
		caughtBy: in("spec", "TestSeedGivesIndependentUniformChoices"),
	},
	{
		file: "spec/certificate.go", name: "a search of the largest star skips dissimilar pairs",
		right: notInLargest, wrong: notInLargest + " || !p.pairs.find(v).similar",
		caughtBy: in("spec", "TestASmallStarCannotShareALeafPairWithALargeOne", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "a search of the largest star skips similar pairs",
		right: notInLargest, wrong: notInLargest + " || p.pairs.find(v).similar",
		caughtBy: in("spec", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/certificate.go", name: "a search of the largest star finds every pair",
		right: notInLargest, wrong: "return false",
		caughtBy: in("spec", "TestCertificateCheckerAgreesWithTheLiteralOne"),
	},
	{
		file: "spec/lp.go", name: "the tolerance is loose",
		right: "Tolerance = 1e-9", wrong: "Tolerance = 1e-4",
		caughtBy: in("spec", "TestPrimalTwins"),
	},
	{
		file: "spec/rounding.go", name: "f⁺ is not capped at 1",
		right: "SlopeDenominator, 1)", wrong: "SlopeDenominator, 2)",
		caughtBy: in("spec", "TestSeparation"),
	},
	{
		file: "spec/certificate.go", name: "the pairs of the largest star are charged to another",
		right: "p.charge(largest, u, p.shared)", wrong: "p.charge(stars[len(stars)-1], u, p.shared)",
		caughtBy: in("fuzz", "FuzzCertificateChecker"),
	},
}

var proverBugs = []mutant{
	{
		file: "proofs/domain.go", name: "the proof skips a part of the domain",
		right: "if i+j >= last {", wrong: "if i+j > last {",
		caughtBy: in("proofs", "TestPatchesCoverTheDomain"),
	},
	{
		file: "proofs/bernstein.go", name: "the proof looks only at corners",
		right: "if upperBound(p).Sign() <= 0 {", wrong: "if visited > 0 {",
		caughtBy: in("proofs", "TestDecideOnAPeakInsideTheCube"),
	},
	{
		file: "proofs/triangle.go", name: "the LP is charged for undecided pairs",
		right: "s.x.times(one.minus(neither))", wrong: "s.x",
		caughtBy: in("proofs", "TestPatchesStayInTheDomainAndAgreeWithTheCoins"),
	},
}
