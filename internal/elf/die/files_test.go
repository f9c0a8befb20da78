package die

import "testing"

func TestJoinPath(t *testing.T) {
	for _, c := range []struct{ dir, name, want string }{
		{"/build", "../src/main.c", "/src/main.c"},
		{"/build", "/src/./main.c", "/src/main.c"},
		{"", "src/main.c", "src/main.c"},
		{`C:\build`, `..\src\main.c`, "C:/src/main.c"},
		{`C:\build`, `..\..\main.c`, "C:/main.c"},
		{"C:/build", `d:\src/main.c`, "d:/src/main.c"},
		{`\\server\share\build`, "main.c", "//server/share/build/main.c"},
	} {
		if got := joinPath(c.dir, c.name); got != c.want {
			t.Errorf("joinPath(%q, %q) = %q, want %q", c.dir, c.name, got, c.want)
		}
	}
}
