// Package invariant holds the error that any solver returns when it checks a
// claim as it runs, and finds it false.
package invariant

import (
	"fmt"
	"reflect"
)

// Error reports that a run broke one of the claims it relies on. Callers of the
// library know it as parallel.InvariantError, so its fields are fixed.
type Error struct {
	Claim string
	// Iteration counts from 1 within a component, and is 0 outside any loop.
	Iteration int
	// Err is usually a *spec.Violation, which holds the witness.
	Err error
}

func (e *Error) Error() string {
	if e.Iteration == 0 {
		return fmt.Sprintf("%s is violated: %v", e.Claim, e.Err)
	}
	return fmt.Sprintf("%s is violated at iteration %d: %v", e.Claim, e.Iteration, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// As lets errors.As find e as a *parallel.InvariantError, which has the same
// fields. Naming that type would make every solver import package parallel.
func (e *Error) As(target any) bool {
	from, to := reflect.ValueOf(e), reflect.ValueOf(target).Elem()
	if !from.CanConvert(to.Type()) {
		return false
	}
	to.Set(from.Convert(to.Type()))
	return true
}
