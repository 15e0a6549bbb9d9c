package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

// This is quick, so that whoever rewrites a line learns at once that its bug
// needs rewriting too.
func TestEveryBugStillFitsTheSource(t *testing.T) {
	root, err := gotool.Root(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := checkPatterns(root, catalogue()); err != nil {
		t.Error(err)
	}
	for _, m := range catalogue() {
		if m.right == m.wrong || len(m.caughtBy.tests) == 0 {
			t.Errorf("%v changes nothing, or names no test", m)
		}
	}
}

func TestHuntPassesOnlyForACaughtBug(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles a module many times")
	}
	root := t.TempDir()
	if err := os.CopyFS(root, fstest.MapFS{
		"go.mod": {Data: []byte("module m\ngo 1.26\n")},
		"p/p.go": {Data: []byte("package p; func double(x int) int { return x + x }")},
		"p/p_test.go": {Data: []byte(`package p; import "testing"
			func TestTwo(t *testing.T) { if double(2) != 4 { t.Error("not four") } }
			func TestBroken(t *testing.T) { t.Fail() }`)},
	}); err != nil {
		t.Fatal(err)
	}
	for _, tc := range []struct{ right, wrong, test, says, want string }{
		{"x + x", "x - x", "TestTwo", "not f.*", "all 1 bugs were caught"},
		{"x + x", "x - x", "TestTwo", "not five", "do not say"},
		{"x + x", "x * x", "TestTwo", "", "TestTwo in p does not fail"},
		{"x + x", "x + y", "TestTwo", "", "undefined: y"},
		{"x + y", "x - x", "TestTwo", "", "occurs 0 times"},
		{"x", "y", "TestTwo", "", "occurs 3 times"},
		{"x + x", "x - x", "TestBroken", "", "no bug planted: TestBroken in p does not pass"},
		{"x + x", "x - x", "TestAbsent", "", "no bug planted: TestAbsent in p does not pass"},
	} {
		var out strings.Builder
		err := hunt(t.Context(), &out, root, []mutant{{"p/p.go", "a bug", tc.right, tc.wrong, in("p", tc.test), tc.says}})
		if err != nil {
			out.WriteString(err.Error())
		}
		if !strings.Contains(out.String(), tc.want) || (err == nil) != strings.HasPrefix(tc.want, "all") {
			t.Errorf("%+v gives %v after:\n%s", tc, err, &out)
		}
	}
}

// A mutant's line differs from the source in one operator, so the two are compared
// without operators.
func TestEveryEquivalenceStillFitsTheSource(t *testing.T) {
	root, err := gotool.Root(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	operators := regexp.MustCompile(`[-+*/%<>=!&|^\s]|break|continue`)
	bare := func(code string) string { return operators.ReplaceAllString(code, "") }
	for _, e := range equivalents {
		source, err := os.ReadFile(filepath.Join(root, e.file))
		if err != nil || !strings.Contains(bare(string(source)), bare(e.line)) || e.reason == "" {
			t.Errorf("%+v has no reason, or its line is gone (%v)", e, err)
		}
	}
}
