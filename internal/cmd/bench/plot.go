package main

import (
	"context"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/corrclust/corrclust/internal/solve/pipeline"
)

// plot draws cost and bound against time, beside the published figures.
func (b *bench) plot() (*table, error) {
	const limit = 10 * time.Second
	in := b.largeGraph("email-Enron")
	g, err := in.Load()
	if err != nil {
		return nil, err
	}
	var costs, bounds plotter.XYs
	_, err = pipeline.Solve(context.Background(), g, pipeline.Options{TimeLimit: limit, Progress: func(p pipeline.Progress) {
		costs = append(costs, plotter.XY{X: p.Elapsed.Seconds(), Y: float64(p.Cost)})
		bounds = append(bounds, plotter.XY{X: p.Elapsed.Seconds(), Y: float64(p.LowerBound)})
	}})
	if err != nil {
		return nil, err
	}
	peer, err := leiden(in.Path)()
	if err != nil {
		return nil, err
	}

	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title(in)+", --time-limit "+limit.String(), "seconds", "disagreements"
	level := func(from, y float64) plotter.XYs { return plotter.XYs{{X: from, Y: y}, {X: limit.Seconds(), Y: y}} }
	red, blue := color.RGBA{R: 200, G: 60, B: 30, A: 255}, color.RGBA{R: 20, G: 90, B: 180, A: 255}
	for _, series := range []struct {
		name   string
		points plotter.XYs
		colour color.Color
		dashes []vg.Length
	}{
		{"Leiden's cost", level(peer.seconds, float64(peer.Cost)), red, []vg.Length{3, 3}},
		{"cost", costs, red, nil},
		{"lower bound", bounds, blue, nil},
		{"record bound", level(0, in.Known["record_bound"]), blue, []vg.Length{3, 3}},
	} {
		line, err := plotter.NewLine(series.points)
		if err != nil {
			return nil, err
		}
		line.StepStyle, line.Color, line.Dashes = plotter.PostStep, series.colour, series.dashes
		p.Add(line)
		p.Legend.Add(series.name, line)
	}
	p.Y.Min, p.Y.Max = 0.88*float64(peer.Cost), 1.02*float64(peer.Cost)

	path := filepath.Join(os.TempDir(), "corrclust-anytime.svg")
	if b.update {
		path = filepath.Join(filepath.Dir(page), "anytime.svg")
	}
	t := newTable(fmt.Sprintf("![Cost and bound against time](%s)", filepath.Base(path)))
	fmt.Fprintln(os.Stderr, "drawing", path)
	return t, p.Save(16*vg.Centimeter, 9*vg.Centimeter, path)
}
