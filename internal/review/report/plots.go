package report

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// The area inside the axes, in the 480 by 276 view box of a plot.
const plotLeft, plotRight, plotTop, plotBottom = 72, 464, 20, 216

// tick is a labelled position on an axis.
type tick struct {
	At    int
	Label string
}

// scale maps the values from 0 to top onto the positions from start to end.
type scale struct {
	top, step  float64
	start, end int
}

// newScale covers most in at most five round steps, none smaller than least.
func newScale(most, least float64, start, end int) scale {
	step := roundStep(max(most/5, least))
	return scale{step * max(1, math.Ceil(most/step)), step, start, end}
}

// roundStep rounds up to 1, 2 or 5 times a power of ten.
func roundStep(rough float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if factor*unit >= rough {
			step = factor * unit
		}
	}
	return step
}

func (s scale) at(value float64) int {
	return s.start + int(math.Round(value/s.top*float64(s.end-s.start)))
}

func (s scale) ticks() (ticks []tick) {
	for i := range int(math.Round(s.top/s.step)) + 1 {
		ticks = append(ticks, tick{s.at(float64(i) * s.step), figure(float64(i) * s.step)})
	}
	return ticks
}

// sizePlot is a histogram of cluster sizes, in classes that double.
type sizePlot struct {
	Bars []bar
	Y    []tick
	// Crowded plots have slanted labels.
	Crowded bool
}

type bar struct {
	X, Y, Width, Height, Middle int
	Label, Class                string
	Count                       int
}

func newSizePlot(o outline) sizePlot {
	const fewestClasses, mostUprightClasses = 3, 7
	class := func(size int) int { return bits.Len(uint(size - 1)) } // 1, 2, 3-4, 5-8, ...
	counts, most := make([]int, max(class(max(o.Largest, 1))+1, fewestClasses)), 0
	for _, size := range o.sizes {
		if size > 0 {
			counts[class(int(size))]++
			most = max(most, counts[class(int(size))])
		}
	}
	y := newScale(float64(most), 1, plotBottom, plotTop)
	plot, pitch := sizePlot{Y: y.ticks(), Crowded: len(counts) > mostUprightClasses}, (plotRight-plotLeft)/len(counts)
	for i, clusters := range counts {
		b := bar{X: plotLeft + i*pitch + pitch/8, Width: pitch * 3 / 4, Y: y.at(float64(clusters)), Count: clusters, Label: strconv.Itoa(1 << i)}
		if clusters > 0 {
			b.Y = min(b.Y, plotBottom-1) // a rare size stays visible
		}
		b.Height, b.Middle = plotBottom-b.Y, b.X+b.Width/2
		if i > 1 {
			b.Label = fmt.Sprintf("%d–%d", 1<<(i-1)+1, 1<<i)
		}
		plot.Bars = append(plot.Bars, b)
	}
	return plot
}

// Trace is the cost and the bound over time. The zero value is empty.
type Trace struct{ points []point }

type point struct {
	seconds     float64
	cost, bound int64
}

// Add notes a moment. Of moments too close to tell apart in a plot, it keeps the last.
func (t *Trace) Add(seconds float64, cost, bound int64) {
	const resolution = 0.005
	if n := len(t.points); n > 1 && seconds-t.points[n-2].seconds < resolution*seconds {
		t.points = t.points[:n-1]
	}
	t.points = append(t.points, point{seconds, cost, bound})
}

// progressPlot has the SVG paths of the cost and the bound.
type progressPlot struct {
	Cost, Bound string
	X, Y        []tick
}

func newProgressPlot(run Run) progressPlot {
	type moment struct{ seconds, cost, bound float64 }
	var moments []moment
	var latest float64
	for _, p := range run.Trace.points {
		moments, latest = append(moments, moment{p.seconds, run.Instance.Unit.Value(p.cost), run.Instance.Unit.Value(p.bound)}), max(latest, p.seconds)
	}
	moments = append(moments, moment{latest, run.Summary.Cost, run.Summary.LowerBound})
	highest := slices.MaxFunc(moments, func(a, b moment) int { return cmp.Compare(a.cost, b.cost) }).cost
	x, y := newScale(latest, 0.0001, plotLeft, plotRight), newScale(highest, run.Instance.Unit.Value(1), plotBottom, plotTop)
	steps := func(value func(moment) float64) string {
		var path strings.Builder
		fmt.Fprintf(&path, "M%d %d", x.at(moments[0].seconds), y.at(value(moments[0])))
		for _, m := range moments {
			fmt.Fprintf(&path, "H%dV%d", x.at(m.seconds), y.at(value(m)))
		}
		fmt.Fprintf(&path, "H%d", x.at(latest)+2) // so that even one point shows
		return path.String()
	}
	return progressPlot{
		Cost:  steps(func(m moment) float64 { return m.cost }),
		Bound: steps(func(m moment) float64 { return m.bound }),
		X:     x.ticks(),
		Y:     y.ticks(),
	}
}
