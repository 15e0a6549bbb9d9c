// Package graphfile reads the pairs of a graph, in the user's own ids, and finds
// out which format they are in. docs/formats.md is its manual.
//
// A fault in a file is a [*textfile.Error].
package graphfile
