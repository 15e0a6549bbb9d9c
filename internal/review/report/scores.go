package report

import (
	"math"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/display"
	"github.com/corrclust/corrclust/spec"
)

// The plot's 1000 by 262 view box has bars above and below a line.
const (
	scoresLeft, scoresRight = 72, 984
	scoresZero, tallestBar  = 130, 106
	mostBins                = 50
	// widest limits the scores that set the range, so that differences stay finite.
	widest = 1e300
)

// scorePlot is a histogram of the scores, with joined pairs upward and split ones downward.
type scorePlot struct {
	Bars      []bar
	X, Y      []tick
	Zero      int
	Threshold *tick
	// Anchor keeps the threshold's label inside the plot.
	Anchor string
}

// bins divide a range of scores evenly, from an edge at origin.
type bins struct {
	origin, width float64
	first, count  int
	// closedAbove puts a score on an edge in the bin below, as suits distances.
	closedAbove bool
}

// newBins puts an edge on the threshold, so that no bar has pairs from both sides.
func newBins(in *objective.Instance, threshold *float64) bins {
	low, high := math.Inf(1), math.Inf(-1)
	note := func(score float64) {
		if math.Abs(score) < widest {
			low, high = min(low, score), max(high, score)
		}
	}
	for i := range in.Scores.Len() {
		_, score := in.Scores.At(i)
		note(score)
	}
	var b bins
	if threshold != nil {
		note(*threshold)
		b.origin, b.closedAbove = *threshold, in.Distance == in.Similar(*threshold)
	}
	if low > high || low >= 0 && high <= 1 && high-low > 0.2 {
		low, high = 0, 1
	}
	b.width = roundStep(max((high-low)/mostBins, max(-low, high)*1e-4, 1e-300))
	if threshold == nil {
		b.origin = b.width * math.Floor(low/b.width)
	}
	b.first = int(math.Floor(b.position(low) + roundingSlack))
	b.count = max(int(math.Ceil(b.position(high)-roundingSlack))-b.first, 1)
	// A score at the threshold needs a bin on its own side.
	if threshold != nil && b.closedAbove && b.first == 0 {
		b.first, b.count = -1, b.count+1
	} else if threshold != nil && !b.closedAbove && b.first+b.count == 0 {
		b.count++
	}
	return b
}

// roundingSlack, in bins, keeps a short decimal on the edge that it names.
const roundingSlack = 1e-9

func (b bins) position(score float64) float64 { return (score - b.origin) / b.width }

func (b bins) edge(i int) float64 {
	if edge := b.origin + float64(b.first+i)*b.width; math.Abs(edge) > b.width*roundingSlack {
		return edge
	}
	return 0
}

// of counts infinite scores in the outermost bins.
func (b bins) of(score float64) int {
	position := b.position(score)
	if whole := math.Round(position); whole != 0 && math.Abs(position-whole) < roundingSlack {
		position = whole
	}
	bin := math.Floor(position)
	if b.closedAbove {
		bin = math.Ceil(position) - 1
	}
	return int(min(max(bin-float64(b.first), 0), float64(b.count-1)))
}

func (b bins) x(score float64) int {
	return scoresLeft + int(math.Round((b.position(score)-float64(b.first))/float64(b.count)*(scoresRight-scoresLeft)))
}

// newScorePlot returns nil if there are no scores.
func newScorePlot(in *objective.Instance, c spec.Clustering) *scorePlot {
	if in.Scores.Len() == 0 {
		return nil
	}
	threshold := in.Threshold
	if threshold != nil && math.Abs(*threshold) >= widest {
		threshold = nil
	}
	b := newBins(in, threshold)
	joined, split, most := make([]int, b.count), make([]int, b.count), 1
	for i := range in.Scores.Len() {
		pair, score := in.Scores.At(i)
		counts, bin := split, b.of(score)
		if c[pair.U] == c[pair.V] {
			counts = joined
		}
		counts[bin]++
		most = max(most, counts[bin])
	}

	plot := &scorePlot{Zero: scoresZero}
	decades := max(1, math.Ceil(math.Log10(float64(most))))
	// A single pair stands half a decade tall.
	height := func(count float64) int { return int(tallestBar * (math.Log10(count) + 0.5) / (decades + 0.5)) }
	for power := decades; power >= 0; power -= math.Ceil(decades / 5) {
		count := math.Pow(10, power)
		plot.Y = append(plot.Y, tick{scoresZero - height(count), figure(count)}, tick{scoresZero + height(count), figure(count)})
	}
	for i := range b.count {
		shape := bar{X: b.x(b.edge(i)) + 1, Width: b.x(b.edge(i+1)) - b.x(b.edge(i)) - 2, Label: figure(b.edge(i)) + " to " + figure(b.edge(i+1))}
		if shape.Count = joined[i]; shape.Count > 0 {
			shape.Class, shape.Height = "joined", height(float64(shape.Count))
			shape.Y = scoresZero - shape.Height
			plot.Bars = append(plot.Bars, shape)
		}
		if shape.Count = split[i]; shape.Count > 0 {
			shape.Class, shape.Height, shape.Y = "split", height(float64(shape.Count)), scoresZero
			plot.Bars = append(plot.Bars, shape)
		}
	}
	step := roundStep(b.width * float64(b.count) / 11)
	for i := math.Ceil(b.edge(0)/step - roundingSlack); i <= b.edge(b.count)/step+roundingSlack; i++ {
		plot.X = append(plot.X, tick{b.x(i * step), figure(i * step)})
	}
	if threshold != nil {
		plot.Threshold, plot.Anchor = &tick{b.x(*threshold), display.Rounded(*threshold, 15)}, "middle"
		if plot.Threshold.At > scoresRight-80 {
			plot.Anchor = "end"
		}
	}
	return plot
}
