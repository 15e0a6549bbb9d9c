package objective

import "math"

// likeDistancesInTriangles reports whether low scores are transitive and high ones
// are not: two low sides of a triangle hardly ever have a high third, though by
// chance they often would, while two high sides often have a low one. It looks at
// the first records only, which is enough where all pairs are listed.
func (b *builder) likeDistancesInTriangles() bool {
	const (
		records      = 64
		beyondChance = 5
		low, high    = 1, 2
	)
	l := b.listing
	least, greatest := l.Least.Score, l.Greatest.Score
	middle := float64(least/2) + float64(greatest/2)
	var side [records][records]uint8
	graded := false
	pairs, scores := b.rowsAmongFirst(records)
	for i, p := range pairs {
		if p.U < records && p.V < records && p.U != p.V {
			score, kind := scores[i], uint8(low)
			if graded = graded || score != least && score != greatest; score > middle {
				kind = high
			}
			u, v := min(p.U, p.V), max(p.U, p.V)
			side[u][v] = max(side[u][v], kind)
		}
	}
	var byHighs [4]float64
	for u := range records {
		for v := u + 1; v < records; v++ {
			for w := v + 1; w < records && side[u][v] != 0; w++ {
				if side[u][w] != 0 && side[v][w] != 0 {
					byHighs[side[u][v]+side[u][w]+side[v][w]-3*low]++
				}
			}
		}
	}
	// Were the sides independent, the triangles with one high side would be to those
	// with two as the low sides are to the high ones.
	highs := byHighs[1] + float64(2*byHighs[2]) + float64(3*byHighs[3])
	lows := byHighs[2] + float64(2*byHighs[1]) + float64(3*byHighs[0])
	expected := math.Min(byHighs[2], byHighs[2]*lows/highs)
	return graded && expected >= beyondChance && 2*beyondChance*byHighs[1] < expected
}
