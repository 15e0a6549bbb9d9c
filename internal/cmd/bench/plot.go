package main

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/corrclust/corrclust"
)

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
	const limit = 10 * time.Second
	text, err := os.ReadFile(in.path)
	if err != nil {
		return err
	}
	g, err := corrclust.ReadGraph(bytes.NewReader(text), corrclust.ReadOptions{})
	if err != nil {
		return err
	}
	var costs, bounds plotter.XYs
	_, err = corrclust.Cluster(b.ctx, g, corrclust.Options{TimeLimit: limit, Progress: func(p corrclust.Progress) {
		costs = append(costs, plotter.XY{X: p.Elapsed.Seconds(), Y: float64(p.Cost)})
		bounds = append(bounds, plotter.XY{X: p.Elapsed.Seconds(), Y: float64(p.LowerBound)})
	}})
	peerCost, peerSeconds := b.leidenUnweighted(in)
	if err = cmp.Or(err, b.err); err != nil {
		return err
	}

	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = in.name+", --time-limit "+limit.String(), "seconds", "disagreements"
	level := func(from, y float64) plotter.XYs { return plotter.XYs{{X: from, Y: y}, {X: limit.Seconds(), Y: y}} }
	red, blue := color.RGBA{R: 200, G: 60, B: 30, A: 255}, color.RGBA{R: 20, G: 90, B: 180, A: 255}
	for _, series := range []struct {
		name   string
		points plotter.XYs
		colour color.Color
		dashes []vg.Length
	}{
		{"Leiden's cost", level(peerSeconds, peerCost), red, []vg.Length{3, 3}},
		{"cost", costs, red, nil},
		{"lower bound", bounds, blue, nil},
		{"record bound", level(0, in.known["record_bound"]), blue, []vg.Length{3, 3}},
	} {
		line, err := plotter.NewLine(series.points)
		if err != nil {
			return err
		}
		line.StepStyle, line.Color, line.Dashes = plotter.PostStep, series.colour, series.dashes
		p.Add(line)
		p.Legend.Add(series.name, line)
	}
	p.Y.Min, p.Y.Max = 0.88*peerCost, 1.02*peerCost
	return p.Save(16*vg.Centimeter, 9*vg.Centimeter, path)
}
