package atomicfile_test

import (
	"context"
	"errors"
	"io"
	"os"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sys/unix"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
)

func TestOwnerSurvives(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("needs root, to make another user's file")
	}
	const owner, group, otherUser = 1234, 2345, 3456
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.WriteFile("a", []byte("old and long"), 0o600), os.Chmod("a", 0o666), os.Chown("a", owner, group), os.Chmod(".", 0o777)))
	check := func(content string) {
		t.Helper()
		wantFiles(t, map[string]string{"a": content})
		var info syscall.Stat_t
		if must(t, syscall.Stat("a", &info)); info.Uid != owner || info.Gid != group || info.Mode&0o777 != 0o666 {
			t.Errorf("owner %d:%d, mode %o", info.Uid, info.Gid, info.Mode)
		}
	}
	must(t, atomicfile.Write(t.Context(), file("a", "by root", nil)))
	check("by root")

	// A user who may not give files away.
	must(t, syscall.Seteuid(otherUser))
	failed := atomicfile.Write(t.Context(), file("a", "half", io.ErrShortWrite))
	afterFailure, _ := os.ReadFile("a")
	err := atomicfile.Write(t.Context(), file("a", "new", nil))
	must(t, errors.Join(syscall.Seteuid(0), err))
	if failed == nil || string(afterFailure) != "by root" {
		t.Errorf("error %v left %q", failed, afterFailure)
	}
	check("new")
}

func TestAttributesSurvive(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", nil, 0o600))
	if err := unix.Setxattr("a", "user.note", []byte("kept"), 0); err != nil {
		t.Skipf("needs extended attributes: %v", err)
	}
	must(t, atomicfile.Write(t.Context(), file("a", "new", nil)))
	value := make([]byte, 4)
	if _, err := unix.Getxattr("a", "user.note", value); err != nil || string(value) != "kept" {
		t.Errorf("value %q, error %v", value, err)
	}
}

type slowWriter time.Duration

func (w slowWriter) Write(p []byte) (int, error) {
	time.Sleep(time.Duration(w))
	return len(p), nil
}

func TestOnlyAStoppedRunGivesUpOnAStuckReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stopped, stop := context.WithCancel(t.Context())
		stop()
		for _, c := range []struct {
			ctx   context.Context
			pause time.Duration
			want  error
		}{{t.Context(), time.Hour, nil}, {stopped, 2 * time.Second, nil}, {stopped, time.Hour, atomicfile.ErrUnread}} {
			if _, err := atomicfile.Impatient(c.ctx, slowWriter(c.pause)).Write(make([]byte, 1<<20)); !errors.Is(err, c.want) {
				t.Errorf("stopped %v, pauses of %v: error %v, want %v", c.ctx.Err(), c.pause, err, c.want)
			}
		}
		time.Sleep(time.Hour) // for the abandoned write
	})
}
