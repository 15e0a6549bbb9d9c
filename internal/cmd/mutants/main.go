// Command mutants shows that the tests catch bugs. It plants one realistic bug
// at a time, through go test -overlay and so without touching a file, and
// requires each test named for that bug to fail.
//
//	go run ./internal/cmd/mutants
//
// It also fails if a bug no longer fits the source or does not compile, or if
// a named test is missing or fails without the bug.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

func main() {
	pattern := flag.String("run", "", "plant only the bugs whose file or name matches this regular expression")
	catcher := flag.String("by", "", "plant only the bugs that the tests of this package must catch, such as spec")
	flag.Parse()
	gotool.Main("mutants", func(ctx context.Context, root string) error {
		wanted, err := regexp.Compile(*pattern)
		if err != nil {
			return fmt.Errorf("-run: %w", err)
		}
		chosen := slices.DeleteFunc(catalogue(), func(m mutant) bool {
			return !wanted.MatchString(m.String()) || *catcher != "" && m.caughtBy.pkg != *catcher
		})
		// A failure is expected, so shrinking it and saving it would be a waste.
		if err := errors.Join(os.Setenv("RAPID_SHRINKTIME", "1ms"), os.Setenv("RAPID_NOFAILFILE", "true")); err != nil {
			return err
		}
		return hunt(ctx, os.Stdout, root, chosen)
	})
}

func hunt(ctx context.Context, out io.Writer, root string, mutants []mutant) error {
	if len(mutants) == 0 {
		return errors.New("no bug is selected")
	}
	if err := checkPatterns(root, mutants); err != nil {
		return err
	}
	if err := checkBaseline(ctx, root, mutants); err != nil {
		return err
	}
	missed := 0
	for _, m := range mutants {
		message, err := m.plant(ctx, root)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			missed++
			fmt.Fprintf(out, "MISSED  %v\n        %v\n", m, err)
		case message != "":
			fmt.Fprintf(out, "caught  %v\n        %s\n", m, message)
		default:
			fmt.Fprintf(out, "caught  %v\n", m)
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d of %d bugs were not caught", missed, len(mutants))
	}
	fmt.Fprintf(out, "all %d bugs were caught\n", len(mutants))
	return nil
}

func checkPatterns(root string, mutants []mutant) (err error) {
	for _, m := range mutants {
		if _, stale := m.source(root); stale != nil {
			err = errors.Join(err, fmt.Errorf("%v: %w", m, stale))
		}
	}
	return err
}

// checkBaseline confirms that every named test passes with no bug planted.
func checkBaseline(ctx context.Context, root string, mutants []mutant) error {
	var suites []suite
	for _, m := range mutants {
		i := slices.IndexFunc(suites, func(s suite) bool { return s.pkg == m.caughtBy.pkg })
		if i < 0 {
			i, suites = len(suites), append(suites, suite{pkg: m.caughtBy.pkg})
		}
		suites[i].tests = append(suites[i].tests, m.caughtBy.tests...)
	}
	for _, s := range suites {
		if _, err := s.run(ctx, root, "pass"); err != nil {
			return fmt.Errorf("with no bug planted: %w", err)
		}
	}
	return nil
}

func catalogue() []mutant {
	return slices.Concat(specBugs, proverBugs, referenceBugs, hardnessBugs, parallelBugs, invariantBugs, refineBugs, optionBugs)
}
