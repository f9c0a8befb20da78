package debuginfo

// Inlines reports whether the function holds an inlined copy of one with that name.
func (f *Function) Inlines(name string) bool {
	if f == nil {
		return false
	}
	f.scopesOnce.Do(f.readScopes)
	for n, s := range f.scopes {
		if n == 0 || s.frame != n {
			continue
		}
		if d, err := ReadDeclaration(f.info.data, s.offset); err == nil && d.Name == name {
			return true
		}
	}
	return false
}
