package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
)

// section is one table, and the page that shows it, if any.
type section struct {
	name, page string
	usual      bool
	// minutes is a rough guess for two cores.
	minutes float64
	measure func(*bench) *table
}

const (
	benchmarksPage = "docs/benchmarks.md"
	mpiPage        = "docs/mpi.md"
)

// sections run in this order. The last ones compute in this process, whose
// memory Linux would count into that of every later child.
var sections = []section{
	{"efforts", benchmarksPage, true, 1.5, (*bench).efforts},
	{"limits", benchmarksPage, true, 2, (*bench).limits},
	{"records", "", true, 0.7, (*bench).records},
	{"multicut", benchmarksPage, true, 1.3, (*bench).multicut},
	{"signed", benchmarksPage, true, 0.5, (*bench).signed},
	{"cplib", benchmarksPage, true, 2.5, (*bench).cplib},
	{"modularity", benchmarksPage, true, 0.8, (*bench).modularity},
	{"exact", benchmarksPage, true, 1.5, (*bench).exact},
	{"headline", "README.md", true, 0, (*bench).headline},
	{"resolutions", benchmarksPage, true, 1.3, (*bench).resolutions},
	{"shapes", benchmarksPage, true, 1, (*bench).shapes},
	{"reading", "", true, 0.2, (*bench).reading},

	{"anytime", benchmarksPage, false, 0.5, (*bench).anytime},
	{"percent", benchmarksPage, false, 4, (*bench).percent},
	{"proofs", benchmarksPage, false, 25, (*bench).proofs},
	{"scale", benchmarksPage, false, 6, (*bench).scale},
	{"paper", benchmarksPage, false, 0.5, (*bench).paper},
	{"lp", benchmarksPage, false, 0.4, (*bench).lp},
	{"workers", benchmarksPage, false, 1, (*bench).workers},
	{"mpi-quality", mpiPage, false, 0.4, (*bench).mpiQuality},
	{"mpi-rounds", mpiPage, false, 3.5, (*bench).mpiRounds},
	{"mpi-memory", mpiPage, false, 4.5, (*bench).mpiMemory},
	{"mpi-sizing", mpiPage, false, 0.2, (*bench).mpiSizing},
	{"baseline", "", false, 5, (*bench).againstBaseline},
	{"minute", "", false, 14, (*bench).minute},
	{"plot", benchmarksPage, false, 0.2, (*bench).plot},
	{"growth", benchmarksPage, false, 5, (*bench).growth},
}

// chooseSections takes "usual" and "all" besides the sections' own names.
func chooseSections(names []string) ([]section, error) {
	if len(names) == 0 {
		names = []string{"usual"}
	}
	isCalled := func(s section, name string) bool {
		return name == s.name || name == "usual" && s.usual || name == "all" && s.page != ""
	}
	for _, name := range names {
		if !slices.ContainsFunc(sections, func(s section) bool { return isCalled(s, name) }) {
			return nil, fmt.Errorf("there is no section %q; -list shows them", name)
		}
	}
	return slices.DeleteFunc(slices.Clone(sections), func(s section) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return isCalled(s, name) })
	}), nil
}

func listSections() *table {
	t := newTable("Section", "Page", "Usual", "Minutes, after the sections above")
	for _, s := range sections {
		t.add(s.name, s.page, yesOrNo(s.usual), fixed(s.minutes, 1))
	}
	return t
}

// replaceRegion rewrites what stands between <!-- begin name --> and <!-- end name -->.
func replaceRegion(path, name, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	begin, end := []byte("<!-- begin "+name+" -->\n"), []byte("<!-- end "+name+" -->")
	before, rest, hasBegin := bytes.Cut(old, begin)
	_, after, hasEnd := bytes.Cut(rest, end)
	if !hasBegin || !hasEnd {
		return fmt.Errorf("%s has no region %s", path, name)
	}
	return os.WriteFile(path, slices.Concat(before, begin, []byte(text), end, after), 0o644)
}
