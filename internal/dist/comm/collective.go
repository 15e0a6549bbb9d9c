package comm

import (
	"errors"
	"io"
	"slices"
)

// Gather returns every rank's value, in order of rank.
func Gather[T any](c *Comm, value T) []T { return Concat(c, []T{value}) }

// Concat joins every rank's values in order of rank. All ranks hold the whole
// result, so it is for short lists.
func Concat[T any](c *Comm, values []T) []T {
	type message struct {
		from  int32
		value T
	}
	parts := make([][]T, c.size)
	Send(c, func(post func(int, message)) {
		for _, value := range values {
			for to := range c.size {
				post(to, message{int32(c.rank), value})
			}
		}
	}, func(m message) { parts[m.from] = append(parts[m.from], m.value) })
	return slices.Concat(parts...)
}

// Sum adds up every rank's value. It takes only integers, whose sum does not
// depend on how the terms are shared out.
func Sum[T int | int64](c *Comm, value T) int64 {
	var sum int64
	for _, term := range Gather(c, value) {
		sum += int64(term)
	}
	return sum
}

// Any reports whether the condition holds on any rank.
func Any(c *Comm, condition bool) bool { return slices.Contains(Gather(c, condition), true) }

// Agree makes one rank's failure everyone's: it returns the error of the first
// rank that has one. The other ranks get only that error's text.
func Agree(c *Comm, err error) error {
	first := slices.Index(Gather(c, err != nil), true)
	switch first {
	case -1:
		return nil
	case c.rank:
		Concat(c, []byte(err.Error()))
		return err
	default:
		return errors.New(string(Concat[byte](c, nil)))
	}
}

// Funnel runs write on each rank in turn, and streams all that they write to w
// on rank 0, a parcel at a time. The other ranks do not use w. It counts as one
// round, and agrees on its error.
func Funnel(c *Comm, w io.Writer, write func(io.Writer) error) error {
	c.traffic.Rounds++
	f := &funnel{comm: c, sink: w}
	var err error
	for f.turn = range c.size {
		if f.turn == c.rank {
			err = write(f)
		}
		for more := true; more; {
			more = f.flush(false)
		}
	}
	return Agree(c, errors.Join(f.err, err))
}

type funnel struct {
	comm *Comm
	turn int // the rank that is writing
	sink io.Writer
	err  error // the sink's first
}

func (f *funnel) Write(text []byte) (int, error) {
	out := &f.comm.out
	for rest := text; len(rest) > 0; {
		copied := copy(out.Data[out.Lengths[0]:out.SlotSize()], rest)
		out.Lengths[0] += int32(copied)
		if rest = rest[copied:]; len(rest) > 0 {
			f.flush(true)
		}
	}
	return len(text), nil
}

func (f *funnel) flush(more bool) bool {
	more = f.comm.swap(more)
	if parcel := f.comm.in.Parcel(f.turn); len(parcel) > 0 && f.err == nil {
		_, f.err = f.sink.Write(parcel)
	}
	return more
}
