package budget_test

import (
	"testing"
	"time"

	"github.com/corrclust/corrclust/internal/solve/budget"
)

func TestTheTighterLimitCounts(t *testing.T) {
	past, future := time.Now().Add(-time.Hour), time.Now().Add(1000*time.Hour)
	for _, c := range []struct {
		budget budget.Budget
		want   float64
	}{
		{budget.Budget{}, 1},
		{budget.Budget{Work: 100}, 0.25},
		{budget.Budget{Work: 100, Deadline: future}, 0.25},
		{budget.Budget{Work: 100, Deadline: past}, 1},
		{budget.Budget{Deadline: past}, 1},
	} {
		if got := min(c.budget.Start().Used(25), 1); got != c.want {
			t.Errorf("%+v: used %v, want %v", c.budget, got, c.want)
		}
	}
}
