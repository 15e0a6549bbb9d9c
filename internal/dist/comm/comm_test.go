package comm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/dist/comm"
)

// tiny buffers hold a few messages for each rank, so that rounds take many exchanges.
const tiny = 0

// collect runs a job, and returns what each rank made of it.
func collect[T any](t rapid.TB, size int, job func(*comm.Comm) T) []T {
	t.Helper()
	results := make([]T, size)
	if err := comm.RunInProcess(size, tiny, func(c *comm.Comm) { results[c.Rank()] = job(c) }); err != nil {
		t.Fatal(err)
	}
	return results
}

// drawTargets draws, for each rank, the ranks that its messages go to.
func drawTargets(t *rapid.T) [][]int {
	size := rapid.IntRange(1, 16).Draw(t, "ranks")
	targets := rapid.SliceOfN(rapid.IntRange(0, size-1), 0, 200)
	return rapid.SliceOfN(targets, size, size).Draw(t, "targets")
}

func TestSendDeliversEachMessageOnce(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		targets := drawTargets(t)
		want := make([][]int, len(targets))
		traffic := comm.Traffic{Rounds: 1}
		for from := range targets {
			for i, to := range targets[from] {
				want[to] = append(want[to], 1000*from+i)
				if to != from {
					traffic.Bytes += 4
				}
			}
		}
		got := make([][]int, len(targets))
		totals := collect(t, len(targets), func(c *comm.Comm) comm.Traffic {
			comm.Send(c, func(post func(int, int32)) {
				for i, to := range targets[c.Rank()] {
					post(to, int32(1000*c.Rank()+i))
				}
			}, func(m int32) { got[c.Rank()] = append(got[c.Rank()], int(m)) })
			slices.Sort(got[c.Rank()])
			return comm.TotalTraffic(c)
		})
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
		if totals[0].Rounds != traffic.Rounds || totals[0].Bytes != traffic.Bytes {
			t.Fatalf("traffic %+v, want %+v", totals[0], traffic)
		}
	})
}

func TestAskPairsAnswersWithTags(t *testing.T) {
	type answer struct{ rank, question int64 } // larger than its question
	fuzz.Check(t, func(t *rapid.T) {
		targets := drawTargets(t)
		got := collect(t, len(targets), func(c *comm.Comm) []answer {
			answers := make([]answer, len(targets[c.Rank()]))
			comm.Ask(c, func(ask func(int, byte, int)) {
				for i, to := range targets[c.Rank()] {
					ask(to, byte(i), i)
				}
			}, func(q byte) answer { return answer{int64(c.Rank()), int64(q)} }, func(i int, a answer) { answers[i] = a })
			return answers
		})
		for from := range targets {
			for i, to := range targets[from] {
				if want := (answer{int64(to), int64(i)}); got[from][i] != want {
					t.Fatalf("rank %d, question %d: got %v, want %v", from, i, got[from][i], want)
				}
			}
		}
	})
}

func TestARoundIsCutIntoBufferfuls(t *testing.T) {
	got := collect(t, 2, func(c *comm.Comm) comm.Traffic {
		comm.Send(c, func(post func(int, int64)) {
			for range 800 * c.Rank() {
				post(0, 1)
			}
		}, func(int64) {})
		return comm.TotalTraffic(c)
	})
	// Eight messages fill a slot, and one more exchange ends the round.
	if want := (comm.Traffic{Rounds: 1, Exchanges: 101, Bytes: 6400}); got[0] != want || got[1] != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAgreeGivesAllTheFirstError(t *testing.T) {
	long := strings.Repeat("longer than a slot, ", 20)
	errs := []error{nil, errors.New(long), nil, errors.New("later")}
	for _, err := range collect(t, 4, func(c *comm.Comm) error { return comm.Agree(c, errs[c.Rank()]) }) {
		if err == nil || err.Error() != long {
			t.Errorf("got %v", err)
		}
	}
	if err := errors.Join(collect(t, 4, func(c *comm.Comm) error { return comm.Agree(c, nil) })...); err != nil {
		t.Errorf("without a failure: %v", err)
	}
}

func TestFunnelWritesInOrderOfRank(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOfN(rapid.StringN(0, 200, -1), 1, 16).Draw(t, "texts")
		var sink bytes.Buffer
		errs := collect(t, len(texts), func(c *comm.Comm) error {
			return comm.Funnel(c, &sink, func(w io.Writer) error {
				_, err := fmt.Fprint(w, texts[c.Rank()])
				return err
			})
		})
		if want := strings.Join(texts, ""); sink.String() != want || errors.Join(errs...) != nil {
			t.Fatalf("got %q and %v, want %q", &sink, errs, want)
		}
	})
}

func TestFunnelSharesAWriteError(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	for rank, err := range collect(t, 3, func(c *comm.Comm) error {
		return comm.Funnel(c, closed, func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1000))
			return err
		})
	}) {
		if err == nil || err.Error() != io.ErrClosedPipe.Error() {
			t.Errorf("rank %d: %v", rank, err)
		}
	}
}

func TestALostRankEndsTheJob(t *testing.T) {
	for want, fail := range map[string]func(){
		comm.ErrRankLeft.Error(): func() {},
		"rank 2 panicked: lost":  func() { panic("lost") },
	} {
		err := comm.RunInProcess(4, tiny, func(c *comm.Comm) {
			if comm.Sum(c, 1); c.Rank() == 2 {
				fail()
				return
			}
			comm.Sum(c, 1)
			t.Error("a round ended without one of its ranks")
		})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The lists are longer and shorter than a slot, and of lengths that need padding.
func TestSendListsDeliversEachListWholeAndInOrder(t *testing.T) {
	const ranks, lists = 3, 90
	listOf := func(from, i int) []byte { return bytes.Repeat([]byte{byte(from), byte(i), 7}, i) }
	if err := comm.RunInProcess(ranks, 0, func(c *comm.Comm) {
		var next [ranks]int
		comm.SendLists(c, func(post func(int, int64, []byte)) {
			for i := range lists {
				for to := range ranks {
					post(to, int64(i), listOf(c.Rank(), i))
				}
			}
		}, func(from int, tag int64, list []byte) {
			if tag != int64(next[from]) || !bytes.Equal(list, listOf(from, next[from])) {
				t.Errorf("list %d from rank %d has the tag %d and %v", next[from], from, tag, list)
			}
			next[from]++
		})
		if next != [ranks]int{lists, lists, lists} {
			t.Errorf("rank %d got %v lists", c.Rank(), next)
		}
	}); err != nil {
		t.Fatal(err)
	}
}
