// Package reference is the paper of Cao, Huang and Su in plain sequential code,
// meant to be read beside it. Lemma, algorithm and line numbers refer to the paper.
//
//   - [SolveLP] is Algorithm 1.
//   - [Round] is Algorithm 2, [PreRound] is Algorithm 3, and [Pivot] is the
//     classic algorithm of Ailon, Charikar and Newman.
//   - [MaximalTriangles] is the sequential algorithm of Section 5.1, and
//     [GreedyMIS] is what Lemma 5.6 parallelises.
//   - [Optimum], [LPOptimum] and [FullLPOptimum] are oracles for tiny graphs.
//
// The package shares no code with package parallel but package spec, so agreement
// between the two is evidence against slips in either. Both follow the same paper,
// and would share a misreading of it. It is written for clarity and is slow.
package reference
