package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/corrclust/corrclust"
)

const plottedSeconds = 10

// curve is a figure that holds from each of its times until the next.
type curve struct {
	name, colour, dashes string
	steps                [][2]float64
}

// plot draws cost and bound against time, beside the published figures.
func (b *bench) plot() *table {
	path := filepath.Join(os.TempDir(), "corrclust-anytime.svg")
	if b.update {
		path = filepath.Join(b.root, filepath.Dir(benchmarksPage), "anytime.svg")
	}
	for _, in := range b.large("email-Enron") {
		fmt.Fprintln(os.Stderr, "drawing", path)
		b.fail(b.draw(in, path))
	}
	return newTable(fmt.Sprintf("![Cost and bound against time](%s)", filepath.Base(path)))
}

func (b *bench) draw(in input, path string) error {
	const red, blue = "#c83c1e", "#145ab4"
	text, err := os.ReadFile(in.path)
	if err != nil {
		return err
	}
	g, err := corrclust.ReadGraph(bytes.NewReader(text), corrclust.ReadOptions{})
	if err != nil {
		return err
	}
	costs, bounds := curve{name: "cost", colour: red, dashes: "none"}, curve{name: "lower bound", colour: blue, dashes: "none"}
	_, err = corrclust.Cluster(b.ctx, g, corrclust.Options{TimeLimit: plottedSeconds * time.Second, Progress: func(p corrclust.Progress) {
		costs.steps = append(costs.steps, [2]float64{p.Elapsed.Seconds(), float64(p.Cost)})
		bounds.steps = append(bounds.steps, [2]float64{p.Elapsed.Seconds(), float64(p.LowerBound)})
	}})
	peer := b.leidenUnweighted(in.problem)
	if err = cmp.Or(err, b.err); err != nil {
		return err
	}
	curves := []curve{costs, bounds, {"record bound", blue, "4", [][2]float64{{0, in.known["record_bound"]}}}}
	if !math.IsNaN(peer.value) {
		curves = append(curves, curve{"Leiden's cost", red, "4", [][2]float64{{peer.seconds, peer.value}}})
	}
	title := fmt.Sprintf("%s, --time-limit %ds: disagreements against seconds", in.name, plottedSeconds)
	return os.WriteFile(path, chart(title, 0.9*in.best(), 1.02*in.best(), curves), 0o644)
}

// chart draws the curves between two heights, as SVG.
func chart(title string, low, high float64, curves []curve) []byte {
	const left, top, width, height, gridStep = 60, 30, 560, 300, 2000
	x := func(seconds float64) float64 { return left + width*min(seconds/plottedSeconds, 1) }
	y := func(value float64) float64 { return top + height*(high-min(max(value, low), high))/(high-low) }
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="360" font-family="sans-serif" font-size="12">`+"\n"+
		`<rect width="640" height="360" fill="white"/><text x="%d" y="18">%s</text>`+"\n", left, title)
	for value := math.Ceil(low/gridStep) * gridStep; value <= high; value += gridStep {
		svg = fmt.Appendf(svg, `<path d="M%d %.1fh%d" stroke="#ddd"/><text x="%d" y="%.1f" text-anchor="end">%s</text>`+"\n", left, y(value), width, left-5, y(value)+4, whole(value))
	}
	for second := range plottedSeconds + 1 {
		svg = fmt.Appendf(svg, `<text x="%.1f" y="%d" text-anchor="middle">%d</text>`+"\n", x(float64(second)), top+height+18, second)
	}
	for i, c := range curves {
		path := fmt.Sprintf("M%.1f %.1f", x(c.steps[0][0]), y(c.steps[0][1]))
		for _, step := range c.steps[1:] {
			path += fmt.Sprintf("H%.1fV%.1f", x(step[0]), y(step[1]))
		}
		legendX, legendY := left+width-130, top+height-70+16*i
		svg = fmt.Appendf(svg, `<path d="%sH%d M%d %dh24" fill="none" stroke="%s" stroke-dasharray="%s"/><text x="%d" y="%d">%s</text>`+"\n",
			path, left+width, legendX, legendY, c.colour, c.dashes, legendX+30, legendY+4, c.name)
	}
	return append(svg, "</svg>\n"...)
}
