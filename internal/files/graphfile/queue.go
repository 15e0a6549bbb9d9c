package graphfile

import (
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/spec"
)

// pairQueue finds the keys of a table's pairs while later rows are being read.
// The pairs are added without keys, and get them in order.
type pairQueue struct {
	*ids.Queue
	// keyed counts the pairs that have their keys, and held is what the set had then.
	keyed int
	held  holding
}

// holding is the size of a set of ids.
type holding struct{ records, textBytes int64 }

func holdingOf(set *ids.Set) holding { return holding{int64(set.Len()), int64(set.TextBytes())} }

// held does not touch the set while a batch may be running.
func (b *builder) held() holding {
	if b.queue.Queue != nil {
		return b.queue.held
	}
	return holdingOf(&b.ids)
}

// queued calls read, which adds pairs with addQueued and leaves b.ids alone.
func (b *builder) queued(read func() error) error {
	b.queue = pairQueue{b.ids.Queue(), len(b.listing.Pairs), holdingOf(&b.ids)}
	err := read()
	b.takeKeys()
	b.queue.Start()
	b.takeKeys()
	b.queue = pairQueue{}
	return err
}

// addQueued adds the pair whose two ids were queued last.
func (b *builder) addQueued(score float64, line int) error {
	if err := b.add(0, 0, score, line); err != nil {
		return err
	}
	if b.queue.Full() {
		b.takeKeys()
		b.queue.Start()
	}
	return nil
}

func (b *builder) takeKeys() {
	q := &b.queue
	keys := q.Wait()
	pairs := b.listing.Pairs[q.keyed:min(q.keyed+len(keys)/2, len(b.listing.Pairs))] // the last may have been refused
	for i := range pairs {
		pairs[i] = spec.Pair{U: keys[2*i], V: keys[2*i+1]}
	}
	q.keyed, q.held = q.keyed+len(pairs), holdingOf(&b.ids)
}
