package report

import (
	"fmt"
	"slices"

	"golang.org/x/text/width"

	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/internal/review/questions"
)

// A drawing has two columns of boxes. Arcs on their outer sides show the pairs
// inside a cluster, and lines between them the pairs that are split.
const (
	leftX, rightX, rightFrameX = 60, 380, 370
	boxWidth, boxHeight        = 200, 22
	firstRowY, rowPitch        = 46, 30
	labelCells                 = 23 // of a fixed-width font
)

type drawing struct {
	Frames []frame
	Boxes  []box
	// Agreed, Joined and Split are SVG paths.
	Agreed, Joined, Split string
	Height                int
}

type frame struct {
	X, Height int
	Caption   string
}

type box struct {
	Label string
	X, Y  int
}

func rowY(row int) int { return firstRowY + row*rowPitch }

// draw takes members of A's cluster, and records from elsewhere.
func (m cardMaker) draw(q questions.Question, inside, outside []int32) drawing {
	height := func(rows int) int { return rowY(rows) - boxHeight/2 }
	caption := func(whose string, shown []int32) string {
		if all := len(m.Members(m.c[shown[0]])); all > len(shown) {
			return fmt.Sprintf("%d of the %s in %s cluster", len(shown), count(all, "record"), whose)
		}
		return whose + " cluster"
	}
	d := drawing{Height: height(max(len(inside), len(outside))), Frames: []frame{{0, height(len(inside)), caption("A's", inside)}}}
	if slices.Contains(outside, q.Other) {
		d.Frames = append(d.Frames, frame{rightFrameX, height(len(outside)), caption("B's", outside)})
	} else if len(outside) > 0 {
		d.Frames = append(d.Frames, frame{rightFrameX, height(len(outside)), "elsewhere"})
	}
	m.drawColumn(&d, q, inside, leftX, leftX, -1)
	m.drawColumn(&d, q, outside, rightX, rightX+boxWidth, 1)
	for i, u := range inside {
		for j, v := range outside {
			if m.in.Problem.Weight(u, v) > 0 {
				d.Split += fmt.Sprintf("M%d %dL%d %d", leftX+boxWidth, rowY(i), rightX, rowY(j))
			}
		}
	}
	return d
}

// drawColumn starts its arcs at edge, and bends them to the left for a side of −1.
func (m cardMaker) drawColumn(d *drawing, q questions.Question, records []int32, x, edge, side int) {
	for row, u := range records {
		label := shorten(m.id(u))
		if name := letter(q, u); name != "" {
			label = name + ": " + label
		}
		d.Boxes = append(d.Boxes, box{label, x, rowY(row) - boxHeight/2})
		for above, v := range records[:row] {
			bend := edge + side*(14+14*(row-above))
			arc := fmt.Sprintf("M%d %dC%d %[2]d %[3]d %[4]d %[1]d %[4]d", edge, rowY(above), bend, rowY(row))
			switch weight, joined := m.in.Problem.Weight(u, v), m.c[u] == m.c[v]; {
			case joined && weight > 0:
				d.Agreed += arc
			case joined && weight < 0:
				d.Joined += arc
			case weight > 0:
				d.Split += arc
			}
		}
	}
}

// shorten fits an id in a box.
func shorten(id string) string {
	runes, cells := 0, 0
	for _, r := range id {
		runes++
		if cells++; width.LookupRune(r).Kind() == width.EastAsianWide {
			cells++
		}
	}
	return display.Text(id, labelCells*runes/max(cells, 1))
}
