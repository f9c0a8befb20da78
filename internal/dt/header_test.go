package dt_test

import (
	"strings"
	"testing"

	"zpost/internal/dt"
)

// oldHeader has the macros of Zephyr 2.6: no controllers, and packed interrupt numbers.
const oldHeader = `/*
 * Node dependency ordering (ordinal and path):
 *   0   /
 *   1   /cpu
 *   2   /plic
 *   3   /Dev@1
 *
 * Definitions derived from these nodes come before /chosen nodes.
 */
/*
 * Devicetree node: /
 */
#define DT_N_ORD 0
#define DT_N_FOREACH_CHILD(fn) fn(DT_N_S_dev_1) fn(DT_N_S_plic) fn(DT_N_S_cpu)
#define DT_N_REQUIRES_ORDS /* nothing */
#define DT_N_STATUS_okay 1
/*
 * Devicetree node: /cpu
 */
#define DT_N_S_cpu_ORD 1
#define DT_N_S_cpu_STATUS_okay 1
#define DT_N_S_cpu_P_interrupt_controller 1
/*
 * Devicetree node: /plic
 */
#define DT_N_S_plic_ORD 2
#define DT_N_S_plic_REQUIRES_ORDS \
	0, /* / */ \
	1, /* /cpu */
#define DT_N_S_plic_IRQ_IDX_0_VAL_irq 11
#define DT_N_S_plic_STATUS_okay 1
#define DT_N_S_plic_P_interrupt_controller 1
/*
 * Devicetree node: /Dev@1
 *
 * Binding (compatible = acme,dev):
 *   $ZEPHYR_BASE\dts\bindings\acme,dev.yaml
 */
#define DT_N_S_dev_1_ORD 3
#define DT_N_S_dev_1_REQUIRES_ORDS \
	0, /* / */ \
	2, /* /plic */
#define DT_N_NODELABEL_dev      DT_N_S_dev_1
#define DT_N_S_dev_1_IRQ_IDX_0_VAL_irq 2315
#define DT_N_S_dev_1_COMPAT_MATCHES_acme_dev 1
#define DT_N_S_dev_1_STATUS_fail_sss 1
#define DT_N_S_dev_1_P_label "Größe \"1\", /* \\"
#define DT_N_S_dev_1_P_label_STRING_UNQUOTED Größe "1", /* \
#define DT_N_S_dev_1_P_label_EXISTS 1
#define DT_N_S_dev_1_P_pinctrl_0_IDX_0_PH DT_N_S_cpu
#define DT_N_S_dev_1_P_pinctrl_0_EXISTS 1
#define DT_N_S_dev_1_P_target_EXISTS 1
#define DT_CHOSEN_zephyr_console DT_N_S_dev_1
`

func TestOldHeaderFromWindows(t *testing.T) {
	tree, err := parseHeader("f", strings.ReplaceAll(oldHeader, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	n, d := tree.Find("zephyr,console"), detailsOf(t, tree, "dev")
	expect(t, "node", []any{n, n.Status, n.Compatibles, n.DependsOn}, "[/Dev@1 fail-sss [acme,dev] [/ /plic]]")
	expect(t, "label", n.DeviceName(), `Größe "1", /* \`)
	expect(t, "children", tree.Root.Children, "[/Dev@1 /plic /cpu]")
	expect(t, "binding", d.Binding.ShortFile(), "dts/bindings/acme,dev.yaml")
	expect(t, "interrupts", d.Interrupts, "[{/plic  [{irq 8}] 2 <nil>}]")
	expect(t, "pin states", d.PinStates, "[{ [/cpu]}]")
	expect(t, "types", convert(d.Properties, func(p dt.Property) dt.Type { return p.Type }), "[string phandles unknown]")
}

func TestControllerIsNotGuessed(t *testing.T) {
	tree, err := parseHeader("f", strings.Replace(oldHeader, "2, /* /plic */", "1, 2,", 1))
	if err != nil {
		t.Fatal(err)
	}
	d := detailsOf(t, tree, "dev")
	expect(t, "interrupts", d.Interrupts, "[{<nil>  [{irq 2315}] 0 <nil>}]")
	expect(t, "unknown", d.Reasons[1], "interrupt controllers and levels: this release's header does not name them")
}

func TestDamagedHeaders(t *testing.T) {
	for want, text := range map[string]string{
		`lists "/Dev@1" but does not define it`: oldHeader[:strings.Index(oldHeader, " * Devicetree node: /Dev")],
		`the macros of "/Dev@1" are incomplete`: oldHeader[:strings.Index(oldHeader, "#define DT_N_NODELABEL")],
		`depends on ordinal "7"`:                strings.Replace(oldHeader, "2, /* /plic", "7, /*", 1),
		"both have ordinal 0":                   strings.NewReplacer("cpu_ORD 1", "cpu_ORD 0", "1, /*", "/*").Replace(oldHeader),
		"malformed or repeated":                 strings.Replace(oldHeader, "node: /plic", "node: /cpu", 1),
	} {
		_, err := parseHeader("f", text)
		expectError(t, err, "f: ", want)
	}
}

func FuzzHeader(f *testing.F) {
	f.Add(oldHeader)
	f.Add("\n * Devicetree node: /\n" + strings.ReplaceAll(`
_ORD 0
_STATUS_okay 1
_BUS DT_N
_BUS_i2c 1
_REG_IDX_0_VAL_SIZE 1 /* 0x1 */
_REG_NAME_a_VAL_SIZE DT_N_REG_IDX_0_VAL_SIZE
_IRQ_IDX_0_VAL_irq 2
_IRQ_IDX_0_CONTROLLER DT_N
_PINCTRL_IDX_0_EXISTS 1
_P_a {1, 2}
_P_a_EXISTS 1
_P_b_IDX_0_PH DT_N
_P_b_EXISTS 1`, "\n", "\n#define DT_N"))
	f.Fuzz(func(t *testing.T, content string) {
		if tree, err := parseHeader("f", content); err == nil {
			exercise(t, tree)
		}
	})
}
