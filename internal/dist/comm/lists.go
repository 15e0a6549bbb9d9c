package comm

import (
	"encoding/binary"
	"math/big"
	"unsafe"
)

// listHeader is the bytes before a list in the stream: its length, and its tag.
const listHeader = 16

// SendLists is [Send] for messages of any length, each with a tag. The lists from
// one rank arrive in order. A received list is valid only during the call.
func SendLists[T any](c *Comm, produce func(post func(to int, tag int64, list []T)), receive func(from int, tag int64, list []T)) {
	c.traffic.Rounds++
	unfinished := make([][]byte, c.size)
	flush := func(more bool) bool {
		more = c.swap(more)
		for from := range c.size {
			stream := c.in.Parcel(from)
			if len(unfinished[from]) > 0 {
				unfinished[from] = append(unfinished[from], stream...)
				stream = unfinished[from]
			}
			rest := stream
			for len(rest) >= listHeader {
				length := int(binary.NativeEndian.Uint64(rest))
				if len(rest) < listHeader+padded(length) {
					break
				}
				receive(from, int64(binary.NativeEndian.Uint64(rest[8:])), view[T](rest[listHeader:][:length]))
				rest = rest[listHeader+padded(length):]
			}
			if len(rest) < len(stream) || len(unfinished[from]) == 0 {
				unfinished[from] = append(unfinished[from][:0], rest...)
			}
		}
		return more
	}
	slotSize := c.out.SlotSize()
	write := func(to int, data []byte) {
		for len(data) > 0 {
			copied := copy(c.out.Data[to*slotSize+int(c.out.Lengths[to]):(to+1)*slotSize], data)
			data = data[copied:]
			if c.out.Lengths[to] += int32(padded(copied)); int(c.out.Lengths[to]) == slotSize {
				flush(true)
			}
		}
	}
	var header [listHeader]byte
	produce(func(to int, tag int64, list []T) {
		length := len(list) * sizeOf[T]()
		binary.NativeEndian.PutUint64(header[:], uint64(length))
		binary.NativeEndian.PutUint64(header[8:], uint64(tag))
		write(to, header[:])
		write(to, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), length))
	})
	for more := true; more; {
		more = flush(false)
	}
}

// padded keeps every list aligned.
func padded(length int) int { return (length + 7) &^ 7 }

// GatherLists returns every rank's list, in order of rank.
func GatherLists[T any](c *Comm, list []T) [][]T {
	lists := make([][]T, c.size)
	SendLists(c, func(post func(int, int64, []T)) {
		for to := range c.size {
			post(to, 0, list)
		}
	}, func(from int, _ int64, list []T) { lists[from] = append([]T(nil), list...) })
	return lists
}

// SumBig is [Sum] for integers of any size.
func SumBig(c *Comm, value *big.Int) *big.Int {
	var sum, term big.Int
	for _, text := range GatherLists(c, value.Append(nil, 16)) {
		term.SetString(string(text), 16)
		sum.Add(&sum, &term)
	}
	return &sum
}

// Before returns the sum of the values of the ranks before this one, and of all.
func Before(c *Comm, value int64) (before, total int64) {
	for rank, term := range Gather(c, value) {
		if total += term; rank < c.rank {
			before += term
		}
	}
	return before, total
}
