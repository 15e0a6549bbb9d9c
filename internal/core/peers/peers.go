// Package peers lets the same code read and weigh a whole input in one process, or
// a share of it in each of many. Every function is collective: all peers must call
// the same ones in the same order.
package peers

import (
	"math"
	"slices"
)

// Link connects a process to all that hold a share, itself included.
type Link interface {
	// Place returns the caller's number, from 0, and how many there are.
	Place() (own, count int)
	// Concat and ConcatTexts join the lists of all, in order.
	Concat(own []int64) []int64
	ConcatTexts(own []string) []string
	// Agree returns the error of the first that has one.
	Agree(own error) error
}

// Group is a process with its peers. The zero value is alone.
type Group struct{ Link Link }

// Alone reports whether this process holds the whole input.
func (g Group) Alone() bool { return g.Link == nil }

// Leads reports whether this process is the first.
func (g Group) Leads() bool {
	if g.Alone() {
		return true
	}
	own, _ := g.Link.Place()
	return own == 0
}

// Concat joins the lists of all, in order.
func (g Group) Concat(own ...int64) []int64 {
	if g.Alone() {
		return own
	}
	return g.Link.Concat(own)
}

// Agree returns the error of the first that has one.
func (g Group) Agree(own error) error {
	if g.Alone() {
		return own
	}
	return g.Link.Agree(own)
}

// Sum adds up the values of all.
func Sum[T int | int64](g Group, own T) (sum T) {
	for _, term := range g.Concat(int64(own)) {
		sum += T(term)
	}
	return sum
}

// Any reports whether the condition holds for any.
func (g Group) Any(condition bool) bool {
	if condition {
		return Sum(g, 1) > 0
	}
	return Sum(g, 0) > 0
}

// Max returns the greatest value of all.
func (g Group) Max(own float64) float64 {
	var all []float64
	for _, bits := range g.Concat(int64(math.Float64bits(own))) {
		all = append(all, math.Float64frombits(uint64(bits)))
	}
	return slices.Max(all)
}
