// Package mpi carries the rounds of package comm over Open MPI.
//
// The binding needs cgo and the build tag mpi. The tests of cmd/corrclust run it
// under mpirun.
package mpi
