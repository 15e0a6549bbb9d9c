// Package mpc runs the paper's algorithms in the Massively Parallel Computation
// model of its Appendix A: in synchronous rounds, among ranks that each hold a
// share of the graph, the LP and the result.
//
// [Distribute] shares a graph out and [Solve] clusters it. The stages are:
//
//   - descent.go, dual.go: Algorithm 1 and its solutions;
//   - triangles.go, mis.go: Algorithm 5 and the greedy MIS of Lemma 5.6;
//   - rounding.go: Algorithm 4, corrected;
//   - moves.go, regions.go: the search for cheaper clusterings, which is not in the paper;
//   - partition.go, packer.go: nor is the packing of large stars.
//
// A function that runs rounds is collective, as in package comm. No result
// depends on the number of ranks, because randomness is keyed by vertex, pair or
// triangle, messages commute, and only integers are summed across ranks.
package mpc
