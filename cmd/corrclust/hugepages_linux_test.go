package main

import (
	"fmt"
	"os"
	"runtime"
	"testing"
)

func residentBytes(t *testing.T) int {
	t.Helper()
	var mapped, resident int
	statm, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(statm), &mapped, &resident)
	}
	if err != nil {
		t.Fatal(err)
	}
	return resident * os.Getpagesize()
}

func TestAdviceTakesNoMemoryAfterAFreedList(t *testing.T) {
	if isAddressSpaceLimited() {
		t.Skip("no advice is given under a limit on address space")
	}
	const advised = 1 << 30
	runtime.KeepAlive(make([]byte, advised/10)) // leaves used memory at the end of the heap
	runtime.GC()
	before := residentBytes(t)
	adviseHugePages(advised)
	if grown := residentBytes(t) - before; grown > advised/2 {
		t.Errorf("the advice took %d MB", grown>>20)
	}
}
