package invariant_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/corrclust/corrclust/internal/core/invariant"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

func TestCallersFindItAsThePublicType(t *testing.T) {
	err := fmt.Errorf("solving: %w", &invariant.Error{Claim: "the claim", Iteration: 3, Err: io.EOF})
	public, ok := errors.AsType[*parallel.InvariantError](err)
	if !ok || public.Error() != "the claim is violated at iteration 3: EOF" || !errors.Is(public, io.EOF) || !errors.Is(err, io.EOF) {
		t.Errorf("got %v", public)
	}
	if other, ok := errors.AsType[*spec.Violation](err); ok {
		t.Errorf("it also passes for %#v", other)
	}
}

func TestNoIterationIsNamedOutsideALoop(t *testing.T) {
	if got := (&invariant.Error{Claim: "the claim", Err: io.EOF}).Error(); got != "the claim is violated: EOF" {
		t.Errorf("got %q", got)
	}
}
