//go:build !linux

package memory

// List is make([]T, length, capacity).
func List[T any](length, capacity int) []T { return make([]T, length, capacity) }
