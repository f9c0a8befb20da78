package escape

import "strings"

// CToken turns each character that C does not allow in a name into "_". The
// result may start with a digit, so it is for a part of a name.
func CToken(s string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, s)
}

// MacroName returns a devicetree name as Zephyr spells it in macros: in lower
// case, with an underscore for each of "-,.@/+".
func MacroName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("-,.@/+", r) {
			return '_'
		}
		return r
	}, strings.ToLower(name))
}
