package memory

import (
	"fmt"
	"os"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// room returns the least that any limit leaves: those of ulimit on address space
// and data, that of a container, and the machine's memory with its swap. What
// other processes use is not counted, as that changes.
func room() int64 {
	var mapped, resident, data, unused int64
	statm, _ := os.ReadFile("/proc/self/statm") // without it, nothing counts as used
	_, _ = fmt.Sscan(string(statm), &mapped, &resident, &unused, &unused, &unused, &data)
	page := int64(os.Getpagesize())
	idle := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(idle)
	free, released := int64(idle[0].Value.Uint64()), int64(idle[1].Value.Uint64())
	// Idle address space may lie in pieces too small for a long list.
	reusable := (free + released) / 2
	return min(ulimit(unix.RLIMIT_AS)-mapped*page+reusable, ulimit(unix.RLIMIT_DATA)-data*page+reusable, physical()-resident*page+free)
}

const unlimited = 1 << 60

func ulimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

var physical = sync.OnceValue(func() int64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return unlimited
	}
	least := int64(info.Totalram) * int64(info.Unit)
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path) // absent outside a container
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			least = min(least, limit)
		}
	}
	return least + int64(info.Totalswap)*int64(info.Unit)
})
