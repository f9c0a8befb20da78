package escape

import "testing"

func TestEscapes(t *testing.T) {
	for _, tc := range []struct {
		escape   func(string) string
		in, want string
	}{
		{Terminal, "plain é 日本", "plain é 日本"},
		{Terminal, "\x1b[2J\r\n\t\x7f", `\x1b[2J\x0d\x0a\x09\x7f`},
		{Terminal, "\u009b\u202e\u2028\xff", `\u009b\u202e\u2028\xff`},
		{TerminalLines, "a\x07\nb", "a\\x07\nb"},
		{CComment, "/soc/uart@0", "/soc/uart@0"},
		{CComment, "*/ /* ??/\n\\", `\x2a/ /\x2a \x3f\x3f/\x0a\x5c`},
		{CString, "a\"\\??/\x011é", `"a\"\\\?\?/\0011\303\251"`},
		{DOT, "a\"\\N&lt;\n", `a\"\\N&amp;lt;\\x0a`},
		{Markdown, "gpio_api", "gpio_api"},
		{Markdown, "__x|`[a](b)<i>", "\\_\\_x\\|\\`\\[a\\](b)&lt;i&gt;"},
		{Spreadsheet, "uart@0", "uart@0"},
		{Spreadsheet, " =1+1", "' =1+1"},
		{Spreadsheet, "@SUM(A1)", "'@SUM(A1)"},
	} {
		if got := tc.escape(tc.in); got != tc.want {
			t.Errorf("%q became %s, want %s", tc.in, got, tc.want)
		}
	}
}

func TestIsCIdentifier(t *testing.T) {
	for name, want := range map[string]bool{"_a1": true, "": false, "1a": false, "a b": false, "é": false} {
		if IsCIdentifier(name) != want {
			t.Errorf("%q: want %t", name, want)
		}
	}
}
