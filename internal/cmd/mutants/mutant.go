package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

// mutant is a bug: in one file, the one occurrence of right becomes wrong.
type mutant struct {
	file, name   string
	right, wrong string
	caughtBy     suite
	// says, if set, is a regular expression that the failure must match.
	says string
}

func (m mutant) String() string { return m.file + ": " + m.name }

// source returns the file with the bug in it.
func (m mutant) source(root string) (string, error) {
	text, err := os.ReadFile(filepath.Join(root, m.file))
	if err != nil {
		return "", err
	}
	if count := strings.Count(string(text), m.right); count != 1 {
		return "", fmt.Errorf("%q occurs %d times instead of once; update internal/cmd/mutants", m.right, count)
	}
	return strings.Replace(string(text), m.right, m.wrong, 1), nil
}

// plant returns an error unless the bug is caught. The message is what m.says matched.
func (m mutant) plant(ctx context.Context, root string) (message string, err error) {
	dir, err := os.MkdirTemp("", "mutant")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	source, err := m.source(root)
	if err != nil {
		return "", err
	}
	overlay, err := writeOverlay(root, dir, map[string]string{m.file: source})
	if err != nil {
		return "", err
	}
	output, err := m.caughtBy.run(ctx, root, "fail", "-overlay="+overlay)
	if err != nil {
		return "", err
	}
	message = regexp.MustCompile(m.says).FindString(output)
	if m.says != "" && message == "" {
		return "", fmt.Errorf("the tests fail, but do not say %q:\n%s", m.says, output)
	}
	return message, nil
}

// writeOverlay writes sources to dir, and returns a file that has the go command
// read them in place of the files of root that they are named after.
func writeOverlay(root, dir string, sources map[string]string) (overlay string, err error) {
	replace := map[string]string{}
	for name, source := range sources {
		replacement := filepath.Join(dir, strings.ReplaceAll(name, "/", "-"))
		replace[filepath.Join(root, name)] = replacement
		err = errors.Join(err, os.WriteFile(replacement, []byte(source), 0o600))
	}
	overlay = filepath.Join(dir, "overlay.json")
	mapping, jsonErr := json.Marshal(struct{ Replace map[string]string }{replace})
	return overlay, errors.Join(err, jsonErr, os.WriteFile(overlay, mapping, 0o600))
}

// quickBuild leaves out what a mutant does not need: building takes longer than most tests.
var quickBuild = []string{"-vet=off", "-ldflags=-s -w"}

// suite is some tests of one package.
type suite struct {
	pkg   string
	tests []string
}

func in(pkg string, tests ...string) suite { return suite{pkg, tests} }

// run returns what the tests print, and an error unless each ends with the
// wanted outcome, "pass" or "fail". A test that times out has neither.
func (s suite) run(ctx context.Context, root, want string, flags ...string) (string, error) {
	args := slices.Concat([]string{"./" + s.pkg, "-count=1", "-timeout=2m", "-run=^(" + strings.Join(s.tests, "|") + ")$"}, quickBuild, flags)
	events, err := gotool.Test(ctx, root, args...)
	if err != nil {
		return "", err
	}
	var output strings.Builder
	ended := map[string]bool{}
	for _, e := range events {
		output.WriteString(e.Output)
		ended[e.Test] = ended[e.Test] || e.Action == want
	}
	for _, test := range s.tests {
		if !ended[test] {
			return "", fmt.Errorf("%s in %s does not %s:\n%s", test, s.pkg, want, lastLines(output.String(), 20))
		}
	}
	return output.String(), nil
}

func lastLines(text string, count int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-count):], "\n")
}
