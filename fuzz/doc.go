// Package fuzz generates hard inputs for property tests, and holds the fuzz
// targets of the solvers and the certificate checkers.
//
// The generators draw from a [pgregory.net/rapid.T], so a failing input is
// shrunk and printed. Run a property with [Check].
package fuzz
