// Bench measures the figures of docs/benchmarks.md, on a machine that should be
// doing nothing else.
//
//	go run ./internal/cmd/bench [-update] [SECTION...]
//
// It prints each section as a Markdown table. With -update it also writes the
// tables, and the plot, into the docs.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

const page = "docs/benchmarks.md"

var sections = map[string]func(*bench) (*table, error){
	"efforts": (*bench).efforts,
	"paper":   (*bench).paper,
	"limits":  (*bench).limits,
	"exact":   (*bench).exact,
	"lp":      (*bench).lp,
	"workers": (*bench).workers,
	"scale":   (*bench).scale,
	"shapes":  (*bench).shapes,
	"stages":  (*bench).stages,
	"growth":  (*bench).growth,
	"plot":    (*bench).plot,
}

// bench holds what the sections share.
type bench struct {
	// dir is a scratch folder, with the command built from this tree in it.
	dir    string
	update bool
	large  []shareddata.Instance
}

func main() {
	update := flag.Bool("update", false, "write the results into "+page)
	flag.Parse()
	if err := run(*update, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(update bool, names []string) (err error) {
	all := slices.Sorted(maps.Keys(sections))
	if len(names) == 0 {
		names = all
	}
	if i := slices.IndexFunc(names, func(name string) bool { return sections[name] == nil }); i >= 0 {
		return fmt.Errorf("no section %q; there are %s", names[i], strings.Join(all, ", "))
	}
	b := &bench{update: update}
	if b.large, err = shareddata.List(filepath.Join(shareddata.Root(), "large")); err != nil {
		return fmt.Errorf("%w; set CORRCLUST_DATA to the folder of public graphs", err)
	}
	if b.dir, err = os.MkdirTemp("", "corrclust-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	if output, err := exec.Command("go", "build", "-o", b.path("corrclust"), "./cmd/corrclust").CombinedOutput(); err != nil {
		return fmt.Errorf("building from the repository's root: %w: %s", err, output)
	}
	for _, name := range names {
		t, err := sections[name](b)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Printf("%s\n\n%s\n", name, t)
		if update {
			if err := replaceSection(page, name, t.String()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// largeGraph finds a large graph by its name without the extension.
func (b *bench) largeGraph(name string) shareddata.Instance {
	for _, in := range b.large {
		if title(in) == name {
			return in
		}
	}
	return shareddata.Instance{Name: name, Path: name + ".gr"} // fails when it is opened
}

func title(in shareddata.Instance) string { return strings.TrimSuffix(in.Name, ".gr") }

// replaceSection rewrites what stands between <!-- name --> and <!-- end -->.
func replaceSection(path, name, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	begin, end := []byte("<!-- "+name+" -->\n"), []byte("<!-- end -->")
	before, rest, hasBegin := bytes.Cut(old, begin)
	_, after, hasEnd := bytes.Cut(rest, end)
	if !hasBegin || !hasEnd {
		return fmt.Errorf("%s has no section %s", path, name)
	}
	return os.WriteFile(path, slices.Concat(before, begin, []byte(text), end, after), 0o644)
}
