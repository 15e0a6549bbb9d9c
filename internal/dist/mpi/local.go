package mpi

import (
	"context"
	"os/exec"
	"slices"
	"strconv"
	"syscall"
)

// LocalJob returns the command that runs a program on several ranks of this
// machine, for tests and benchmarks. The job uses only shared memory and the
// loopback interface, and may have more ranks than there are cores.
func LocalJob(ctx context.Context, ranks int, program ...string) *exec.Cmd {
	n := strconv.Itoa(ranks)
	cmd := exec.CommandContext(ctx, "mpirun", slices.Concat([]string{
		"--allow-run-as-root", "--oversubscribe", "--host", "localhost:" + strconv.Itoa(max(ranks, 4)),
		"--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--mca", "mpi_yield_when_idle", "1",
		"-n", n,
	}, program)...)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // so that it ends its ranks
	return cmd
}
