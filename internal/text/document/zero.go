package document

// OrZero undoes OrNull, for a table made from a result.
func OrZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}
