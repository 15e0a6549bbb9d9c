//go:build mpi

package mpi

/*
#cgo pkg-config: ompi
#include <mpi.h>

// MPI's handles are macros, which cgo cannot use.

static int start(int *rank, int *size) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
	return provided >= MPI_THREAD_SERIALIZED;
}

typedef struct { int length, more; } header;

static void swap_headers(header *out, header *in) {
	MPI_Alltoall(out, 2, MPI_INT, in, 2, MPI_INT, MPI_COMM_WORLD);
}

static void swap_parcels(void *out, int *out_lengths, void *in, int *in_lengths, int *offsets) {
	MPI_Alltoallv(out, out_lengths, offsets, MPI_BYTE, in, in_lengths, offsets, MPI_BYTE, MPI_COMM_WORLD);
}
*/
import "C"

import (
	"errors"
	"runtime"
	"unsafe"

	"github.com/corrclust/corrclust/internal/dist/comm"
)

// Run joins the MPI job that launched this process, or starts a job of one rank,
// and calls job with this rank's end of it. A process may call it only once.
// Any goroutine may run rounds, one at a time.
//
// MPI's default error handler stays in place: a failed call aborts every rank.
// So does a panic in job, since mpirun ends a job when a rank exits unfinalised.
func Run(job func(*comm.Comm) error) error {
	runtime.LockOSThread() // the thread that starts MPI must also end it
	defer runtime.UnlockOSThread()
	var rank, size C.int
	if C.start(&rank, &size) == 0 {
		C.MPI_Finalize()
		return errors.New("this MPI library does not support programs with threads")
	}
	err := job(comm.New(&world{
		rank:    int(rank),
		out:     make([]C.header, size),
		in:      make([]C.header, size),
		offsets: make([]C.int, size),
	}, comm.BufferSize(int(size))))
	C.MPI_Finalize()
	return err
}

// world is MPI_COMM_WORLD as a [comm.Exchange].
type world struct {
	rank    int
	out, in []C.header
	offsets []C.int
}

func (w *world) Rank() int { return w.rank }
func (w *world) Size() int { return len(w.out) }

// AllToAll first tells each rank how much to expect, as MPI_Alltoallv requires.
func (w *world) AllToAll(out, in *comm.Parcels) {
	var more C.int
	if out.More {
		more = 1
	}
	for i, length := range out.Lengths {
		w.out[i] = C.header{length: C.int(length), more: more}
		w.offsets[i] = C.int(i * out.SlotSize())
	}
	C.swap_headers(&w.out[0], &w.in[0])
	in.More = false
	for i, header := range w.in {
		in.Lengths[i] = int32(header.length)
		in.More = in.More || header.more != 0
	}
	C.swap_parcels(
		unsafe.Pointer(&out.Data[0]), (*C.int)(&out.Lengths[0]),
		unsafe.Pointer(&in.Data[0]), (*C.int)(&in.Lengths[0]), &w.offsets[0])
}
