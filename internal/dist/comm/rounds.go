package comm

import "unsafe"

// Send runs one round: produce posts messages to ranks, where receive gets them.
//
// Messages are delivered whenever a buffer fills, so calls of receive interleave
// with produce in an order that depends on the number of ranks. For a result that
// does not, the effects of receive must commute and must not steer produce.
// Neither function may start another round.
func Send[M any](c *Comm, produce func(post func(to int, message M)), receive func(M)) {
	c.traffic.Rounds++
	box := newOutbox[M](c, sizeOf[M]())
	flush := func(more bool) bool {
		more = c.swap(more)
		for from := range c.size {
			for _, message := range view[M](c.in.Parcel(from)) {
				receive(message)
			}
		}
		return more
	}
	produce(func(to int, message M) {
		if box.put(to, message) {
			flush(true)
		}
	})
	for more := true; more; {
		more = flush(false)
	}
}

// Ask runs two rounds: produce puts questions to ranks, where answer replies, and
// receive gets each reply with the tag of its question. Tags do not travel.
// The three functions interleave as in [Send].
func Ask[Q, A, Tag any](
	c *Comm, produce func(ask func(to int, question Q, tag Tag)), answer func(Q) A, receive func(Tag, A),
) {
	c.traffic.Rounds += 2
	slotSize := c.out.SlotSize()
	box := newOutbox[Q](c, max(sizeOf[Q](), sizeOf[A](), sizeOf[Tag]()))
	tags := slots[Tag](c.tags, slotSize)
	answers := slots[A](c.out.Data, slotSize)
	flush := func(more bool) bool {
		more = c.swap(more)
		for from := range c.size {
			questions := view[Q](c.in.Parcel(from))
			for i, question := range questions {
				answers[from][i] = answer(question)
			}
			c.out.Lengths[from] = int32(len(questions) * sizeOf[A]())
		}
		c.swap(false)
		for from := range c.size {
			for i, reply := range view[A](c.in.Parcel(from)) {
				receive(tags[from][i], reply)
			}
		}
		return more
	}
	produce(func(to int, question Q, tag Tag) {
		tags[to][box.count(to)] = tag
		if box.put(to, question) {
			flush(true)
		}
	})
	for more := true; more; {
		more = flush(false)
	}
}

// outbox fills the outgoing parcels with messages of one type.
type outbox[M any] struct {
	slots    [][]M
	lengths  []int32
	capacity int // messages in a full parcel
}

// newOutbox allows each message the given room in bytes, which is at least its size.
func newOutbox[M any](c *Comm, room int) outbox[M] {
	slotSize := c.out.SlotSize()
	return outbox[M]{slots[M](c.out.Data, slotSize), c.out.Lengths, slotSize / room}
}

func (b *outbox[M]) count(to int) int { return int(b.lengths[to]) / sizeOf[M]() }

func (b *outbox[M]) put(to int, message M) (full bool) {
	i := b.count(to)
	b.slots[to][i] = message
	b.lengths[to] += int32(sizeOf[M]())
	return i+1 == b.capacity
}

func sizeOf[T any]() int {
	var value T
	return int(unsafe.Sizeof(value))
}

// view reads aligned memory as values of a type that holds no pointers.
func view[T any](data []byte) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/sizeOf[T]())
}

// slots views each slot of a buffer.
func slots[T any](data []byte, slotSize int) [][]T {
	views := make([][]T, len(data)/slotSize)
	for i := range views {
		views[i] = view[T](data[i*slotSize:][:slotSize])
	}
	return views
}
