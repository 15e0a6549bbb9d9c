// Package report writes a result as one HTML page, which loads nothing and runs
// no script. Its plots are SVG in the template, so that ids stay text and no
// plotting library adds to the start-up time of every run.
package report

import (
	"embed"
	"html/template"
	"io"
	"strconv"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/solve/components"
	"github.com/corrclust/corrclust/spec"
)

//go:embed page.html style.css
var files embed.FS

// Run is what a report shows.
type Run struct {
	// Input names the file of pairs.
	Input string
	Graph *graphfile.Graph
	// Clustering labels each cluster by its smallest vertex.
	Clustering spec.Clustering
	Summary    resultfile.Summary
	Trace      Trace
}

// page is the data of the template.
type page struct {
	Run
	Ours, Connected outline
	Sizes           sizePlot
	Progress        progressPlot
	Review          review
}

// outline is a clustering in a few figures.
type outline struct {
	Clusters, Largest int
	Split, Joined     int64
	sizes             []int32 // by label
}

// Cost is the number of overruled pairs.
func (o outline) Cost() int64 { return o.Split + o.Joined }

func newOutline(g *spec.Graph, c spec.Clustering) outline {
	o := outline{sizes: make([]int32, len(c))}
	for u, label := range c {
		if o.sizes[label] == 0 {
			o.Clusters++
		}
		o.Joined += int64(o.sizes[label])
		o.sizes[label]++
		o.Largest = max(o.Largest, int(o.sizes[label]))
		for _, v := range g.Neighbors(int32(u)) {
			switch {
			case int(v) > u:
			case c[v] == label:
				o.Joined--
			default:
				o.Split++
			}
		}
	}
	return o
}

// Write writes the page.
func Write(w io.Writer, run Run) error {
	t, err := template.New("page.html").Funcs(template.FuncMap{
		"n": grouped[int], "n64": grouped[int64], "count": count, "amount": amount,
	}).ParseFS(files, "*")
	if err != nil {
		return err
	}
	g := run.Graph.Graph
	p := page{Run: run, Ours: newOutline(g, run.Clustering), Connected: newOutline(g, components.Label(g))}
	p.Sizes = newSizePlot(p.Ours)
	p.Progress = newProgressPlot(run.Trace, run.Summary)
	p.Review = newReview(run.Graph, run.Clustering, p.Ours.sizes)
	return t.Execute(w, p)
}

// Ratio returns the ratio for display.
func (p page) Ratio() string {
	if p.Summary.Ratio == nil {
		return "unknown"
	}
	return strconv.FormatFloat(*p.Summary.Ratio, 'f', 3, 64)
}

// grouped writes a count with commas between its thousands.
func grouped[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func amount(x float64) string {
	if whole := int64(x); float64(whole) == x {
		return grouped(whole)
	}
	return resultfile.Amount(x)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}
