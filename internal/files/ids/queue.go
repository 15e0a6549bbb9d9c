package ids

import "sync"

// Queue adds ids to a set in batches, beside the caller's own work. Most of the
// time of adding is spent waiting for memory, and a batch can wait for many ids
// at once. The keys are those that adding one by one would give.
type Queue struct {
	set              *Set
	filling, running *batch
	done             sync.WaitGroup
}

// batch has an entry for each id: a number, or the complement of a text's end.
type batch struct {
	entries []entry
	texts   []byte
	keys    []Key
	fetched int64
}

const (
	// A batch takes far longer than waking a goroutine, and still fits the cache.
	batchIDs, batchBytes = 1 << 15, 1 << 20
	// fetchedIDs are fetched together.
	fetchedIDs = 128
	// fewIDs stay in the cache without help.
	fewIDs = 1 << 12
)

// Queue returns a queue for the set, which must not be used while a batch is running.
func (s *Set) Queue() *Queue { return &Queue{set: s, filling: new(batch), running: new(batch)} }

// Add queues an id, without keeping the slice.
func (q *Queue) Add(id []byte) {
	if number, ok := plainNumber(id); ok {
		q.AddNumber(number)
		return
	}
	b := q.filling
	b.texts = append(b.texts, id...)
	b.entries = append(b.entries, ^entry(len(b.texts)))
}

// AddNumber queues the id that is a number in decimal, which is not negative.
func (q *Queue) AddNumber(number int64) { q.filling.entries = append(q.filling.entries, entry(number)) }

// Full reports whether it is time to call Wait and Start.
func (q *Queue) Full() bool {
	return len(q.filling.entries) >= batchIDs || len(q.filling.texts) >= batchBytes
}

// Start runs the queued ids as a batch. The last one must have been waited for.
func (q *Queue) Start() {
	b := q.filling
	q.filling, q.running = q.running, b
	q.done.Go(func() { b.addTo(q.set) })
}

// Wait returns the keys of the running batch, if any. They are valid until the next Start.
func (q *Queue) Wait() []Key {
	q.done.Wait()
	b := q.running
	keys := b.keys
	b.entries, b.texts, b.keys = b.entries[:0], b.texts[:0], keys[:0]
	return keys
}

func (b *batch) addTo(set *Set) {
	// These are copies, since the caller works on the same lines of the cache.
	s, keys, fetched := *set, b.keys, b.fetched
	var hashes [fetchedIDs]uint32
	texts, start := b.texts, 0
	for rest := b.entries; len(rest) > 0; {
		group := rest[:min(len(rest), fetchedIDs)]
		rest = rest[len(group):]
		hashed, from := 0, start
		for _, e := range group {
			if e < 0 {
				hashes[hashed] = hashOf(texts[from:^e])
				hashed, from = hashed+1, int(^e)
			}
		}
		fetched += s.texts.fetch(hashes[:hashed]) + s.large.fetch(group)
		hashed = 0
		for _, e := range group {
			if e >= 0 {
				keys = append(keys, s.AddNumber(int64(e)))
				continue
			}
			keys = append(keys, s.addText(texts[start:^e], hashes[hashed]))
			hashed, start = hashed+1, int(^e)
		}
	}
	*set, b.keys, b.fetched = s, keys, fetched
}
