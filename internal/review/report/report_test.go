package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// named gives the vertices ids from a format, in their own order.
func named(g *spec.Graph, format string) *graphfile.Graph {
	var set ids.Set
	for v := range g.Vertices() {
		set.Add(fmt.Appendf(nil, format, v))
	}
	return &graphfile.Graph{Graph: g, IDs: set.Table()}
}

func render(t *testing.T, g *graphfile.Graph, c spec.Clustering, bound int64) string {
	t.Helper()
	cost, err := spec.Cost(g.Graph, c)
	var html strings.Builder
	if err == nil {
		err = Write(&html, Run{Input: "<i>.csv", Graph: g, Clustering: c, Summary: resultfile.NewSummary(g.Graph, c.Count(), cost, bound)})
	}
	if err != nil {
		t.Fatal(err)
	}
	if broken := regexp.MustCompile(`ZgotmplZ|NaN|Inf\b|-9223`).FindString(html.String()); broken != "" {
		t.Errorf("the page holds %s", broken)
	}
	return html.String()
}

func TestSentence(t *testing.T) {
	star, alone := named(testgraph.Star(3), "%d"), spec.Clustering{0, 1, 2, 3}
	for bound, want := range map[int64]string{0: "No lower bound was proved", 2: "at most 50% worse", 3: "That is optimal"} {
		if !strings.Contains(render(t, star, alone, bound), want) {
			t.Errorf("bound %d: the page lacks %q", bound, want)
		}
	}
	if !strings.Contains(render(t, named(&spec.Graph{}, "%d"), nil, 0), "nothing to review") {
		t.Error("the empty graph has something to review")
	}
}

func TestIDsStayText(t *testing.T) {
	g := named(testgraph.Path(4), `"><script src=x>%d`)
	g.Notices = []string{"<img src=x>"}
	html := render(t, g, spec.Clustering{0, 0, 0, 3}, 1)
	if found := regexp.MustCompile(`<script|<img|<i>|<link|https?:|url\(`).FindString(html); found != "" {
		t.Errorf("the page holds %s", found)
	}
	if !strings.Contains(html, "<bdi>&#34;&gt;&lt;script src=x&gt;3</bdi>") {
		t.Error("an id is missing")
	}
}

func TestPageStaysSmall(t *testing.T) {
	const n = 20_000
	c := make(spec.Clustering, n)
	for v := range int32(n) {
		c[v] = v % 100
	}
	if size := len(render(t, named(testgraph.Star(n-1), "%d"), c, 1)); size > 500_000 {
		t.Errorf("%d bytes", size)
	}
}

func TestReviewListsTheCost(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 10)
		n := g.Vertices()
		c := spec.Clustering(rapid.SliceOfN(rapid.Int32Range(0, int32(n/2)), n, n).Draw(t, "labels")).Canonical()
		cost, err := spec.Cost(g, c)
		if err != nil {
			t.Fatal(err)
		}
		o := newOutline(g, c)
		var split, joined int64
		previous := n * n
		for _, d := range newReview(named(g, "%d"), c, o.sizes).Clusters {
			split, joined = split+int64(len(d.Split.Pairs)), joined+int64(len(d.Joined.Pairs))
			if d.Split.Unlisted() != 0 || d.Joined.Unlisted() != 0 || d.Split.Total+d.Joined.Total > previous ||
				len(d.Drawing.Split) != d.Split.Total || len(d.Drawing.Joined) != d.Joined.Total {
				t.Fatalf("cluster %+v after one with %d pairs", d, previous)
			}
			previous = d.Split.Total + d.Joined.Total
		}
		// A split pair is listed under both of its clusters.
		if o.Cost() != cost || o.Clusters != c.Count() || split != 2*o.Split || joined != o.Joined {
			t.Fatalf("outline %+v with %d split and %d joined pairs listed, for cost %d", o, split, joined, cost)
		}
	})
}

func TestTraceStaysShortAndEndsRight(t *testing.T) {
	var trace Trace
	for i := range int64(1_000_000) {
		trace.Add(float64(i)/1e4, -i, i)
	}
	if n := len(trace.points); n < 100 || n > 5000 || trace.points[n-1].bound != 999_999 {
		t.Errorf("%d points, the last %v", n, trace.points[n-1])
	}
}
