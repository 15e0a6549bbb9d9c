package edgefile_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/edgefile"
	"github.com/corrclust/corrclust/internal/dist/mpc"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/solve/pipeline"
	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

// reading describes a graph by its ids, its size, and the clusters
// that the solver finds in it.
type reading struct {
	ids, answer string
	edges       int64
}

// read returns what the ranks make of a file. They must agree on any error.
func read(t rapid.TB, ranks int, path string) (whole reading, err error) {
	t.Helper()
	parts, errs := make([]reading, ranks), make([]error, ranks)
	if err := comm.RunInProcess(ranks, 1<<12, func(c *comm.Comm) {
		var g *mpc.Graph
		if g, errs[c.Rank()] = edgefile.Read(c, path, ""); errs[c.Rank()] == nil {
			parts[c.Rank()] = describe(g)
		}
	}); err != nil {
		t.Fatal(err)
	}
	for rank, part := range parts {
		if fmt.Sprint(errs[rank]) != fmt.Sprint(errs[0]) {
			t.Fatalf("the ranks disagree: %v", errs)
		}
		whole = reading{whole.ids + part.ids, whole.answer + part.answer, part.edges}
	}
	return whole, errs[0]
}

func describe(g *mpc.Graph) reading {
	result, err := mpc.Solve(context.Background(), g, mpc.Options{Effort: pipeline.Paper, Epsilon: 1e9})
	if err != nil {
		panic(err)
	}
	var ids, answer strings.Builder
	for id, cluster := range result.Members() {
		fmt.Fprintln(&ids, id)
		fmt.Fprintln(&answer, cluster)
	}
	return reading{ids.String(), answer.String(), g.Edges()}
}

// readOrdinarily describes what package graphfile makes of a file.
func readOrdinarily(text string, format table.Format) (whole reading, err error) {
	l, err := graphfile.Read(table.Input{Reader: strings.NewReader(text)}, graphfile.Options{Format: format})
	if err != nil {
		return whole, err
	}
	ids := make([]int64, l.IDs.Len())
	var edges []mpc.Edge
	for v := range ids {
		if _, err := fmt.Sscan(l.IDs.ID(int32(v)), &ids[v]); err != nil {
			return whole, err
		}
		edges = append(edges, mpc.Edge{ids[v], ids[v]})
	}
	for _, p := range l.Pairs {
		edges = append(edges, mpc.Edge{ids[p.U], ids[p.V]})
	}
	err = comm.RunInProcess(1, 1<<12, func(c *comm.Comm) {
		shared, err := mpc.Distribute(c, edges)
		if err != nil {
			panic(err)
		}
		whole = describe(shared)
	})
	return whole, err
}

func save(t rapid.TB, dir, text string) string {
	t.Helper()
	path := filepath.Join(dir, "graph.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func drawFile(t *rapid.T) (text string, format table.Format) {
	pick := func(label string, options ...string) string { return rapid.SampledFrom(options).Draw(t, label) }
	rows := rapid.IntRange(0, 30).Draw(t, "rows")
	ids, between := []string{"0", "1", "2", "7", "10", "-4", "4294967296", "9223372036854775807"}, []string{" ", "\t", "  "}
	text, format = pick("start", "", "\ufeff", "# comment\n"), table.EdgeList
	switch pick("kind", "blanks", "commas", "gr") {
	case "commas":
		between, format = []string{",", ", "}, table.CSV
	case "gr":
		ids, format = []string{"1", "2", "3", "5", "8", "009"}, graphfile.PACE
		text += fmt.Sprintf("c comment\rp cep 12 %d\r\n", rows)
	}
	for range rows {
		ending := pick("ending", "\n", "\r\n", "\r", " \n")
		text += pick("before", "", "", " ", "\n", "% 1 2"+ending) + pick("u", ids...) + pick("between", between...) + pick("v", ids...) + ending
	}
	if rapid.Bool().Draw(t, "unfinished line") {
		text = strings.TrimRight(text, "\r\n")
	}
	return text, format
}

func TestReadAgreesWithTheOrdinaryReader(t *testing.T) {
	dir := t.TempDir()
	fuzz.Check(t, func(t *rapid.T) {
		text, format := drawFile(t)
		want, wantErr := readOrdinarily(text, format)
		got, err := read(t, rapid.IntRange(1, 16).Draw(t, "ranks"), save(t, dir, text))
		counts := strings.Contains(fmt.Sprint(err), "the counts") && strings.Contains(fmt.Sprint(wantErr), "the counts")
		if !counts && (got != want || err != nil || wantErr != nil) {
			t.Fatalf("%q: got %+v, %v; want %+v, %v", text, got, err, want, wantErr)
		}
	})
}

// FuzzRead checks that any bytes are read alike on any number of ranks, and as
// the ordinary reader reads them unless they are refused.
func FuzzRead(f *testing.F) {
	for _, text := range []string{"", "1 2\r\n2 3 # remark\r4 4", "c\np cep 4 2\n1 2\n2 3\n", "1,2\n-2,3\n", "# Nodes: 2 Edges: 1\n1\t2\n2\t1\n"} {
		f.Add(text, uint8(2))
	}
	dir := f.TempDir()
	longNumber := regexp.MustCompile(`(?i)p\s+[a-z]+\s+\d{5}`)
	f.Fuzz(func(t *testing.T, text string, ranks uint8) {
		if longNumber.MatchString(text) {
			t.Skip("a header may claim any number of vertices")
		}
		path := save(t, dir, text)
		alone, errAlone := read(t, 1, path)
		got, err := read(t, int(ranks%8)+2, path)
		if got != alone || fmt.Sprint(err) != fmt.Sprint(errAlone) {
			t.Fatalf("got %+v, %v; on one rank %+v, %v", got, err, alone, errAlone)
		}
		if want, wantErr := readOrdinarily(text, ""); err == nil && (wantErr != nil || got != want) {
			t.Fatalf("got %+v, want %+v, %v", got, want, wantErr)
		}
	})
}

func TestReadTakesASNAPFile(t *testing.T) {
	got, err := read(t, 3, filepath.Join(shareddata.Dir(t, "formats"), "snap-ca-GrQc.txt"))
	if vertices := strings.Count(got.ids, "\n"); err != nil || vertices != 5242 || got.edges != 14484 {
		t.Errorf("%d vertices, %d edges, %v", vertices, got.edges, err)
	}
}

func TestReadNamesTheFirstFault(t *testing.T) {
	var packed bytes.Buffer
	if err := gzip.NewWriter(&packed).Close(); err != nil {
		t.Fatal(err)
	}
	rows, dir := strings.Repeat("1 2\r\n", 20), t.TempDir()
	for text, want := range map[string]string{
		rows + "007 1\n" + rows + "x y\n":     `line 21: the id "007" is not`,
		rows + "-0 1\n":                       `line 21: the id "-0" is not`,
		rows + "1 9223372036854775808":        `line 21: the id "9223372036854775808" is not`,
		rows + "\n# note\n3\n":                `line 23: expected two ids, but found "3"`,
		rows + "1 2 0.5\n":                    `line 21: expected two ids`,
		strings.Repeat(rows, 6) + "1\x002\n":  `line 121: this is not text`,
		"source,target\n1,2\n":                `line 1: the id "source" is not`,
		"c\n\np cep 2 21\n" + rows + "1 3\n":  `line 24: vertex "3" is out of range`,
		"p cep 2 21\n" + rows:                 `line 1: the header promises 21 pairs but the file has 20, so it may be truncated`,
		"p cep 2 19\n" + rows:                 `line 1: the header promises 19 pairs but the file has 20`,
		"p cep 2\n":                           `line 1: expected the header`,
		"p cep 3000000000 0\n":                `line 1: 3000000000 vertices are more than the limit`,
		"# Nodes: 2 Edges: 30\n" + rows:       `line 1: the header promises 30 pairs`,
		"# Nodes: 2 Edges: 5\n" + rows:        `line 1: the header promises 5 pairs`,
		"4 3\n2 3\n1 3\n1 2\n\n":              `metis`,
		"% sym unweighted\n% 30 2 2\n" + rows: `line 2: the header promises 30 pairs`,
		"5 7\n" + strings.Repeat("1 2\n", 7):  `line 1: this looks like the counts`,
		"p edge 2 1\ne 1 2\n":                 `the format is dimacs`,
		"% bip unweighted\n1 1\n":             `bipartite`,
		"\xff\xfe1\x00 \x002\x00":             `not UTF-8 text`,
		packed.String():                       `unpack it first`,
	} {
		for _, ranks := range []int{1, 2, 7} {
			path := save(t, dir, text)
			if _, err := read(t, ranks, path); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
				t.Errorf("%d ranks: got %v, want %s", ranks, err, want)
			}
		}
	}
}

// On a cluster, one path can lead to different things on different machines.
func TestReadNeedsOneFileOnAllRanks(t *testing.T) {
	first := save(t, t.TempDir(), "1 2\n")
	for second, want := range map[string]string{
		save(t, t.TempDir(), "1 2\n2 3\n"): "different sizes",
		first + ".missing":                 "on rank 1",
		t.TempDir():                        "needs a regular file",
	} {
		if err := comm.RunInProcess(2, 0, func(c *comm.Comm) {
			if _, err := edgefile.Read(c, []string{first, second}[c.Rank()], ""); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("rank %d: got %v, want %s", c.Rank(), err, want)
			}
		}); err != nil {
			t.Fatal(err)
		}
	}
}
