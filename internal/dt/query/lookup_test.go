package query

import (
	"strings"
	"testing"

	"zpost/internal/dt"
	"zpost/internal/dt/edt"
	"zpost/internal/dt/export"
	"zpost/internal/dt/header"
)

const dir = "../../../testdata/devicetrees/acme/"

func acme(tb testing.TB) Generated {
	tb.Helper()
	tree, err := edt.Read(dir+"edt.pickle", dt.NoLevelBits)
	if err != nil {
		tb.Fatal(err)
	}
	sections, err := header.ReadSections(dir + "devicetree_generated.h")
	if err != nil {
		tb.Fatal(err)
	}
	return Generated{Tree: tree, Header: sections}
}

func fromYAML(t *testing.T, text string) *dt.Tree {
	t.Helper()
	tree, _, err := export.Parse("tree.yaml", []byte("schema: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestLookup(t *testing.T) {
	g := acme(t)
	fromHeader, err := header.Read(dir+"devicetree_generated.h", dt.NoLevelBits)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ node, path, want string }{
		{"uart0", "current-speed", "115200"},
		{"uart0", "current_speed", "115200"},
		{"uart0", "reg/0/address", "1073872896"},
		{"dram", "reg/0", "address=36507222016 size=4294967296"},
		{"dram", "properties/reg", "8, 2147483648, 1, 0"},
		{"clk", "reg/pll/size", "256"},
		{"uart0", "interrupts/1/irq", "2"},
		{"uart0", "interrupts/tx/priority", "3"},
		{"uart0", "interrupts/len", "2"},
		{"uart1", "interrupts/rx/level", "2"},
		{"uart0", "interrupts/tx/encoded", "2"},
		{"uart0", "clocks/0/controller", "/soc/clock-controller@40000000"},
		{"uart0", "clocks/0/controller/clock-frequency", "64000000"},
		{"uart0", "pinctrl/sleep/nodes/0/pinmux", "2, 3"},
		{"temp", "bus/controller/labels/0", "i2c0"},
		{"temp", "status", "okay"},
		{"temp", "binding/compatible", "acme,tmp10"},
		{"leds", "children/led-0/gpios/0/pin", "13"},
		{"adc0", "parent/ranges/0/parent-address", "1342177280"},
		{"uart1", "device-name", "MODEM_UART"},
		{"DT_N_ALIAS_modem", "ordinal", "20"},
	} {
		for _, tree := range []*dt.Tree{g.Tree, fromHeader} {
			value, err := Lookup(Find(tree, c.node), c.path)
			if got := dt.Format(value, false); err != nil || got != c.want {
				t.Errorf("%s: %s %s = %s, %v; want %s", tree.File, c.node, c.path, got, err, c.want)
			}
		}
	}
}

func TestLookupSaysWhatThereIs(t *testing.T) {
	tree := acme(t).Tree
	for _, c := range []struct{ node, path, want string }{
		{"uart0", "speed", `/soc/serial@40020000 has no "speed"; it has clocks, compatible, current-speed,`},
		{"uart0", "interrupts/2/irq", `interrupts of /soc/serial@40020000 has no "2"; it has 0 to 1, rx, tx, len`},
		{"uart0", "interrupts/-1", `has no "-1"`},
		{"temp", "reg/0/size", `reg/0 of /soc/i2c@40030000/thermometer@48 has no "size"; it has address`},
		{"temp", "vin-supply/x", `vin-supply of /soc/i2c@40030000/thermometer@48, which is /regulator-sensors, has no "x"`},
		{"temp", "name/0", "it has no parts"},
		{"/", "parent", `/ has no "parent"`},
		{"temp", "reg/", `has no ""`},
	} {
		_, err := Lookup(tree.Find(c.node), c.path)
		if !IsMissing(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %s", c.node, c.path, err, c.want)
		}
	}
}

func TestDevicetreeNamesComeBeforeOurOwn(t *testing.T) {
	n := fromYAML(t, `nodes:
- {path: /, properties: {name: mine}, property_types: {name: string}, interrupts: [{controller: /, cells: {level: 7}}]}`).Root
	if got, err := Expand(nil, n, "${name} ${interrupts/0/level}"); got != "mine 7" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestExpand(t *testing.T) {
	tree := acme(t).Tree
	for text, want := range map[string]string{
		"{${reg/0/size}} é $ $${x}":                        "{4096} é $ ${x}",
		"${/soc/clock-controller@40000000:reg/pll/size}":   "256",
		"${ temp : calibration }":                          "1, 127, 254",
		"${${clocks/0/controller}:clock-frequency}":        "64000000",
		"${interrupts/${interrupt-names/1}/irq}":           "2",
		"${reg/0/size":                                     "error: placeholder ${reg/0/size lacks its closing brace",
		"${}":                                              `error: ${}: /soc/serial@40020000 has no ""`,
		"${uart9:reg}":                                     `error: ${uart9:reg}: no node has the path, label, alias, chosen name or ordinal "uart9"; nearest: uart0`,
		strings.Repeat("${", 17) + strings.Repeat("}", 17): "error: placeholders are nested deeper than the limit of 16",
	} {
		got, err := Expand(tree, tree.Find("uart0"), text)
		if err != nil && strings.HasPrefix("error: "+err.Error(), want) {
			continue
		}
		if err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %s", text, got, err, want)
		}
	}
}

func TestValuesAreNotExpandedAgain(t *testing.T) {
	tree := fromYAML(t, `nodes: [{path: /, properties: {a: "${a}"}, property_types: {a: string}}]`)
	if got, err := Expand(tree, tree.Root, "<${a}>"); got != "<${a}>" {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzExpand(f *testing.F) {
	tree := acme(f).Tree
	f.Add("${${clocks/0/controller}:reg/pll/size} $${x} ${DT_N_INST_0_acme_uart:pinctrl/0/nodes}")
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := Expand(tree, tree.Find("uart0"), text); !strings.Contains(text, "${") && (got != text || err != nil) {
			t.Errorf("plain text became %q, %v", got, err)
		}
	})
}
