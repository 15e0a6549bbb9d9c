// Package grow appends to very long lists.
package grow

// Append is append for lists of millions, which append itself would
// copy four times over by growing them a quarter at a time.
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = append(make([]T, 0, 2*len(list)+1), list...)
	}
	return append(list, item)
}
