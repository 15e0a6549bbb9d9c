// Command fuzzall finds every fuzz target of the module and runs each for an
// equal share of a total time. It fails if any target does.
//
//	go run ./internal/cmd/fuzzall -time 30m
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

func main() {
	var c campaign
	flag.DurationVar(&c.total, "time", time.Minute, "total time to fuzz, besides compiling")
	flag.IntVar(&c.workers, "workers", runtime.GOMAXPROCS(0), "fuzzing processes")
	flag.StringVar(&c.pattern, "run", "", "fuzz only the targets that match this regular expression")
	flag.Parse()
	gotool.Main("fuzzall", c.run)
}

type campaign struct {
	total   time.Duration
	workers int
	pattern string
}

func (c *campaign) run(ctx context.Context, root string) (err error) {
	if c.total <= 0 || c.workers <= 0 {
		return errors.New("-time and -workers must be positive")
	}
	targets, err := findTargets(ctx, root, c.pattern)
	if err != nil {
		return err
	}
	share := max(c.total/time.Duration(len(targets)), time.Millisecond)
	fmt.Printf("%d targets, %v each\n", len(targets), share.Round(time.Millisecond))
	cache, err := gotool.Command(ctx, root, "env", "GOCACHE").Output()
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "fuzzall")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	// Linking takes longer than a short share, so a package's targets share one binary.
	binary, built := filepath.Join(scratch, "fuzz.test"), ""
	return fuzzEach(ctx, os.Stdout, targets, func(t target) ([]byte, error) {
		if t.pkg != built {
			built = ""
			if output, err := gotool.Command(ctx, root, "test", "-c", "-fuzz=.", "-o", binary, t.pkg).CombinedOutput(); err != nil {
				return output, err
			}
			built = t.pkg
		}
		// By default, minimising may take a minute for each new input.
		return gotool.Program(ctx, t.dir, binary, "-test.run=^$", "-test.fuzz=^"+t.name+"$",
			"-test.fuzztime="+share.String(), "-test.fuzzminimizetime=500ms", "-test.parallel="+strconv.Itoa(c.workers),
			"-test.fuzzcachedir="+filepath.Join(strings.TrimSpace(string(cache)), "fuzz", t.pkg)).CombinedOutput()
	})
}

// timeIsUp is how Go's fuzzer now and then reports that its time has ended. A
// target's own failure has more lines, with the input that caused it.
var timeIsUp = regexp.MustCompile(`\n--- FAIL: \w+ \(.*\)\n +context deadline exceeded\nFAIL\n$`)

// fuzzEach goes on after a failure, so that one campaign reports them all.
func fuzzEach(ctx context.Context, out io.Writer, targets []target, fuzz func(target) (output []byte, err error)) error {
	var failed []string
	for _, t := range targets {
		output, err := fuzz(t)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil && !timeIsUp.Match(output):
			failed = append(failed, t.name)
			fmt.Fprintf(out, "FAIL  %s in %s\n%s\n", t.name, t.pkg, output)
		default:
			fmt.Fprintf(out, "ok    %-28s %10s inputs  %s\n", t.name, inputsTried(string(output)), t.pkg)
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("%d of %d targets failed: %s", len(failed), len(targets), strings.Join(failed, ", "))
	}
	return nil
}

var executions = regexp.MustCompile(`execs: (\d+)`)

// inputsTried reads the fuzzer's last progress line.
func inputsTried(output string) string {
	lines := executions.FindAllStringSubmatch(output, -1)
	if len(lines) == 0 {
		return "only seed"
	}
	return lines[len(lines)-1][1]
}
