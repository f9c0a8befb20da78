// Package convert turns a list into the list of its items' texts, JSON shapes or other forms.
package convert

// Each converts each item. The result is never nil, so JSON has [] for an empty one.
func Each[From, To any](items []From, to func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = to(item)
	}
	return converted
}
