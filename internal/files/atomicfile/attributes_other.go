//go:build !linux

package atomicfile

func keepAttributes(_, _ string) {}
