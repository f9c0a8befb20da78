package pysource

// AssignedStrings lists the strings in the top-level assignments to a name.
// Source that cannot be parsed has none.
func AssignedStrings(source, name string) (texts []string) {
	statements, _ := Parse([]byte(source))
	for _, statement := range statements {
		if statement.Depth > 0 || statement.Tokens[0].Text != name {
			continue
		}
		for _, token := range statement.Tokens {
			if token.Kind == String && token.Text != "" {
				texts = append(texts, token.Text)
			}
		}
	}
	return texts
}
