package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/width"
)

// A drawing has the members in one column of boxes, with arcs at its left for
// their pairs, and outsiders that are similar to them in a second column.
const (
	mostBoxes            = 10 // in a column
	membersX, outsidersX = 92, 392
	boxWidth, boxHeight  = 184, 22
	firstRowY, rowPitch  = 46, 30
	labelCells           = 24 // of a fixed-width font
)

type drawing struct {
	Members, Outsiders []box
	// Agreed, Joined and Split are SVG paths, one for each pair.
	Agreed, Joined, Split []string
	// AllOutsiders counts the records that could be in the second column.
	AllOutsiders        int
	Height, FrameHeight int
}

type box struct {
	ID, Label string
	X, Y      int
}

func rowY(row int) int { return firstRowY + row*rowPitch }

// draw shows the first members, and the outsiders most tied to those.
func (d disputes) draw(members []int32) (picture drawing) {
	members = members[:min(len(members), mostBoxes)]
	rows := map[int32][]int{} // of the members that each outsider is similar to
	for row, u := range members {
		picture.Members = append(picture.Members, d.box(u, membersX, row))
		for above, v := range members[:row] {
			bend := membersX - 14 - 10*(row-above)
			arc := fmt.Sprintf("M%d %dC%d %[2]d %[3]d %[4]d %[1]d %[4]d", membersX, rowY(above), bend, rowY(row))
			if d.g.Similar(u, v) {
				picture.Agreed = append(picture.Agreed, arc)
			} else {
				picture.Joined = append(picture.Joined, arc)
			}
		}
		for _, v := range d.g.Neighbors(u) {
			if d.c[v] != d.c[u] {
				rows[v] = append(rows[v], row)
			}
		}
	}
	outsiders := slices.SortedFunc(maps.Keys(rows), func(u, v int32) int {
		return cmp.Or(len(rows[v])-len(rows[u]), rows[u][0]-rows[v][0], int(u-v))
	})
	for row, v := range outsiders[:min(len(outsiders), mostBoxes)] {
		picture.Outsiders = append(picture.Outsiders, d.box(v, outsidersX, row))
		for _, member := range rows[v] {
			picture.Split = append(picture.Split, fmt.Sprintf("M%d %dL%d %d", membersX+boxWidth, rowY(member), outsidersX, rowY(row)))
		}
	}
	picture.AllOutsiders = len(outsiders)
	picture.FrameHeight = rowY(len(members)) - boxHeight/2
	picture.Height = rowY(max(len(members), len(picture.Outsiders))) - boxHeight/2 + 2
	return picture
}

func (d disputes) box(v int32, x, row int) box {
	id := d.g.IDs.ID(v)
	return box{ID: id, Label: shorten(id), X: x, Y: rowY(row) - boxHeight/2}
}

// shorten cuts the middle from a long id, as ids often differ only at an end.
func shorten(id string) string {
	runes, cells := []rune(id), 0
	for _, r := range runes {
		if cells++; width.LookupRune(r).Kind() == width.EastAsianWide {
			cells++
		}
	}
	if cells <= labelCells {
		return id
	}
	half := (labelCells - 1) * len(runes) / cells / 2
	return string(runes[:half]) + "…" + string(runes[len(runes)-half:])
}
