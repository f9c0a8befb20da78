package pickle

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
)

// show writes a value in Python's notation, down to a depth that ends cycles.
func show(v Value, depth int) string {
	if depth == 0 {
		return "..."
	}
	var parts []string
	for item := range v.Items() {
		parts = append(parts, show(item, depth-1))
	}
	for key, value := range v.Entries() {
		parts = append(parts, show(key, depth-1)+": "+show(value, depth-1))
	}
	content := strings.Join(parts, ", ")
	module, name := v.Class()
	return map[Kind]string{
		None: "None", Bool: fmt.Sprint(v.True()), Int: v.BigInt().String(), BigInt: v.BigInt().String(), Float: "float",
		String: fmt.Sprintf("%q", v.Text()), Bytes: fmt.Sprintf("b%q", v.Text()),
		Tuple: "(" + content + ")", List: "[" + content + "]", Set: "set(" + content + ")", Dict: "{" + content + "}",
		Global: module + "." + name, Call: module + "." + name + "()", Instance: "<" + module + "." + name + ">",
	}[v.Kind()]
}

func mustParse(t *testing.T, body string) Value {
	t.Helper()
	v, err := Parse("\x80\x04" + body + ".")
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestValues(t *testing.T) {
	for _, c := range []struct{ name, body, want string }{
		{"constants", "N\x88\x89\x87", "(None, true, false)"},
		{"small integers", "K\xffM\x00\x01J\xfe\xff\xff\xff\x87", "(255, 256, -2)"},
		{"long integers", "\x8a\x00\x8a\x05\x00\x00\x00\x80\x00\x8b\x01\x00\x00\x00\xff\x87", "(0, 2147483648, -1)"},
		{"integers past 63 bits", "\x8a\x09\xff\xff\xff\xff\xff\xff\xff\xff\x00\x8a\x09\x00\x00\x00\x00\x00\x00\x00\x00\xff\x86",
			"(18446744073709551615, -18446744073709551616)"},
		{"float", "G\x3f\xf0\x00\x00\x00\x00\x00\x00", "float"},
		{"strings", "\x8c\x02\xc3\xa9X\x01\x00\x00\x00a\x8d\x01\x00\x00\x00\x00\x00\x00\x00b\x87", `("é", "a", "b")`},
		{"bytes", "C\x01\x00B\x01\x00\x00\x00a\x96\x01\x00\x00\x00\x00\x00\x00\x00b\x87", `(b"\x00", b"a", b"b")`},
		{"bytes of protocol 2", "c_codecs\nencode\n\x8c\x03\xc3\xbfa\x8c\x06latin1\x86Rc__builtin__\nbytes\n)R\x86", `(b"\xffa", b"")`},
		{"frame", "\x95\x01\x00\x00\x00\x00\x00\x00\x00)", "()"},
		{"list filled in turns", "]K\x01a]K\x09a0(K\x02K\x03e]K\x09a0K\x04aK\x05a", "[1, 2, 3, 4, 5]"},
		{"dictionary", "}K\x01K\x02s(K\x03K\x04u", "{1: 2, 3: 4}"},
		{"sets", "\x8f(K\x01\x90(K\x02\x91cbuiltins\nset\n]K\x03a\x85R\x87", "(set(1), set(2), set(3))"},
		{"ordered dictionary", "ccollections\nOrderedDict\n)RK\x01K\x02s", "{1: 2}"},
		{"default dictionary", "ccollections\ndefaultdict\ncbuiltins\nset\n\x85RK\x01K\x02s", "{1: 2}"},
		{"memo", "(K\x07\x94K\x08q\x05K\x09r\x02\x00\x00\x00h\x00h\x05j\x02\x00\x00\x00t", "(7, 8, 9, 7, 8, 9)"},
		{"stack opcodes", "K\x012(K\x021\x86", "(1, 1)"},
		{"list inside itself", "]\x94h\x00a", "[[[...]]]"},
		{"a call stays a record", "cos\nsystem\n\x8c\x04true\x85R", "os.system()"},
		{"subclass of int", "cedtlib\nHexInt\nK\x55\x85\x81", "85"},
		{"unknown container class", "cm\nBag\n)}\x92K\x01a", "<m.Bag>"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := show(mustParse(t, c.body), 3); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestAttributes(t *testing.T) {
	const state = "}\x8c\x01xK\x07s"
	for name, body := range map[string]string{
		"dictionary": "\x8c\x01m\x8c\x01C\x93)\x81" + state + "b",
		"slots":      "cm\nC\n)\x81N" + state + "\x86b",
		"from call":  "cm\nC\n)R" + state + "b",
	} {
		v := mustParse(t, body)
		if x, _ := v.Attr("x").Int(); x != 7 || v.Attr("y").Attr("z").Index(3).Kind() != None {
			t.Errorf("%s: x = %d, y = %s", name, x, show(v.Attr("y"), 1))
		}
	}
}

func TestObjectsAreKeysBeforeTheyAreFilled(t *testing.T) {
	// Two empty objects become keys, and only then does the first get its state.
	dict := mustParse(t, "}(cm\nC\n\x94)\x81\x94K\x01h\x00)\x81K\x02uh\x01}\x8c\x01xK\x07sb0")
	var got []string
	keys := map[uint32]bool{}
	for key, value := range dict.Entries() {
		keys[key.ID()] = true
		got = append(got, show(key.Attr("x"), 1)+"="+show(value, 1))
	}
	if strings.Join(got, " ") != "7=1 None=2" || len(keys) != 2 {
		t.Errorf("got %v with %d identities", got, len(keys))
	}
}

func TestDamage(t *testing.T) {
	for _, c := range []struct{ input, want string }{
		{"", "cut short"},
		{"(dp0\n.", "not a Python pickle"},
		{"\x80\x06N.", "protocol 6"},
		{"\x80\x04\x8d\xff\xff\xff\xff\xff\xff\xff\xff", "cut short"},
		{"\x80\x04cmodule", "cut short"},
		{"\x80\x04.", "lacks its operands"},
		{"\x80\x04N(0t.", "lacks its operands"},
		{"\x80\x04h\x00.", "never stored"},
		{"\x80\x04Nr\xff\xff\xff\x7f.", "out of turn"},
		{"\x80\x04}(Nu.", "no value"},
		{"\x80\x04)Na.", "cannot hold"},
		{"\x80\x04NNb.", "cannot have"},
		{"\x80\x04NQ.", "byte 4 of the pickle: opcode 0x51"},
		{"\x80\x04\x8b\x00\x00\x01\x00", "limit of 256 bytes"},
		{"\x80\x04" + strings.Repeat("(", maxDepth+1), "nested deeper than the limit"},
		{"\x80\x04N" + strings.Repeat("\x94", maxObjects+1), "limit of 8388608 objects"},
		// Each set shares the list's items until it grows, and then copies them.
		{"\x80\x04cbuiltins\nset\n\x94](" + strings.Repeat("N", 1<<20) + "e\x85\x94" + strings.Repeat("h\x00h\x01R(N\x90", 100), "limit of 16777216 items"},
	} {
		if _, err := Parse(c.input); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q: got %v, want %q", c.input, err, c.want)
		}
	}
}

func readFixture(tb testing.TB) string {
	tb.Helper()
	data, err := os.ReadFile("../../../testdata/devicetrees/acme/edt.pickle")
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func TestEveryPrefixIsCutShort(t *testing.T) {
	whole := readFixture(t)
	for size := 0; size < len(whole); size += 1 + size/50 {
		if _, err := Parse(whole[:size]); !errors.Is(err, ErrTruncated) {
			t.Fatalf("%d bytes: %v", size, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("\x80\x04}(cm\nC\n\x94)\x81\x94K\x01h\x00)\x81K\x02uh\x01}\x8c\x01xK\x07sb0.")
	f.Add("\x80\x02c_codecs\nencode\nX\x01\x00\x00\x00a\x85Rcbuiltins\nset\n]K\x03a\x85R(\x8a\x09123456789\x90\x86.")
	f.Fuzz(func(t *testing.T, input string) {
		if v, err := Parse(input); err == nil && show(v, 2) == "" {
			t.Errorf("a value of unknown kind %d", v.Kind())
		}
	})
}

func BenchmarkParse(b *testing.B) {
	input := readFixture(b)
	b.SetBytes(int64(len(input)))
	for b.Loop() {
		if _, err := Parse(input); err != nil {
			b.Fatal(err)
		}
	}
}
