package reference

var (
	Value = (*State).value
	Add   = add
)

const Barred = barred
