package query

import (
	"fmt"
	"strings"
	"testing"
)

func TestExpressionsHaveThePreprocessorsValue(t *testing.T) {
	withHeader := acme(t)
	for text, want := range map[string]string{
		"DT_IRQN(DT_NODELABEL(uart0))":                                  "1",
		"DT_IRQ_BY_NAME(DT_NODELABEL(uart0), tx, priority)":             "3",
		" DT_PROP( DT_INST(1, acme_uart) , label );":                    `"MODEM_UART"`,
		"DT_REG_ADDR(DT_CHOSEN(zephyr_console))":                        "1073872896",
		"DT_REG_SIZE_BY_IDX(DT_PATH(soc, serial_40020000), 0)":          "4096",
		"DT_CHILD(DT_PARENT(DT_NODELABEL(uart0)), i2c_40030000)":        "DT_N_S_soc_S_i2c_40030000",
		"DT_PROP(DT_BUS(DT_NODELABEL(temp)), clock_frequency)":          "400000",
		"DT_GPARENT(DT_ALIAS(led0))":                                    "DT_N",
		"DT_NODE_PATH(DT_CHILD(DT_ROOT, soc))":                          `"/soc"`,
		"DT_GPIO_PIN(DT_NODELABEL(temp), alert_gpios)":                  "5",
		"DT_DEP_ORD(DT_PHANDLE_BY_IDX(DT_NODELABEL(uart0), clocks, 0))": "10",
		"DT_PROP_BY_IDX(DT_NODELABEL(temp), calibration, 1)":            "127",
		"DEVICE_DT_GET(DT_NODELABEL(uart0))":                            "&__device_dts_ord_18",
		"DEVICE_DT_GET_OR_NULL(DT_NODELABEL(uart2))":                    "NULL",
		"DT_PROP_OR(DT_NODELABEL(uart0), absent, \"a, (b\")":            `"a, (b"`,
		"DT_PROP_OR(DT_ALIAS(absent), label, NULL)":                     "NULL",
		"DT_NODE_HAS_STATUS(DT_NODELABEL(uart2), okay)":                 "0",
		"DT_NODE_HAS_COMPAT(DT_NODELABEL(uart0), acme_uart)":            "1",
		"DT_NODE_EXISTS(DT_COMPAT_GET_ANY_STATUS_OKAY(acme_absent))":    "0",
		"DT_NUM_INST_STATUS_OKAY(acme_uart)":                            "2",
	} {
		for _, g := range []Generated{withHeader, {Tree: withHeader.Tree}} {
			if d, err := g.Decode(text); err != nil || d.Problem != nil || d.Value != want {
				t.Errorf("%s = %s (%v, %v), want %s", text, d.Value, d.Problem, err, want)
			}
		}
	}
}

func TestExpressionsWithoutAValue(t *testing.T) {
	g := acme(t)
	for text, want := range map[string]string{
		"DT_PROP(DT_ALIAS(led1), label)":                `missing DT_N_ALIAS_led1_P_label: no alias is named "led1"`,
		"DT_REG_ADDR(DT_BUS(DT_NODELABEL(uart0)))":      "missing DT_N_S_soc_S_serial_40020000_BUS_REG_IDX_0_VAL_ADDRESS: /soc/serial@40020000 has no bus",
		"DT_PROP(DT_NODELABEL(uart0), current-speed)":   "cannot be a part of a macro's name; write current_speed",
		"DT_NODELABEL(UART0)":                           "in a macro, write uart0",
		"DT_PROP(uart0, label)":                         "missing uart0_P_label: uart0 is not a node identifier",
		"GPIO_DT_SPEC_GET(DT_NODELABEL(uart0), gpios)":  "has no property gpios",
		"DT_FROBNICATE(DT_NODELABEL(uart0))":            "unknown DT_FROBNICATE(DT_NODELABEL(uart0)): DT_FROBNICATE is unknown to zpost",
		"DT_NODE_EXISTS(MY_NODE)":                       "unknown DT_NODE_EXISTS(MY_NODE): MY_NODE is unknown to zpost",
		"DT_INST_PROP(0, label)":                        "depends on the file's DT_DRV_COMPAT",
		"DT_IRQN(DT_NODELABEL(uart0)) + 1":              `does not work out "+ 1"`,
		"DT_IRQN(DT_INST(1, acme_uart))":                "nested interrupt is unknown",
		"DT_PROP(DT_NODELABEL(uart0))":                  "error: DT_PROP takes 2 arguments",
		"DT_PROP(DT_NODELABEL(uart0), label":            "error: DT_PROP(DT_NODELABEL(uart0), label lacks its closing parenthesis",
		strings.Repeat("DT_PARENT(", 1000) + "DT_ROOT)": "error: the macro is longer than the limit",
	} {
		d, err := g.Decode(text)
		got := fmt.Sprintf("missing %s: %v", d.Name, d.Problem)
		if err != nil {
			got = "error: " + err.Error()
		} else if d.Unsure {
			got = fmt.Sprintf("unknown %s: %v", d.Name, d.Problem)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%.80s:\n got %s\nwant %s", text, got, want)
		}
	}
}

// Each form is tried, so that a slip in the table cannot wait for a user to find it.
func TestEveryFormExpands(t *testing.T) {
	g := acme(t)
	for name, form := range forms() {
		text := name + "(DT_NODELABEL(uart0)" + strings.Repeat(", 0", countParameters(form)-1) + ")"
		if d, err := g.Decode(text); err != nil || d.Unsure || strings.ContainsAny(d.Name, "$*(") {
			t.Errorf("%s: %+v, %v", text, d, err)
		}
	}
}

func TestUnsignedSuffixIsNoPartOfTheName(t *testing.T) {
	if d, _ := acme(t).Decode("DT_N_NODELABEL_uart0_REG_IDX_0_VAL_SIZEULL"); d.Value != "4096" {
		t.Errorf("got %+v", d)
	}
}

func FuzzExpression(f *testing.F) {
	g := acme(f)
	f.Add("GPIO_DT_SPEC_GET(DT_PATH(leds, led_0), gpios)")
	f.Add(`DT_IRQN_BY_IDX(DT_PROP_OR(DT_ROOT, x, DT_INST(1, acme_uart)), "$1")`)
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := g.Decode(text); err == nil && d.Problem == nil && d.Name == "" {
			t.Errorf("%s has a value, but no name", text)
		}
	})
}
