// Package faulty has each kind of fault, beside its cure.
package faulty

import "math"

func Fused(a, b, c float64) float64   { return a*b + c }
func Fused32(a, b, c float32) float32 { return c - a*b }
func Wrapped(a, b, c float64) float64 { return float64(a*b) + c }
func Power(a, b float64) float64      { return math.Pow(a, b) }
func Exact(a float64) float64         { return math.Sqrt(math.Floor(a)) }
func product(a, b float64) float64    { return a * b }
func Inlined(a, b, c float64) float64 { return product(a, b) - c }
