package mpc

import (
	"math/bits"
	"slices"
)

// census counts the labels around one vertex, in an open hash table.
type census struct {
	slots  []headcount
	shared []label
}

type headcount struct {
	label label
	count int32
}

// take counts labels, and lists those that come more than once, but for own.
func (c *census) take(labels []label, own label) []label {
	size := 2 << bits.Len(uint(len(labels)))
	c.slots, c.shared = slices.Grow(c.slots[:0], size)[:size], c.shared[:0]
	clear(c.slots)
	for _, l := range labels {
		t := c.find(l)
		if t.label, t.count = l, t.count+1; t.count == 2 && l != own {
			c.shared = append(c.shared, l)
		}
	}
	return c.shared
}

func (c *census) of(l label) int32 { return c.find(l).count }

func (c *census) find(l label) *headcount {
	for i := uint64(l) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		if t := &c.slots[i&uint64(len(c.slots)-1)]; t.count == 0 || t.label == l {
			return t
		}
	}
}
