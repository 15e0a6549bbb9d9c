//go:build mpi

package main

import (
	"reflect"
	"testing"
)

func TestReleasedMPISummaryFieldsStay(t *testing.T) {
	p := promises{}
	p.addSummary("cluster --mpi", reflect.TypeFor[mpiSummary]())
	p.check(t, "testdata/release/mpi-summary.txt")
}
