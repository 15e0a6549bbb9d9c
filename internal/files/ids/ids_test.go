package ids_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/ids"
)

func TestCompare(t *testing.T) {
	order := []string{
		"-100000000000000000000", "-10", "-9", "+0", "-0", "0", "00", "2", "+7", "007", "7", "10", "134217728",
		"9223372036854775807", "9223372036854775808", "100000000000000000000", "+", "-", "1.5", "1a", "A", "a", "é",
	}
	for i, a := range order {
		for j, b := range order {
			if got := ids.Compare(a, b); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("Compare(%q, %q) = %d", a, b, got)
			}
		}
	}
}

func TestTableNumbersIDsInOrder(t *testing.T) {
	id := rapid.OneOf(
		rapid.StringMatching(`[-+]?[0-9]{1,3}`),
		rapid.StringMatching(`[1-9][0-9]{9,20}`),
		rapid.StringN(1, 3, -1))
	fuzz.Check(t, func(t *rapid.T) {
		given := rapid.SliceOfN(id, 0, 200).Draw(t, "ids")
		var set ids.Set
		var keys []ids.Key
		for _, id := range given {
			keys = append(keys, set.Add([]byte(id)))
		}
		table := set.Table()
		want := slices.Compact(slices.SortedFunc(slices.Values(given), ids.Compare))
		if table.Len() != len(want) {
			t.Fatalf("%d vertices, want %d", table.Len(), len(want))
		}
		for i, id := range given {
			v, found := table.Find([]byte(id))
			if !found || v != table.VertexOf(keys[i]) || want[v] != id || table.ID(v) != id || string(table.Append(nil, v)) != id {
				t.Fatalf("%q is vertex %d (found: %v) of %q", id, v, found, want)
			}
		}
		other := id.Draw(t, "other")
		if _, found := table.Find([]byte(other)); found != slices.Contains(given, other) {
			t.Fatalf("Find(%q) = %v", other, found)
		}
	})
}

func TestNumbersAreTheirText(t *testing.T) {
	var set ids.Set
	for _, number := range []int64{-1 << 63, -1, 0, 1<<27 - 1, 1 << 27, 1<<63 - 1} {
		if set.AddNumber(number) != set.Add(strconv.AppendInt(nil, number, 10)) {
			t.Errorf("%d differs from its text", number)
		}
	}
}

func TestNumbersTakeNoAllocationEach(t *testing.T) {
	allocations := testing.AllocsPerRun(1, func() {
		var set ids.Set
		var digits [20]byte
		for i := range int64(50_000) {
			set.Add(strconv.AppendInt(digits[:0], i, 10))
			set.Add(strconv.AppendInt(digits[:0], i<<40, 10))
		}
		set.Table()
	})
	if allocations > 100 {
		t.Errorf("%v allocations for 100,000 ids", allocations)
	}
}

// Ids that differ only late, or in length, must stay apart as the map grows.
func TestTextsOfEveryLengthStayApart(t *testing.T) {
	var set ids.Set
	keys := map[string]ids.Key{}
	for length := range 50 {
		for last := range 100 {
			id := strings.Repeat("\x00", length) + string(rune('A'+last))
			keys[id] = set.Add([]byte(id))
		}
	}
	for id, key := range keys {
		if set.Add([]byte(id)) != key || set.Has([]byte(id+"\x00")) {
			t.Errorf("%q is lost or mistaken", id)
		}
	}
	if set.Len() != len(keys) {
		t.Errorf("%d ids of %d", set.Len(), len(keys))
	}
}

// manyIDs are enough for several batches, for fetching ahead and for sorting in halves.
func manyIDs() []string {
	random := rand.New(rand.NewPCG(1, 2))
	forms := []string{"%d", "9000000000%d", "-%d", "%09d", "99999999999999999999%d", "crm-__-%d", "shop-__-%d", strings.Repeat("long", 70) + "%d", "%x\x00"}
	given := make([]string, 150_000)
	for i := range given {
		given[i] = fmt.Sprintf(forms[random.IntN(len(forms))], random.IntN(10_000))
	}
	return given
}

func TestQueueGivesTheKeysOfAdding(t *testing.T) {
	var direct, queued ids.Set
	var want, got []ids.Key
	queue := queued.Queue()
	for _, id := range manyIDs() {
		want = append(want, direct.Add([]byte(id)))
		if queue.Add([]byte(id)); queue.Full() {
			got = append(got, queue.Wait()...)
			queue.Start()
		}
	}
	got = append(got, queue.Wait()...)
	queue.Start()
	if got = append(got, queue.Wait()...); !slices.Equal(got, want) || queued.Len() != direct.Len() {
		t.Errorf("%d keys of %d ids differ from %d of %d", len(got), queued.Len(), len(want), direct.Len())
	}
}

func TestManyIDsAreInOrder(t *testing.T) {
	var set ids.Set
	given := manyIDs()
	for _, id := range given {
		set.Add([]byte(id))
	}
	table := set.Table()
	for v, want := range slices.Compact(slices.SortedFunc(slices.Values(given), ids.Compare)) {
		if found, _ := table.Find([]byte(want)); table.ID(int32(v)) != want || int(found) != v {
			t.Fatalf("vertex %d is %q, and %q is vertex %d", v, table.ID(int32(v)), want, found)
		}
	}
}
