// Package spec states the correlation clustering problem and what a right
// answer to it is.
//
// A [Graph] lists the similar pairs; every other pair is dissimilar. The [Cost]
// of a [Clustering] counts the similar pairs that it splits and the other pairs
// that it joins. A [Certificate] proves a lower bound on the cost of every
// clustering, and [CheckCertificate] confirms it in integer arithmetic.
//
// A [Problem] adds weights and constraints. Its lower bounds are a [Proof], which
// [CheckProof] confirms. docs/certificate.md has the rules of both checkers.
//
// [Primal] and [Dual] are solutions of the two-hop linear program of Cao, Huang
// and Su, "Breaking 3-Factor Approximation for Correlation Clustering in
// Polylogarithmic Rounds". Lemma and algorithm numbers refer to that paper.
//
// Every checker reports a wrong answer as a [*Violation]. The package imports
// only the standard library, so trusting a result never means trusting a solver.
package spec
