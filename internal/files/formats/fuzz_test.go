package formats

import (
	"bufio"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// honestlyLarge matches a count that is within the limits but slow to honour.
var honestlyLarge = regexp.MustCompile(`(^|\D)0*[1-9]\d{4,8}(\D|$)`)

// checkFault confirms that an error says which file it is about.
func checkFault(t *testing.T, err error) {
	t.Helper()
	if fault, ok := errors.AsType[*textfile.Error](err); !ok || fault.File == "" {
		t.Fatalf("error %q names no file", err)
	}
}

// checkReading confirms that a file is refused, or gives a graph whose ids
// survive being written.
func checkReading(t *testing.T, text string, opts Options) {
	g, err := read(text, opts)
	if err != nil {
		checkFault(t, err)
		return
	}
	want := make(spec.Clustering, g.Vertices())
	for v := range int32(len(want)) {
		if id := g.IDs.ID(v); id == "" || !utf8.ValidString(id) {
			t.Fatalf("id %q", id)
		}
		want[v] = v - v%2
	}
	csv := written(func(w *bufio.Writer) error { return WriteClustering(w, g, want, CSV, false) })
	if got, err := ReadClustering(Input{Reader: strings.NewReader(csv)}, g, ""); err != nil || !slices.Equal(got, want) {
		t.Fatalf("%q is read as %v, error %v", csv, got, err)
	}
}

func fuzzGraph(f *testing.F, format Format, seeds ...[]reading) {
	for _, seed := range slices.Concat(seeds...) {
		f.Add(seed.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if format == Parquet || !honestlyLarge.MatchString(strings.ReplaceAll(text, "\x00", "")) {
			checkReading(t, text, Options{Format: format})
		}
	})
}

func FuzzDetection(f *testing.F) {
	packed := []reading{{text: gzipped(claw)}, {text: zstdPacked(claw)}, {text: utf16(claw)}}
	fuzzGraph(f, "", edgeLists, tables, badTables, numberedFiles, badNumberedFiles, packed)
}

func FuzzEdgeList(f *testing.F)     { fuzzGraph(f, EdgeList, edgeLists) }
func FuzzCSV(f *testing.F)          { fuzzGraph(f, CSV, tables, badTables) }
func FuzzTSV(f *testing.F)          { fuzzGraph(f, TSV, tables, edgeLists) }
func FuzzPACE(f *testing.F)         { fuzzGraph(f, PACE, numberedFiles) }
func FuzzDIMACS(f *testing.F)       { fuzzGraph(f, DIMACS, numberedFiles) }
func FuzzMETIS(f *testing.F)        { fuzzGraph(f, METIS, numberedFiles) }
func FuzzMatrixMarket(f *testing.F) { fuzzGraph(f, MatrixMarket, numberedFiles) }

func FuzzParquet(f *testing.F) {
	fuzzGraph(f, Parquet, []reading{{text: splinkParquet}, {text: asParquet(scoredRow[string, float32]{"a", "b", 1})}})
}

func FuzzNodes(f *testing.F) {
	for _, seed := range []string{"1\n9\n", "id\nann\n", "All of them\n\nname;unique_id\nx;9\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { checkReading(t, claw, nodes(text, "")) })
}

func FuzzClustering(f *testing.F) {
	g := must(read(claw, Options{}))
	for _, text := range clusteringsOfClaw {
		f.Add(text)
	}
	for _, bad := range badClusterings {
		f.Add(bad.text)
	}
	for _, format := range ClusteringFormats() {
		f.Add(written(func(w *bufio.Writer) error {
			return WriteClustering(w, g, make(spec.Clustering, g.Vertices()), format, false)
		}))
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := ReadClustering(Input{strings.NewReader(text), "f"}, g, "")
		if err != nil {
			checkFault(t, err)
		} else if err := spec.CheckClustering(g.Graph, c); err != nil || !slices.Equal(c, c.Canonical()) {
			t.Fatalf("clustering %v, error %v", c, err)
		}
	})
}

func FuzzCertificate(f *testing.F) {
	const optimum = 2
	g := must(read(claw, Options{}))
	f.Add(clawCertificate)
	for _, bad := range badCertificates {
		f.Add(bad.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if bound, err := VerifyCertificate(Input{strings.NewReader(text), "f"}, g); err != nil {
			checkFault(t, err)
		} else if bound > optimum {
			t.Fatalf("proved %d", bound)
		}
	})
}
