// Package observe lets tests see the options that must not change a result,
// by the work that they cause. A test that uses it must not run in parallel with others.
package observe

import (
	"path"
	"regexp"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
)

// Checks fails unless run makes each of the calls when it is told to check
// invariants, and none of them otherwise. A call is a regular expression for a
// stack, outermost function first, such as `stars\..* spec\.CheckCertificate`.
// Only calls that allocate are seen, since the heap profile is what records them.
func Checks(t *testing.T, run func(check bool), calls ...string) {
	t.Helper()
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	runtime.MemProfileRate = 1
	for _, check := range []bool{false, true} {
		before := allocationsByStack()
		run(check)
		var stacks strings.Builder
		for stack, count := range allocationsByStack() {
			if count > before[stack] {
				stacks.WriteString(describe(stack) + "\n")
			}
		}
		for _, call := range calls {
			if made := regexp.MustCompile(call).MatchString(stacks.String()); made != check {
				t.Errorf("%s: called %v, with checking %v", call, made, check)
			}
		}
	}
}

func allocationsByStack() map[[32]uintptr]int64 {
	runtime.GC() // publishes the profile
	var records []runtime.MemProfileRecord
	n, complete := runtime.MemProfile(nil, true)
	for !complete {
		records = make([]runtime.MemProfileRecord, 2*n)
		n, complete = runtime.MemProfile(records, true)
	}
	counts := map[[32]uintptr]int64{}
	for _, r := range records[:n] {
		counts[r.Stack0] += r.AllocObjects
	}
	return counts
}

func describe(stack [32]uintptr) (text string) {
	frames := runtime.CallersFrames((&runtime.MemProfileRecord{Stack0: stack}).Stack())
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		text = path.Base(frame.Function) + " " + text
	}
	return text
}

// Workers fails unless run starts goroutines for eight workers, and none for one.
// It runs on one core, so that nothing else has a reason to start any.
func Workers(t *testing.T, run func(workers int)) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	run(1)
	// Commands start a few of their own, to wait for signals.
	const incidental = 6
	one, eight := goroutinesOf(func() { run(1) }), goroutinesOf(func() { run(8) })
	if one > incidental || eight < one+3 {
		t.Errorf("%d goroutines for one worker, and %d for eight", one, eight)
	}
}

func goroutinesOf(run func()) uint64 {
	created := func() uint64 {
		runtime.GC() // so that the collector has started its own
		sample := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	before := created()
	run()
	return created() - before
}
