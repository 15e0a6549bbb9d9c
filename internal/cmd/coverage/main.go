// Command coverage measures the statement coverage of the packages that hold
// the paper's algorithms and their checkers, and fails if one is below 95%.
//
//	go run ./internal/cmd/coverage
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

const requiredPercent = 95

var (
	measured = []string{"./spec", "./reference", "./parallel", "./hardness"}
	// suites test the measured packages from outside.
	suites = []string{"./proofs", "./fuzz"}
)

func main() {
	profile := flag.String("o", "", "also keep the profile in this file, for go tool cover")
	flag.Parse()
	gotool.Main("coverage", func(ctx context.Context, root string) error {
		text, err := runTests(ctx, root)
		if err == nil && *profile != "" {
			err = os.WriteFile(*profile, text, 0o644)
		}
		if err != nil {
			return err
		}
		return report(os.Stdout, string(text), measured)
	})
}

// runTests returns the coverage profile.
func runTests(ctx context.Context, root string) (profile []byte, err error) {
	dir, err := os.MkdirTemp("", "coverage")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	file := filepath.Join(dir, "profile")
	args := append([]string{"test", "-coverprofile=" + file, "-coverpkg=" + strings.Join(measured, ",")}, measured...)
	if output, err := gotool.Command(ctx, root, append(args, suites...)...).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("the tests failed (%w):\n%s", err, output)
	}
	return os.ReadFile(file)
}

// block is a run of statements. Each test binary lists it once more.
type block struct {
	place      string
	statements int
}

// report prints the coverage of each package, and fails if one falls short.
func report(out io.Writer, profile string, packages []string) error {
	reached := map[block]bool{}
	_, body, _ := strings.Cut(profile, "\n") // the first line names the mode
	for line := range strings.Lines(body) {
		var b block
		var runs int
		if _, err := fmt.Sscan(line, &b.place, &b.statements, &runs); err != nil {
			return fmt.Errorf("profile line %q: %w", line, err)
		}
		reached[b] = reached[b] || runs > 0
	}
	var shortfall error
	for _, pkg := range packages {
		name, covered, total := path.Base(pkg), 0, 0
		for b, isReached := range reached {
			if path.Base(path.Dir(b.place)) == name {
				total += b.statements
				if isReached {
					covered += b.statements
				}
			}
		}
		fmt.Fprintf(out, "%-10s %5.1f%%  %d of %d statements\n", name, 100*float64(covered)/float64(max(total, 1)), covered, total)
		if total == 0 || 100*covered < requiredPercent*total {
			shortfall = errors.Join(shortfall, fmt.Errorf("%s is below %d%%", name, requiredPercent))
		}
	}
	return shortfall
}
