// Package comm runs synchronous rounds among the ranks of a job.
//
// A transport supplies one operation, [Exchange.AllToAll], on buffers of a fixed
// size. On top of it, [Send] and [Ask] carry any number of typed messages, a
// bufferful at a time, so a round needs no memory for the messages themselves.
//
// Every function that takes a [Comm] is collective: all ranks must call the
// same ones in the same order. Messages travel as raw memory, so their types
// must hold no pointers, and all ranks must share one architecture.
package comm

// Exchange connects one rank to all the ranks of a job, itself included.
type Exchange interface {
	// Rank numbers the caller, from 0 to Size()-1.
	Rank() int
	Size() int
	// AllToAll waits for every rank, delivers parcel i of out to rank i, and
	// stores what rank i sent as parcel i of in. It sets in.More if any rank set
	// out.More. A failure ends the whole job, so that the call does not return.
	AllToAll(out, in *Parcels)
}

// Parcels holds one parcel of bytes for each rank.
type Parcels struct {
	// Data is cut into equal slots, one for each parcel.
	Data []byte
	// Lengths says how many bytes of each slot are in use.
	Lengths []int32
	// More means that the round needs another exchange after this one.
	More bool
}

// SlotSize returns the number of bytes from one parcel's start to the next.
func (p *Parcels) SlotSize() int { return len(p.Data) / len(p.Lengths) }

// Parcel returns the bytes in use in a rank's slot.
func (p *Parcels) Parcel(rank int) []byte { return p.Data[rank*p.SlotSize():][:p.Lengths[rank]] }

// Traffic measures communication.
type Traffic struct {
	// Rounds counts synchronous rounds. It does not depend on the number of ranks.
	Rounds int64
	// Exchanges counts all-to-all calls: a round takes one for each bufferful.
	Exchanges int64
	// Bytes counts what went from one rank to another.
	Bytes int64
}

// Comm is one rank's end of a job. It is not safe for concurrent use.
type Comm struct {
	exchange   Exchange
	rank, size int
	out, in    Parcels
	tags       []byte // what Ask remembers about the questions in out
	traffic    Traffic
}

// BufferSize suits a job of the given size. One full slot forces an exchange, so
// slots stay large as ranks are added, while every offset stays far below 2^31.
func BufferSize(ranks int) int { return min(max(ranks, 16), 4096) << 16 }

// minSlotSize holds the largest message.
const minSlotSize = 64

// New returns a Comm with three buffers of about bufferSize bytes, which must
// be the same on every rank.
func New(exchange Exchange, bufferSize int) *Comm {
	size := exchange.Size()
	slotSize := max(bufferSize/size, minSlotSize) &^ 7 // slots stay aligned
	parcels := func() Parcels {
		return Parcels{Data: make([]byte, size*slotSize), Lengths: make([]int32, size)}
	}
	return &Comm{
		exchange: exchange, rank: exchange.Rank(), size: size,
		out: parcels(), in: parcels(), tags: make([]byte, size*slotSize),
	}
}

// Rank numbers the caller, from 0 to Size()-1.
func (c *Comm) Rank() int { return c.rank }

// Size returns the number of ranks.
func (c *Comm) Size() int { return c.size }

// TotalTraffic returns the traffic of the whole job so far.
func TotalTraffic(c *Comm) Traffic {
	total := c.traffic
	total.Bytes = Sum(c, total.Bytes)
	return total
}

// swap sends and empties c.out, and reports whether any rank has more to send.
func (c *Comm) swap(more bool) bool {
	c.out.More = more
	c.exchange.AllToAll(&c.out, &c.in)
	c.traffic.Exchanges++
	for to, length := range c.out.Lengths {
		if to != c.rank {
			c.traffic.Bytes += int64(length)
		}
	}
	clear(c.out.Lengths)
	return c.in.More
}

// Uncounted leaves the rounds of poll out of the traffic, since their number follows the clock.
func Uncounted(c *Comm, poll func()) {
	before := c.traffic
	poll()
	c.traffic = before
}
