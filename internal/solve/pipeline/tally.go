package pipeline

import (
	"sync"
	"time"

	"github.com/corrclust/corrclust/internal/core/lpmath"
)

// tally sums the parts' costs and bounds as they improve, and reports them.
type tally struct {
	report func(Progress)
	start  time.Time

	mutex        sync.Mutex
	stage        Stage
	cost, weight int64
	// leastCost is what is reported. The first rounding may cost more than the
	// trivial clustering, which an interrupted run would return instead.
	leastCost  int64
	reportedAt time.Duration
	stop       func()
}

// reportEvery spaces reports, of which many small parts would make a flood.
const reportEvery = 5 * time.Millisecond

func (t *tally) enter(stage Stage) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stage = stage
	t.send()
}

func (t *tally) add(cost, weight int64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.cost += cost
	t.weight += weight
	t.stopIfOptimal()
	if t.report != nil && time.Since(t.start)-t.reportedAt >= reportEvery {
		t.send()
	}
}

func (t *tally) optimal() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.cost == roundUp(t.weight)
}

// onOptimal has stop called as soon as the bound meets the cost.
func (t *tally) onOptimal(stop func()) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stop = stop
	t.stopIfOptimal()
}

func (t *tally) stopIfOptimal() {
	if t.stop != nil && t.cost == roundUp(t.weight) {
		t.stop()
	}
}

func (t *tally) send() {
	if t.report != nil {
		t.reportedAt = time.Since(t.start)
		if t.leastCost == 0 || t.cost < t.leastCost || t.stage == StageCheck {
			t.leastCost = t.cost
		}
		t.report(Progress{Stage: t.stage, Cost: t.leastCost, LowerBound: roundUp(t.weight), Elapsed: t.reportedAt})
	}
}

// roundUp turns a weight of stars into the bound that it proves.
func roundUp(weight int64) int64 { return (weight + lpmath.Denominator - 1) / lpmath.Denominator }
