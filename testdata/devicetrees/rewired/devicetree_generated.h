/*
 * Generated from the Acme EVK's board description. Do not edit.
 *
 * Node dependency ordering (ordinal and path):
 *   0   /
 *   1   /aliases
 *   2   /chosen
 *   3   /memory@20000000
 *   4   /cpus
 *   5   /cpus/cpu@0
 *   6   /external-bus
 *   7   /external-bus/memory@880000000
 *   8   /soc
 *   9   /oscillator
 *   10  /soc/clock-controller@40000000
 *   11  /soc/interrupt-controller@e000e100
 *   12  /soc/pin-controller@40001000
 *   13  /soc/gpio@40010000
 *   14  /leds
 *   15  /leds/led-0
 *   16  /soc/pin-controller@40001000/uart0-default
 *   17  /soc/pin-controller@40001000/uart0-sleep
 *   18  /soc/serial@40020000
 *   19  /soc/interrupt-controller@40002000
 *   20  /soc/serial@40021000
 *   21  /soc/serial@40022000
 *   22  /soc/watchdog@40050000
 *   23  /soc/analog@50000000
 *   24  /soc/analog@50000000/adc@2000
 *   25  /soc/pin-controller@40001000/i2c0-default
 *   26  /soc/i2c@40030000
 *   27  /soc/i2c@40030000/eeprom@50
 *   28  /regulator-sensors
 *   29  /soc/i2c@40030000/thermometer@48
 *   30  /soc/i3c@40031000
 *   31  /soc/i3c@40031000/barometer@76
 *   32  /sensor-domain
 *   33  /soc/gpio@40011000
 *   34  /soc/pin-controller@40001000/spi0-default
 *   35  /soc/spi@40040000
 *   36  /soc/spi@40040000/accelerometer@0
 *   37  /soc/spi@40041000
 *   38  /soc/spi@40041000/flash@0
 */

/*
 * Devicetree node: /
 *
 * Node identifier: DT_N
 */
#define DT_N_PATH "/"
#define DT_N_FULL_NAME "/"
#define DT_N_NODELABEL_NUM 0
#define DT_N_FOREACH_NODELABEL(fn)
#define DT_N_ORD 0
#define DT_N_ORD_STR_SORTABLE 00000
#define DT_N_REQUIRES_ORDS /* nothing */
#define DT_N_SUPPORTS_ORDS \
	1, /* /aliases */ \
	2, /* /chosen */ \
	3, /* /memory@20000000 */ \
	4, /* /cpus */ \
	6, /* /external-bus */ \
	8, /* /soc */ \
	9, /* /oscillator */ \
	14, /* /leds */ \
	28, /* /regulator-sensors */ \
	32, /* /sensor-domain */
#define DT_N_EXISTS 1
#define DT_N_INST_0_acme_evk DT_N
#define DT_N_REG_NUM 0
#define DT_N_RANGES_NUM 0
#define DT_N_IRQ_NUM 0
#define DT_N_IRQ_LEVEL 0
#define DT_N_COMPAT_MATCHES_acme_evk 1
#define DT_N_STATUS_okay 1
#define DT_N_PINCTRL_NUM 0
#define DT_N_P_compatible {"acme,evk"}
#define DT_N_P_compatible_IDX_0 "acme,evk"
#define DT_N_P_compatible_LEN 1
#define DT_N_P_compatible_EXISTS 1

/*
 * Devicetree node: /aliases
 *
 * Node identifier: DT_N_S_aliases
 */
#define DT_N_S_aliases_PATH "/aliases"
#define DT_N_S_aliases_FULL_NAME "aliases"
#define DT_N_S_aliases_PARENT DT_N
#define DT_N_S_aliases_CHILD_IDX 0
#define DT_N_S_aliases_NODELABEL_NUM 0
#define DT_N_S_aliases_FOREACH_NODELABEL(fn)
#define DT_N_S_aliases_ORD 1
#define DT_N_S_aliases_ORD_STR_SORTABLE 00001
#define DT_N_S_aliases_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_aliases_SUPPORTS_ORDS /* nothing */
#define DT_N_S_aliases_EXISTS 1
#define DT_N_S_aliases_REG_NUM 0
#define DT_N_S_aliases_RANGES_NUM 0
#define DT_N_S_aliases_IRQ_NUM 0
#define DT_N_S_aliases_IRQ_LEVEL 0
#define DT_N_S_aliases_STATUS_okay 1
#define DT_N_S_aliases_PINCTRL_NUM 0

/*
 * Devicetree node: /chosen
 *
 * Node identifier: DT_N_S_chosen
 */
#define DT_N_S_chosen_PATH "/chosen"
#define DT_N_S_chosen_FULL_NAME "chosen"
#define DT_N_S_chosen_PARENT DT_N
#define DT_N_S_chosen_CHILD_IDX 1
#define DT_N_S_chosen_NODELABEL_NUM 0
#define DT_N_S_chosen_FOREACH_NODELABEL(fn)
#define DT_N_S_chosen_ORD 2
#define DT_N_S_chosen_ORD_STR_SORTABLE 00002
#define DT_N_S_chosen_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_chosen_SUPPORTS_ORDS /* nothing */
#define DT_N_S_chosen_EXISTS 1
#define DT_N_S_chosen_REG_NUM 0
#define DT_N_S_chosen_RANGES_NUM 0
#define DT_N_S_chosen_IRQ_NUM 0
#define DT_N_S_chosen_IRQ_LEVEL 0
#define DT_N_S_chosen_STATUS_okay 1
#define DT_N_S_chosen_PINCTRL_NUM 0

/*
 * Devicetree node: /memory@20000000
 *
 * Node identifier: DT_N_S_memory_20000000
 *
 * Binding (compatible = mmio-sram):
 *   dts/bindings/mmio-sram.yaml
 */
#define DT_N_S_memory_20000000_PATH "/memory@20000000"
#define DT_N_S_memory_20000000_FULL_NAME "memory@20000000"
#define DT_N_S_memory_20000000_PARENT DT_N
#define DT_N_S_memory_20000000_CHILD_IDX 3
#define DT_N_S_memory_20000000_NODELABEL_NUM 1
#define DT_N_S_memory_20000000_FOREACH_NODELABEL(fn) fn(sram0)
#define DT_N_S_memory_20000000_ORD 3
#define DT_N_S_memory_20000000_ORD_STR_SORTABLE 00003
#define DT_N_S_memory_20000000_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_memory_20000000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_memory_20000000_EXISTS 1
#define DT_N_INST_0_mmio_sram DT_N_S_memory_20000000
#define DT_N_NODELABEL_sram0 DT_N_S_memory_20000000
#define DT_N_S_memory_20000000_REG_NUM 1
#define DT_N_S_memory_20000000_REG_IDX_0_VAL_ADDRESS 536870912 /* 0x20000000 */
#define DT_N_S_memory_20000000_REG_IDX_0_VAL_SIZE 65536 /* 0x10000 */
#define DT_N_S_memory_20000000_RANGES_NUM 0
#define DT_N_S_memory_20000000_IRQ_NUM 0
#define DT_N_S_memory_20000000_IRQ_LEVEL 0
#define DT_N_S_memory_20000000_COMPAT_MATCHES_mmio_sram 1
#define DT_N_S_memory_20000000_STATUS_okay 1
#define DT_N_S_memory_20000000_PINCTRL_NUM 0
#define DT_N_S_memory_20000000_P_compatible {"mmio-sram"}
#define DT_N_S_memory_20000000_P_compatible_IDX_0 "mmio-sram"
#define DT_N_S_memory_20000000_P_compatible_LEN 1
#define DT_N_S_memory_20000000_P_compatible_EXISTS 1
#define DT_N_S_memory_20000000_P_reg {536870912 /* 0x20000000 */, 65536 /* 0x10000 */}
#define DT_N_S_memory_20000000_P_reg_IDX_0 536870912
#define DT_N_S_memory_20000000_P_reg_IDX_1 65536
#define DT_N_S_memory_20000000_P_reg_LEN 2
#define DT_N_S_memory_20000000_P_reg_EXISTS 1
#define DT_N_S_memory_20000000_P_zephyr_deferred_init 0
#define DT_N_S_memory_20000000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_memory_20000000_P_wakeup_source 0
#define DT_N_S_memory_20000000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /cpus
 *
 * Node identifier: DT_N_S_cpus
 */
#define DT_N_S_cpus_PATH "/cpus"
#define DT_N_S_cpus_FULL_NAME "cpus"
#define DT_N_S_cpus_PARENT DT_N
#define DT_N_S_cpus_CHILD_IDX 2
#define DT_N_S_cpus_NODELABEL_NUM 0
#define DT_N_S_cpus_FOREACH_NODELABEL(fn)
#define DT_N_S_cpus_ORD 4
#define DT_N_S_cpus_ORD_STR_SORTABLE 00004
#define DT_N_S_cpus_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_cpus_SUPPORTS_ORDS \
	5, /* /cpus/cpu@0 */
#define DT_N_S_cpus_EXISTS 1
#define DT_N_S_cpus_REG_NUM 0
#define DT_N_S_cpus_RANGES_NUM 0
#define DT_N_S_cpus_IRQ_NUM 0
#define DT_N_S_cpus_IRQ_LEVEL 0
#define DT_N_S_cpus_STATUS_okay 1
#define DT_N_S_cpus_PINCTRL_NUM 0

/*
 * Devicetree node: /cpus/cpu@0
 *
 * Node identifier: DT_N_S_cpus_S_cpu_0
 *
 * Binding (compatible = acme,cpu):
 *   dts/bindings/acme,cpu.yaml
 */
#define DT_N_S_cpus_S_cpu_0_PATH "/cpus/cpu@0"
#define DT_N_S_cpus_S_cpu_0_FULL_NAME "cpu@0"
#define DT_N_S_cpus_S_cpu_0_PARENT DT_N_S_cpus
#define DT_N_S_cpus_S_cpu_0_CHILD_IDX 0
#define DT_N_S_cpus_S_cpu_0_NODELABEL_NUM 1
#define DT_N_S_cpus_S_cpu_0_FOREACH_NODELABEL(fn) fn(cpu0)
#define DT_N_S_cpus_S_cpu_0_ORD 5
#define DT_N_S_cpus_S_cpu_0_ORD_STR_SORTABLE 00005
#define DT_N_S_cpus_S_cpu_0_REQUIRES_ORDS \
	4, /* /cpus */
#define DT_N_S_cpus_S_cpu_0_SUPPORTS_ORDS /* nothing */
#define DT_N_S_cpus_S_cpu_0_EXISTS 1
#define DT_N_INST_0_acme_cpu DT_N_S_cpus_S_cpu_0
#define DT_N_NODELABEL_cpu0 DT_N_S_cpus_S_cpu_0
#define DT_N_S_cpus_S_cpu_0_REG_NUM 1
#define DT_N_S_cpus_S_cpu_0_REG_IDX_0_VAL_ADDRESS 0 /* 0x0 */
#define DT_N_S_cpus_S_cpu_0_RANGES_NUM 0
#define DT_N_S_cpus_S_cpu_0_IRQ_NUM 0
#define DT_N_S_cpus_S_cpu_0_IRQ_LEVEL 0
#define DT_N_S_cpus_S_cpu_0_COMPAT_MATCHES_acme_cpu 1
#define DT_N_S_cpus_S_cpu_0_STATUS_okay 1
#define DT_N_S_cpus_S_cpu_0_PINCTRL_NUM 0
#define DT_N_S_cpus_S_cpu_0_P_compatible {"acme,cpu"}
#define DT_N_S_cpus_S_cpu_0_P_compatible_IDX_0 "acme,cpu"
#define DT_N_S_cpus_S_cpu_0_P_compatible_LEN 1
#define DT_N_S_cpus_S_cpu_0_P_compatible_EXISTS 1
#define DT_N_S_cpus_S_cpu_0_P_reg {0 /* 0x0 */}
#define DT_N_S_cpus_S_cpu_0_P_reg_IDX_0 0
#define DT_N_S_cpus_S_cpu_0_P_reg_LEN 1
#define DT_N_S_cpus_S_cpu_0_P_reg_EXISTS 1
#define DT_N_S_cpus_S_cpu_0_P_zephyr_deferred_init 0
#define DT_N_S_cpus_S_cpu_0_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_cpus_S_cpu_0_P_wakeup_source 0
#define DT_N_S_cpus_S_cpu_0_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /external-bus
 *
 * Node identifier: DT_N_S_external_bus
 */
#define DT_N_S_external_bus_PATH "/external-bus"
#define DT_N_S_external_bus_FULL_NAME "external-bus"
#define DT_N_S_external_bus_PARENT DT_N
#define DT_N_S_external_bus_CHILD_IDX 4
#define DT_N_S_external_bus_NODELABEL_NUM 0
#define DT_N_S_external_bus_FOREACH_NODELABEL(fn)
#define DT_N_S_external_bus_ORD 6
#define DT_N_S_external_bus_ORD_STR_SORTABLE 00006
#define DT_N_S_external_bus_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_external_bus_SUPPORTS_ORDS \
	7, /* /external-bus/memory@880000000 */
#define DT_N_S_external_bus_EXISTS 1
#define DT_N_S_external_bus_REG_NUM 0
#define DT_N_S_external_bus_RANGES_NUM 0
#define DT_N_S_external_bus_IRQ_NUM 0
#define DT_N_S_external_bus_IRQ_LEVEL 0
#define DT_N_S_external_bus_STATUS_okay 1
#define DT_N_S_external_bus_PINCTRL_NUM 0

/*
 * Devicetree node: /external-bus/memory@880000000
 *
 * Node identifier: DT_N_S_external_bus_S_memory_880000000
 *
 * Binding (compatible = mmio-sram):
 *   dts/bindings/mmio-sram.yaml
 */
#define DT_N_S_external_bus_S_memory_880000000_PATH "/external-bus/memory@880000000"
#define DT_N_S_external_bus_S_memory_880000000_FULL_NAME "memory@880000000"
#define DT_N_S_external_bus_S_memory_880000000_PARENT DT_N_S_external_bus
#define DT_N_S_external_bus_S_memory_880000000_CHILD_IDX 0
#define DT_N_S_external_bus_S_memory_880000000_NODELABEL_NUM 1
#define DT_N_S_external_bus_S_memory_880000000_FOREACH_NODELABEL(fn) fn(dram)
#define DT_N_S_external_bus_S_memory_880000000_ORD 7
#define DT_N_S_external_bus_S_memory_880000000_ORD_STR_SORTABLE 00007
#define DT_N_S_external_bus_S_memory_880000000_REQUIRES_ORDS \
	6, /* /external-bus */
#define DT_N_S_external_bus_S_memory_880000000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_external_bus_S_memory_880000000_EXISTS 1
#define DT_N_INST_1_mmio_sram DT_N_S_external_bus_S_memory_880000000
#define DT_N_NODELABEL_dram DT_N_S_external_bus_S_memory_880000000
#define DT_N_S_external_bus_S_memory_880000000_REG_NUM 1
#define DT_N_S_external_bus_S_memory_880000000_REG_IDX_0_VAL_ADDRESS 36507222016 /* 0x880000000 */
#define DT_N_S_external_bus_S_memory_880000000_REG_IDX_0_VAL_SIZE 4294967296 /* 0x100000000 */
#define DT_N_S_external_bus_S_memory_880000000_RANGES_NUM 0
#define DT_N_S_external_bus_S_memory_880000000_IRQ_NUM 0
#define DT_N_S_external_bus_S_memory_880000000_IRQ_LEVEL 0
#define DT_N_S_external_bus_S_memory_880000000_COMPAT_MATCHES_mmio_sram 1
#define DT_N_S_external_bus_S_memory_880000000_STATUS_okay 1
#define DT_N_S_external_bus_S_memory_880000000_PINCTRL_NUM 0
#define DT_N_S_external_bus_S_memory_880000000_P_compatible {"mmio-sram"}
#define DT_N_S_external_bus_S_memory_880000000_P_compatible_IDX_0 "mmio-sram"
#define DT_N_S_external_bus_S_memory_880000000_P_compatible_LEN 1
#define DT_N_S_external_bus_S_memory_880000000_P_compatible_EXISTS 1
#define DT_N_S_external_bus_S_memory_880000000_P_reg {8 /* 0x8 */, 2147483648 /* 0x80000000 */, 1 /* 0x1 */, 0 /* 0x0 */}
#define DT_N_S_external_bus_S_memory_880000000_P_reg_IDX_0 8
#define DT_N_S_external_bus_S_memory_880000000_P_reg_IDX_1 2147483648
#define DT_N_S_external_bus_S_memory_880000000_P_reg_IDX_2 1
#define DT_N_S_external_bus_S_memory_880000000_P_reg_IDX_3 0
#define DT_N_S_external_bus_S_memory_880000000_P_reg_LEN 4
#define DT_N_S_external_bus_S_memory_880000000_P_reg_EXISTS 1
#define DT_N_S_external_bus_S_memory_880000000_P_zephyr_deferred_init 0
#define DT_N_S_external_bus_S_memory_880000000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_external_bus_S_memory_880000000_P_wakeup_source 0
#define DT_N_S_external_bus_S_memory_880000000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc
 *
 * Node identifier: DT_N_S_soc
 */
#define DT_N_S_soc_PATH "/soc"
#define DT_N_S_soc_FULL_NAME "soc"
#define DT_N_S_soc_PARENT DT_N
#define DT_N_S_soc_CHILD_IDX 6
#define DT_N_S_soc_NODELABEL_NUM 0
#define DT_N_S_soc_FOREACH_NODELABEL(fn)
#define DT_N_S_soc_ORD 8
#define DT_N_S_soc_ORD_STR_SORTABLE 00008
#define DT_N_S_soc_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_soc_SUPPORTS_ORDS \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	12, /* /soc/pin-controller@40001000 */ \
	13, /* /soc/gpio@40010000 */ \
	18, /* /soc/serial@40020000 */ \
	19, /* /soc/interrupt-controller@40002000 */ \
	20, /* /soc/serial@40021000 */ \
	21, /* /soc/serial@40022000 */ \
	22, /* /soc/watchdog@40050000 */ \
	23, /* /soc/analog@50000000 */ \
	26, /* /soc/i2c@40030000 */ \
	30, /* /soc/i3c@40031000 */ \
	33, /* /soc/gpio@40011000 */ \
	35, /* /soc/spi@40040000 */ \
	37, /* /soc/spi@40041000 */
#define DT_N_S_soc_EXISTS 1
#define DT_N_INST_0_simple_bus DT_N_S_soc
#define DT_N_S_soc_REG_NUM 0
#define DT_N_S_soc_RANGES_NUM 0
#define DT_N_S_soc_IRQ_NUM 0
#define DT_N_S_soc_IRQ_LEVEL 0
#define DT_N_S_soc_COMPAT_MATCHES_simple_bus 1
#define DT_N_S_soc_STATUS_okay 1
#define DT_N_S_soc_PINCTRL_NUM 0
#define DT_N_S_soc_P_compatible {"simple-bus"}
#define DT_N_S_soc_P_compatible_IDX_0 "simple-bus"
#define DT_N_S_soc_P_compatible_LEN 1
#define DT_N_S_soc_P_compatible_EXISTS 1

/*
 * Devicetree node: /oscillator
 *
 * Node identifier: DT_N_S_oscillator
 *
 * Binding (compatible = fixed-clock):
 *   dts/bindings/fixed-clock.yaml
 */
#define DT_N_S_oscillator_PATH "/oscillator"
#define DT_N_S_oscillator_FULL_NAME "oscillator"
#define DT_N_S_oscillator_PARENT DT_N
#define DT_N_S_oscillator_CHILD_IDX 5
#define DT_N_S_oscillator_NODELABEL_NUM 1
#define DT_N_S_oscillator_FOREACH_NODELABEL(fn) fn(osc)
#define DT_N_S_oscillator_ORD 9
#define DT_N_S_oscillator_ORD_STR_SORTABLE 00009
#define DT_N_S_oscillator_REQUIRES_ORDS \
	0, /* / */
#define DT_N_S_oscillator_SUPPORTS_ORDS \
	10, /* /soc/clock-controller@40000000 */
#define DT_N_S_oscillator_EXISTS 1
#define DT_N_INST_0_fixed_clock DT_N_S_oscillator
#define DT_N_NODELABEL_osc DT_N_S_oscillator
#define DT_N_S_oscillator_REG_NUM 0
#define DT_N_S_oscillator_RANGES_NUM 0
#define DT_N_S_oscillator_IRQ_NUM 0
#define DT_N_S_oscillator_IRQ_LEVEL 0
#define DT_N_S_oscillator_COMPAT_MATCHES_fixed_clock 1
#define DT_N_S_oscillator_STATUS_okay 1
#define DT_N_S_oscillator_PINCTRL_NUM 0
#define DT_N_S_oscillator_P_compatible {"fixed-clock"}
#define DT_N_S_oscillator_P_compatible_IDX_0 "fixed-clock"
#define DT_N_S_oscillator_P_compatible_LEN 1
#define DT_N_S_oscillator_P_compatible_EXISTS 1
#define DT_N_S_oscillator_P_clock_frequency 16000000
#define DT_N_S_oscillator_P_clock_frequency_EXISTS 1
#define DT_N_S_oscillator_P_zephyr_deferred_init 0
#define DT_N_S_oscillator_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_oscillator_P_wakeup_source 0
#define DT_N_S_oscillator_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/clock-controller@40000000
 *
 * Node identifier: DT_N_S_soc_S_clock_controller_40000000
 *
 * Binding (compatible = acme,clock):
 *   dts/bindings/acme,clock.yaml
 */
#define DT_N_S_soc_S_clock_controller_40000000_PATH "/soc/clock-controller@40000000"
#define DT_N_S_soc_S_clock_controller_40000000_FULL_NAME "clock-controller@40000000"
#define DT_N_S_soc_S_clock_controller_40000000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_clock_controller_40000000_CHILD_IDX 1
#define DT_N_S_soc_S_clock_controller_40000000_NODELABEL_NUM 1
#define DT_N_S_soc_S_clock_controller_40000000_FOREACH_NODELABEL(fn) fn(clk)
#define DT_N_S_soc_S_clock_controller_40000000_ORD 10
#define DT_N_S_soc_S_clock_controller_40000000_ORD_STR_SORTABLE 00010
#define DT_N_S_soc_S_clock_controller_40000000_REQUIRES_ORDS \
	8, /* /soc */ \
	9, /* /oscillator */
#define DT_N_S_soc_S_clock_controller_40000000_SUPPORTS_ORDS \
	12, /* /soc/pin-controller@40001000 */ \
	13, /* /soc/gpio@40010000 */ \
	18, /* /soc/serial@40020000 */ \
	19, /* /soc/interrupt-controller@40002000 */ \
	20, /* /soc/serial@40021000 */ \
	21, /* /soc/serial@40022000 */ \
	22, /* /soc/watchdog@40050000 */ \
	24, /* /soc/analog@50000000/adc@2000 */ \
	26, /* /soc/i2c@40030000 */ \
	30, /* /soc/i3c@40031000 */ \
	33, /* /soc/gpio@40011000 */ \
	35, /* /soc/spi@40040000 */ \
	37, /* /soc/spi@40041000 */
#define DT_N_S_soc_S_clock_controller_40000000_EXISTS 1
#define DT_N_INST_0_acme_clock DT_N_S_soc_S_clock_controller_40000000
#define DT_N_NODELABEL_clk DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_clock_controller_40000000_REG_NUM 2
#define DT_N_S_soc_S_clock_controller_40000000_REG_IDX_0_VAL_ADDRESS 1073741824 /* 0x40000000 */
#define DT_N_S_soc_S_clock_controller_40000000_REG_NAME_gates_VAL_ADDRESS DT_N_S_soc_S_clock_controller_40000000_REG_IDX_0_VAL_ADDRESS
#define DT_N_S_soc_S_clock_controller_40000000_REG_IDX_0_VAL_SIZE 1024 /* 0x400 */
#define DT_N_S_soc_S_clock_controller_40000000_REG_NAME_gates_VAL_SIZE DT_N_S_soc_S_clock_controller_40000000_REG_IDX_0_VAL_SIZE
#define DT_N_S_soc_S_clock_controller_40000000_REG_IDX_1_VAL_ADDRESS 1073743872 /* 0x40000800 */
#define DT_N_S_soc_S_clock_controller_40000000_REG_NAME_pll_VAL_ADDRESS DT_N_S_soc_S_clock_controller_40000000_REG_IDX_1_VAL_ADDRESS
#define DT_N_S_soc_S_clock_controller_40000000_REG_IDX_1_VAL_SIZE 256 /* 0x100 */
#define DT_N_S_soc_S_clock_controller_40000000_REG_NAME_pll_VAL_SIZE DT_N_S_soc_S_clock_controller_40000000_REG_IDX_1_VAL_SIZE
#define DT_N_S_soc_S_clock_controller_40000000_RANGES_NUM 0
#define DT_N_S_soc_S_clock_controller_40000000_IRQ_NUM 0
#define DT_N_S_soc_S_clock_controller_40000000_IRQ_LEVEL 0
#define DT_N_S_soc_S_clock_controller_40000000_COMPAT_MATCHES_acme_clock 1
#define DT_N_S_soc_S_clock_controller_40000000_STATUS_okay 1
#define DT_N_S_soc_S_clock_controller_40000000_PINCTRL_NUM 0
#define DT_N_S_soc_S_clock_controller_40000000_P_compatible {"acme,clock"}
#define DT_N_S_soc_S_clock_controller_40000000_P_compatible_IDX_0 "acme,clock"
#define DT_N_S_soc_S_clock_controller_40000000_P_compatible_LEN 1
#define DT_N_S_soc_S_clock_controller_40000000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_reg {1073741824 /* 0x40000000 */, 1024 /* 0x400 */, 1073743872 /* 0x40000800 */, 256 /* 0x100 */}
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_IDX_0 1073741824
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_IDX_1 1024
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_IDX_2 1073743872
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_IDX_3 256
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_LEN 4
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_names {"gates", "pll"}
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_names_IDX_0 "gates"
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_names_IDX_1 "pll"
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_names_LEN 2
#define DT_N_S_soc_S_clock_controller_40000000_P_reg_names_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_clocks_IDX_0_PH DT_N_S_oscillator
#define DT_N_S_soc_S_clock_controller_40000000_P_clocks_LEN 1
#define DT_N_S_soc_S_clock_controller_40000000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_clock_frequency 64000000
#define DT_N_S_soc_S_clock_controller_40000000_P_clock_frequency_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_clock_controller_40000000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_clock_controller_40000000_P_wakeup_source 0
#define DT_N_S_soc_S_clock_controller_40000000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/interrupt-controller@e000e100
 *
 * Node identifier: DT_N_S_soc_S_interrupt_controller_e000e100
 *
 * Binding (compatible = acme,intc):
 *   dts/bindings/acme,intc.yaml
 */
#define DT_N_S_soc_S_interrupt_controller_e000e100_PATH "/soc/interrupt-controller@e000e100"
#define DT_N_S_soc_S_interrupt_controller_e000e100_FULL_NAME "interrupt-controller@e000e100"
#define DT_N_S_soc_S_interrupt_controller_e000e100_PARENT DT_N_S_soc
#define DT_N_S_soc_S_interrupt_controller_e000e100_CHILD_IDX 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_NODELABEL_NUM 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_FOREACH_NODELABEL(fn) fn(intc)
#define DT_N_S_soc_S_interrupt_controller_e000e100_ORD 11
#define DT_N_S_soc_S_interrupt_controller_e000e100_ORD_STR_SORTABLE 00011
#define DT_N_S_soc_S_interrupt_controller_e000e100_REQUIRES_ORDS \
	8, /* /soc */
#define DT_N_S_soc_S_interrupt_controller_e000e100_SUPPORTS_ORDS \
	13, /* /soc/gpio@40010000 */ \
	18, /* /soc/serial@40020000 */ \
	19, /* /soc/interrupt-controller@40002000 */ \
	21, /* /soc/serial@40022000 */ \
	22, /* /soc/watchdog@40050000 */ \
	26, /* /soc/i2c@40030000 */ \
	33, /* /soc/gpio@40011000 */ \
	35, /* /soc/spi@40040000 */
#define DT_N_S_soc_S_interrupt_controller_e000e100_EXISTS 1
#define DT_N_INST_0_acme_intc DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_NODELABEL_intc DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_interrupt_controller_e000e100_REG_NUM 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_REG_IDX_0_VAL_ADDRESS 3758153984 /* 0xe000e100 */
#define DT_N_S_soc_S_interrupt_controller_e000e100_REG_IDX_0_VAL_SIZE 3072 /* 0xc00 */
#define DT_N_S_soc_S_interrupt_controller_e000e100_RANGES_NUM 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_IRQ_NUM 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_IRQ_LEVEL 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_COMPAT_MATCHES_acme_intc 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_STATUS_okay 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_PINCTRL_NUM 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_compatible {"acme,intc"}
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_compatible_IDX_0 "acme,intc"
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_compatible_LEN 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_compatible_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_reg {3758153984 /* 0xe000e100 */, 3072 /* 0xc00 */}
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_reg_IDX_0 3758153984
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_reg_IDX_1 3072
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_reg_LEN 2
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_reg_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_interrupt_controller 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_interrupt_controller_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_wakeup_source 0
#define DT_N_S_soc_S_interrupt_controller_e000e100_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/pin-controller@40001000
 *
 * Node identifier: DT_N_S_soc_S_pin_controller_40001000
 *
 * Binding (compatible = acme,pinctrl):
 *   dts/bindings/acme,pinctrl.yaml
 */
#define DT_N_S_soc_S_pin_controller_40001000_PATH "/soc/pin-controller@40001000"
#define DT_N_S_soc_S_pin_controller_40001000_FULL_NAME "pin-controller@40001000"
#define DT_N_S_soc_S_pin_controller_40001000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_pin_controller_40001000_CHILD_IDX 2
#define DT_N_S_soc_S_pin_controller_40001000_NODELABEL_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_FOREACH_NODELABEL(fn) fn(pinctrl)
#define DT_N_S_soc_S_pin_controller_40001000_ORD 12
#define DT_N_S_soc_S_pin_controller_40001000_ORD_STR_SORTABLE 00012
#define DT_N_S_soc_S_pin_controller_40001000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */
#define DT_N_S_soc_S_pin_controller_40001000_SUPPORTS_ORDS \
	13, /* /soc/gpio@40010000 */ \
	16, /* /soc/pin-controller@40001000/uart0-default */ \
	17, /* /soc/pin-controller@40001000/uart0-sleep */ \
	25, /* /soc/pin-controller@40001000/i2c0-default */ \
	34, /* /soc/pin-controller@40001000/spi0-default */
#define DT_N_S_soc_S_pin_controller_40001000_EXISTS 1
#define DT_N_INST_0_acme_pinctrl DT_N_S_soc_S_pin_controller_40001000
#define DT_N_NODELABEL_pinctrl DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_pin_controller_40001000_REG_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_REG_IDX_0_VAL_ADDRESS 1073745920 /* 0x40001000 */
#define DT_N_S_soc_S_pin_controller_40001000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_pin_controller_40001000_RANGES_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_IRQ_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_IRQ_LEVEL 0
#define DT_N_S_soc_S_pin_controller_40001000_COMPAT_MATCHES_acme_pinctrl 1
#define DT_N_S_soc_S_pin_controller_40001000_STATUS_okay 1
#define DT_N_S_soc_S_pin_controller_40001000_PINCTRL_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_P_compatible {"acme,pinctrl"}
#define DT_N_S_soc_S_pin_controller_40001000_P_compatible_IDX_0 "acme,pinctrl"
#define DT_N_S_soc_S_pin_controller_40001000_P_compatible_LEN 1
#define DT_N_S_soc_S_pin_controller_40001000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_pin_controller_40001000_P_reg {1073745920 /* 0x40001000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_pin_controller_40001000_P_reg_IDX_0 1073745920
#define DT_N_S_soc_S_pin_controller_40001000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_pin_controller_40001000_P_reg_LEN 2
#define DT_N_S_soc_S_pin_controller_40001000_P_reg_EXISTS 1
#define DT_N_S_soc_S_pin_controller_40001000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_pin_controller_40001000_P_clocks_IDX_0_VAL_id 1
#define DT_N_S_soc_S_pin_controller_40001000_P_clocks_LEN 1
#define DT_N_S_soc_S_pin_controller_40001000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_pin_controller_40001000_P_status "okay"
#define DT_N_S_soc_S_pin_controller_40001000_P_status_EXISTS 1
#define DT_N_S_soc_S_pin_controller_40001000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_pin_controller_40001000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_pin_controller_40001000_P_wakeup_source 0
#define DT_N_S_soc_S_pin_controller_40001000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/gpio@40010000
 *
 * Node identifier: DT_N_S_soc_S_gpio_40010000
 *
 * Binding (compatible = acme,gpio):
 *   dts/bindings/acme,gpio.yaml
 */
#define DT_N_S_soc_S_gpio_40010000_PATH "/soc/gpio@40010000"
#define DT_N_S_soc_S_gpio_40010000_FULL_NAME "gpio@40010000"
#define DT_N_S_soc_S_gpio_40010000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_gpio_40010000_CHILD_IDX 4
#define DT_N_S_soc_S_gpio_40010000_NODELABEL_NUM 2
#define DT_N_S_soc_S_gpio_40010000_FOREACH_NODELABEL(fn) fn(gpio0) fn(porta)
#define DT_N_S_soc_S_gpio_40010000_ORD 13
#define DT_N_S_soc_S_gpio_40010000_ORD_STR_SORTABLE 00013
#define DT_N_S_soc_S_gpio_40010000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	12, /* /soc/pin-controller@40001000 */
#define DT_N_S_soc_S_gpio_40010000_SUPPORTS_ORDS \
	14, /* /leds */ \
	15, /* /leds/led-0 */ \
	28, /* /regulator-sensors */ \
	29, /* /soc/i2c@40030000/thermometer@48 */
#define DT_N_S_soc_S_gpio_40010000_EXISTS 1
#define DT_N_INST_0_acme_gpio DT_N_S_soc_S_gpio_40010000
#define DT_N_NODELABEL_gpio0 DT_N_S_soc_S_gpio_40010000
#define DT_N_NODELABEL_porta DT_N_S_soc_S_gpio_40010000
#define DT_N_S_soc_S_gpio_40010000_REG_NUM 1
#define DT_N_S_soc_S_gpio_40010000_REG_IDX_0_VAL_ADDRESS 1073807360 /* 0x40010000 */
#define DT_N_S_soc_S_gpio_40010000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_gpio_40010000_RANGES_NUM 0
#define DT_N_S_soc_S_gpio_40010000_IRQ_NUM 1
#define DT_N_S_soc_S_gpio_40010000_IRQ_IDX_0_VAL_irq 6
#define DT_N_S_soc_S_gpio_40010000_IRQ_IDX_0_VAL_priority 2
#define DT_N_S_soc_S_gpio_40010000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_gpio_40010000_IRQ_LEVEL 1
#define DT_N_S_soc_S_gpio_40010000_COMPAT_MATCHES_acme_gpio 1
#define DT_N_S_soc_S_gpio_40010000_STATUS_okay 1
#define DT_N_S_soc_S_gpio_40010000_PINCTRL_NUM 0
#define DT_N_S_soc_S_gpio_40010000_P_compatible {"acme,gpio"}
#define DT_N_S_soc_S_gpio_40010000_P_compatible_IDX_0 "acme,gpio"
#define DT_N_S_soc_S_gpio_40010000_P_compatible_LEN 1
#define DT_N_S_soc_S_gpio_40010000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_reg {1073807360 /* 0x40010000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_gpio_40010000_P_reg_IDX_0 1073807360
#define DT_N_S_soc_S_gpio_40010000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_gpio_40010000_P_reg_LEN 2
#define DT_N_S_soc_S_gpio_40010000_P_reg_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_gpio_40010000_P_clocks_IDX_0_VAL_id 3
#define DT_N_S_soc_S_gpio_40010000_P_clocks_LEN 1
#define DT_N_S_soc_S_gpio_40010000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_status "okay"
#define DT_N_S_soc_S_gpio_40010000_P_status_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_gpio_controller 1
#define DT_N_S_soc_S_gpio_40010000_P_gpio_controller_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_ngpios 16
#define DT_N_S_soc_S_gpio_40010000_P_ngpios_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_interrupts {6 /* 0x6 */, 2 /* 0x2 */}
#define DT_N_S_soc_S_gpio_40010000_P_interrupts_IDX_0 6
#define DT_N_S_soc_S_gpio_40010000_P_interrupts_IDX_1 2
#define DT_N_S_soc_S_gpio_40010000_P_interrupts_LEN 2
#define DT_N_S_soc_S_gpio_40010000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_wakeup_source 1
#define DT_N_S_soc_S_gpio_40010000_P_wakeup_source_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_IDX_0_VAL_first 0
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_IDX_0_VAL_pin 0
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_IDX_0_VAL_count 16
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_LEN 1
#define DT_N_S_soc_S_gpio_40010000_P_gpio_ranges_EXISTS 1
#define DT_N_S_soc_S_gpio_40010000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_gpio_40010000_P_zephyr_deferred_init_EXISTS 1

/*
 * Devicetree node: /leds
 *
 * Node identifier: DT_N_S_leds
 *
 * Binding (compatible = gpio-leds):
 *   dts/bindings/gpio-leds.yaml
 */
#define DT_N_S_leds_PATH "/leds"
#define DT_N_S_leds_FULL_NAME "leds"
#define DT_N_S_leds_PARENT DT_N
#define DT_N_S_leds_CHILD_IDX 9
#define DT_N_S_leds_NODELABEL_NUM 1
#define DT_N_S_leds_FOREACH_NODELABEL(fn) fn(leds)
#define DT_N_S_leds_ORD 14
#define DT_N_S_leds_ORD_STR_SORTABLE 00014
#define DT_N_S_leds_REQUIRES_ORDS \
	0, /* / */ \
	13, /* /soc/gpio@40010000 */
#define DT_N_S_leds_SUPPORTS_ORDS \
	15, /* /leds/led-0 */
#define DT_N_S_leds_EXISTS 1
#define DT_N_INST_0_gpio_leds DT_N_S_leds
#define DT_N_NODELABEL_leds DT_N_S_leds
#define DT_N_S_leds_REG_NUM 0
#define DT_N_S_leds_RANGES_NUM 0
#define DT_N_S_leds_IRQ_NUM 0
#define DT_N_S_leds_IRQ_LEVEL 0
#define DT_N_S_leds_COMPAT_MATCHES_gpio_leds 1
#define DT_N_S_leds_STATUS_okay 1
#define DT_N_S_leds_PINCTRL_NUM 0
#define DT_N_S_leds_P_compatible {"gpio-leds"}
#define DT_N_S_leds_P_compatible_IDX_0 "gpio-leds"
#define DT_N_S_leds_P_compatible_LEN 1
#define DT_N_S_leds_P_compatible_EXISTS 1
#define DT_N_S_leds_P_zephyr_deferred_init 0
#define DT_N_S_leds_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_leds_P_wakeup_source 0
#define DT_N_S_leds_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /leds/led-0
 *
 * Node identifier: DT_N_S_leds_S_led_0
 */
#define DT_N_S_leds_S_led_0_PATH "/leds/led-0"
#define DT_N_S_leds_S_led_0_FULL_NAME "led-0"
#define DT_N_S_leds_S_led_0_PARENT DT_N_S_leds
#define DT_N_S_leds_S_led_0_CHILD_IDX 0
#define DT_N_S_leds_S_led_0_NODELABEL_NUM 1
#define DT_N_S_leds_S_led_0_FOREACH_NODELABEL(fn) fn(status_led)
#define DT_N_S_leds_S_led_0_ORD 15
#define DT_N_S_leds_S_led_0_ORD_STR_SORTABLE 00015
#define DT_N_S_leds_S_led_0_REQUIRES_ORDS \
	13, /* /soc/gpio@40010000 */ \
	14, /* /leds */
#define DT_N_S_leds_S_led_0_SUPPORTS_ORDS /* nothing */
#define DT_N_S_leds_S_led_0_EXISTS 1
#define DT_N_ALIAS_led0 DT_N_S_leds_S_led_0
#define DT_N_NODELABEL_status_led DT_N_S_leds_S_led_0
#define DT_N_S_leds_S_led_0_REG_NUM 0
#define DT_N_S_leds_S_led_0_RANGES_NUM 0
#define DT_N_S_leds_S_led_0_IRQ_NUM 0
#define DT_N_S_leds_S_led_0_IRQ_LEVEL 0
#define DT_N_S_leds_S_led_0_STATUS_okay 1
#define DT_N_S_leds_S_led_0_PINCTRL_NUM 0
#define DT_N_S_leds_S_led_0_P_gpios_IDX_0_PH DT_N_S_soc_S_gpio_40010000
#define DT_N_S_leds_S_led_0_P_gpios_IDX_0_VAL_pin 14
#define DT_N_S_leds_S_led_0_P_gpios_IDX_0_VAL_flags 0
#define DT_N_S_leds_S_led_0_P_gpios_LEN 1
#define DT_N_S_leds_S_led_0_P_gpios_EXISTS 1
#define DT_N_S_leds_S_led_0_P_label "Status LED"
#define DT_N_S_leds_S_led_0_P_label_EXISTS 1

/*
 * Devicetree node: /soc/pin-controller@40001000/uart0-default
 *
 * Node identifier: DT_N_S_soc_S_pin_controller_40001000_S_uart0_default
 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_PATH "/soc/pin-controller@40001000/uart0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_FULL_NAME "uart0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_PARENT DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_CHILD_IDX 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_NODELABEL_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_FOREACH_NODELABEL(fn) fn(uart0_default)
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_ORD 16
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_ORD_STR_SORTABLE 00016
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_REQUIRES_ORDS \
	12, /* /soc/pin-controller@40001000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_SUPPORTS_ORDS \
	18, /* /soc/serial@40020000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_EXISTS 1
#define DT_N_NODELABEL_uart0_default DT_N_S_soc_S_pin_controller_40001000_S_uart0_default
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_REG_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_RANGES_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_IRQ_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_IRQ_LEVEL 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_STATUS_okay 1
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_PINCTRL_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_P_pinmux {260 /* 0x104 */, 259 /* 0x103 */}
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_P_pinmux_IDX_0 260
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_P_pinmux_IDX_1 259
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_P_pinmux_LEN 2
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_default_P_pinmux_EXISTS 1

/*
 * Devicetree node: /soc/pin-controller@40001000/uart0-sleep
 *
 * Node identifier: DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep
 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_PATH "/soc/pin-controller@40001000/uart0-sleep"
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_FULL_NAME "uart0-sleep"
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_PARENT DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_CHILD_IDX 1
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_NODELABEL_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_FOREACH_NODELABEL(fn) fn(uart0_sleep)
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_ORD 17
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_ORD_STR_SORTABLE 00017
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_REQUIRES_ORDS \
	12, /* /soc/pin-controller@40001000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_SUPPORTS_ORDS \
	18, /* /soc/serial@40020000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_EXISTS 1
#define DT_N_NODELABEL_uart0_sleep DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_REG_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_RANGES_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_IRQ_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_IRQ_LEVEL 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_STATUS_okay 1
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_PINCTRL_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_P_pinmux {2 /* 0x2 */, 3 /* 0x3 */}
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_P_pinmux_IDX_0 2
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_P_pinmux_IDX_1 3
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_P_pinmux_LEN 2
#define DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep_P_pinmux_EXISTS 1

/*
 * Devicetree node: /soc/serial@40020000
 *
 * Node identifier: DT_N_S_soc_S_serial_40020000
 *
 * Binding (compatible = acme,uart):
 *   dts/bindings/acme,uart.yaml
 */
#define DT_N_S_soc_S_serial_40020000_PATH "/soc/serial@40020000"
#define DT_N_S_soc_S_serial_40020000_FULL_NAME "serial@40020000"
#define DT_N_S_soc_S_serial_40020000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_serial_40020000_CHILD_IDX 6
#define DT_N_S_soc_S_serial_40020000_NODELABEL_NUM 1
#define DT_N_S_soc_S_serial_40020000_FOREACH_NODELABEL(fn) fn(uart0)
#define DT_N_S_soc_S_serial_40020000_ORD 18
#define DT_N_S_soc_S_serial_40020000_ORD_STR_SORTABLE 00018
#define DT_N_S_soc_S_serial_40020000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	16, /* /soc/pin-controller@40001000/uart0-default */ \
	17, /* /soc/pin-controller@40001000/uart0-sleep */
#define DT_N_S_soc_S_serial_40020000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_serial_40020000_EXISTS 1
#define DT_N_INST_0_acme_uart DT_N_S_soc_S_serial_40020000
#define DT_N_NODELABEL_uart0 DT_N_S_soc_S_serial_40020000
#define DT_N_S_soc_S_serial_40020000_REG_NUM 1
#define DT_N_S_soc_S_serial_40020000_REG_IDX_0_VAL_ADDRESS 1073872896 /* 0x40020000 */
#define DT_N_S_soc_S_serial_40020000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_serial_40020000_RANGES_NUM 0
#define DT_N_S_soc_S_serial_40020000_IRQ_NUM 2
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_0_VAL_irq 1
#define DT_N_S_soc_S_serial_40020000_IRQ_NAME_rx_VAL_irq DT_N_S_soc_S_serial_40020000_IRQ_IDX_0_VAL_irq
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_0_VAL_priority 1
#define DT_N_S_soc_S_serial_40020000_IRQ_NAME_rx_VAL_priority DT_N_S_soc_S_serial_40020000_IRQ_IDX_0_VAL_priority
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_1_VAL_irq 2
#define DT_N_S_soc_S_serial_40020000_IRQ_NAME_tx_VAL_irq DT_N_S_soc_S_serial_40020000_IRQ_IDX_1_VAL_irq
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_1_VAL_priority 3
#define DT_N_S_soc_S_serial_40020000_IRQ_NAME_tx_VAL_priority DT_N_S_soc_S_serial_40020000_IRQ_IDX_1_VAL_priority
#define DT_N_S_soc_S_serial_40020000_IRQ_IDX_1_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_serial_40020000_IRQ_LEVEL 1
#define DT_N_S_soc_S_serial_40020000_COMPAT_MATCHES_acme_uart 1
#define DT_N_S_soc_S_serial_40020000_STATUS_okay 1
#define DT_N_S_soc_S_serial_40020000_PINCTRL_NUM 2
#define DT_N_S_soc_S_serial_40020000_PINCTRL_IDX_0_TOKEN default
#define DT_N_S_soc_S_serial_40020000_PINCTRL_NAME_default_IDX 0
#define DT_N_S_soc_S_serial_40020000_PINCTRL_NAME_default_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_uart0_default
#define DT_N_S_soc_S_serial_40020000_PINCTRL_IDX_1_TOKEN sleep
#define DT_N_S_soc_S_serial_40020000_PINCTRL_NAME_sleep_IDX 1
#define DT_N_S_soc_S_serial_40020000_PINCTRL_NAME_sleep_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep
#define DT_N_S_soc_S_serial_40020000_P_compatible {"acme,uart"}
#define DT_N_S_soc_S_serial_40020000_P_compatible_IDX_0 "acme,uart"
#define DT_N_S_soc_S_serial_40020000_P_compatible_LEN 1
#define DT_N_S_soc_S_serial_40020000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_reg {1073872896 /* 0x40020000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_serial_40020000_P_reg_IDX_0 1073872896
#define DT_N_S_soc_S_serial_40020000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_serial_40020000_P_reg_LEN 2
#define DT_N_S_soc_S_serial_40020000_P_reg_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_serial_40020000_P_clocks_IDX_0_VAL_id 5
#define DT_N_S_soc_S_serial_40020000_P_clocks_LEN 1
#define DT_N_S_soc_S_serial_40020000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_status "okay"
#define DT_N_S_soc_S_serial_40020000_P_status_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_interrupts {1 /* 0x1 */, 1 /* 0x1 */, 2 /* 0x2 */, 3 /* 0x3 */}
#define DT_N_S_soc_S_serial_40020000_P_interrupts_IDX_0 1
#define DT_N_S_soc_S_serial_40020000_P_interrupts_IDX_1 1
#define DT_N_S_soc_S_serial_40020000_P_interrupts_IDX_2 2
#define DT_N_S_soc_S_serial_40020000_P_interrupts_IDX_3 3
#define DT_N_S_soc_S_serial_40020000_P_interrupts_LEN 4
#define DT_N_S_soc_S_serial_40020000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_interrupt_names {"rx", "tx"}
#define DT_N_S_soc_S_serial_40020000_P_interrupt_names_IDX_0 "rx"
#define DT_N_S_soc_S_serial_40020000_P_interrupt_names_IDX_1 "tx"
#define DT_N_S_soc_S_serial_40020000_P_interrupt_names_LEN 2
#define DT_N_S_soc_S_serial_40020000_P_interrupt_names_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_current_speed 115200
#define DT_N_S_soc_S_serial_40020000_P_current_speed_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_0_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_uart0_default
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_0_LEN 1
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_0_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_1_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_1_LEN 1
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_1_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_names {"default", "sleep"}
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_names_IDX_0 "default"
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_names_IDX_1 "sleep"
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_names_LEN 2
#define DT_N_S_soc_S_serial_40020000_P_pinctrl_names_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_serial_40020000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_serial_40020000_P_wakeup_source 0
#define DT_N_S_soc_S_serial_40020000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/interrupt-controller@40002000
 *
 * Node identifier: DT_N_S_soc_S_interrupt_controller_40002000
 *
 * Binding (compatible = acme,intmux):
 *   dts/bindings/acme,intmux.yaml
 */
#define DT_N_S_soc_S_interrupt_controller_40002000_PATH "/soc/interrupt-controller@40002000"
#define DT_N_S_soc_S_interrupt_controller_40002000_FULL_NAME "interrupt-controller@40002000"
#define DT_N_S_soc_S_interrupt_controller_40002000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_interrupt_controller_40002000_CHILD_IDX 3
#define DT_N_S_soc_S_interrupt_controller_40002000_NODELABEL_NUM 1
#define DT_N_S_soc_S_interrupt_controller_40002000_FOREACH_NODELABEL(fn) fn(intmux)
#define DT_N_S_soc_S_interrupt_controller_40002000_ORD 19
#define DT_N_S_soc_S_interrupt_controller_40002000_ORD_STR_SORTABLE 00019
#define DT_N_S_soc_S_interrupt_controller_40002000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */
#define DT_N_S_soc_S_interrupt_controller_40002000_SUPPORTS_ORDS \
	20, /* /soc/serial@40021000 */
#define DT_N_S_soc_S_interrupt_controller_40002000_EXISTS 1
#define DT_N_INST_0_acme_intmux DT_N_S_soc_S_interrupt_controller_40002000
#define DT_N_NODELABEL_intmux DT_N_S_soc_S_interrupt_controller_40002000
#define DT_N_S_soc_S_interrupt_controller_40002000_REG_NUM 1
#define DT_N_S_soc_S_interrupt_controller_40002000_REG_IDX_0_VAL_ADDRESS 1073750016 /* 0x40002000 */
#define DT_N_S_soc_S_interrupt_controller_40002000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_interrupt_controller_40002000_RANGES_NUM 0
#define DT_N_S_soc_S_interrupt_controller_40002000_IRQ_NUM 1
#define DT_N_S_soc_S_interrupt_controller_40002000_IRQ_IDX_0_VAL_irq 4
#define DT_N_S_soc_S_interrupt_controller_40002000_IRQ_IDX_0_VAL_priority 1
#define DT_N_S_soc_S_interrupt_controller_40002000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_interrupt_controller_40002000_IRQ_LEVEL 1
#define DT_N_S_soc_S_interrupt_controller_40002000_COMPAT_MATCHES_acme_intmux 1
#define DT_N_S_soc_S_interrupt_controller_40002000_STATUS_okay 1
#define DT_N_S_soc_S_interrupt_controller_40002000_PINCTRL_NUM 0
#define DT_N_S_soc_S_interrupt_controller_40002000_P_compatible {"acme,intmux"}
#define DT_N_S_soc_S_interrupt_controller_40002000_P_compatible_IDX_0 "acme,intmux"
#define DT_N_S_soc_S_interrupt_controller_40002000_P_compatible_LEN 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_reg {1073750016 /* 0x40002000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_interrupt_controller_40002000_P_reg_IDX_0 1073750016
#define DT_N_S_soc_S_interrupt_controller_40002000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_interrupt_controller_40002000_P_reg_LEN 2
#define DT_N_S_soc_S_interrupt_controller_40002000_P_reg_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_interrupt_controller_40002000_P_clocks_IDX_0_VAL_id 2
#define DT_N_S_soc_S_interrupt_controller_40002000_P_clocks_LEN 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_status "okay"
#define DT_N_S_soc_S_interrupt_controller_40002000_P_status_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupt_controller 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupt_controller_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupts {4 /* 0x4 */, 1 /* 0x1 */}
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupts_IDX_0 4
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupts_IDX_1 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupts_LEN 2
#define DT_N_S_soc_S_interrupt_controller_40002000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_interrupt_controller_40002000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_interrupt_controller_40002000_P_wakeup_source 0
#define DT_N_S_soc_S_interrupt_controller_40002000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/serial@40021000
 *
 * Node identifier: DT_N_S_soc_S_serial_40021000
 *
 * Binding (compatible = acme,uart):
 *   dts/bindings/acme,uart.yaml
 */
#define DT_N_S_soc_S_serial_40021000_PATH "/soc/serial@40021000"
#define DT_N_S_soc_S_serial_40021000_FULL_NAME "serial@40021000"
#define DT_N_S_soc_S_serial_40021000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_serial_40021000_CHILD_IDX 7
#define DT_N_S_soc_S_serial_40021000_NODELABEL_NUM 1
#define DT_N_S_soc_S_serial_40021000_FOREACH_NODELABEL(fn) fn(uart1)
#define DT_N_S_soc_S_serial_40021000_ORD 20
#define DT_N_S_soc_S_serial_40021000_ORD_STR_SORTABLE 00020
#define DT_N_S_soc_S_serial_40021000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	19, /* /soc/interrupt-controller@40002000 */
#define DT_N_S_soc_S_serial_40021000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_serial_40021000_EXISTS 1
#define DT_N_ALIAS_modem DT_N_S_soc_S_serial_40021000
#define DT_N_INST_1_acme_uart DT_N_S_soc_S_serial_40021000
#define DT_N_NODELABEL_uart1 DT_N_S_soc_S_serial_40021000
#define DT_N_S_soc_S_serial_40021000_REG_NUM 1
#define DT_N_S_soc_S_serial_40021000_REG_IDX_0_VAL_ADDRESS 1073876992 /* 0x40021000 */
#define DT_N_S_soc_S_serial_40021000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_serial_40021000_RANGES_NUM 0
#define DT_N_S_soc_S_serial_40021000_IRQ_NUM 1
#define DT_N_S_soc_S_serial_40021000_IRQ_IDX_0_VAL_irq 3
#define DT_N_S_soc_S_serial_40021000_IRQ_NAME_rx_VAL_irq DT_N_S_soc_S_serial_40021000_IRQ_IDX_0_VAL_irq
#define DT_N_S_soc_S_serial_40021000_IRQ_IDX_0_VAL_priority 0
#define DT_N_S_soc_S_serial_40021000_IRQ_NAME_rx_VAL_priority DT_N_S_soc_S_serial_40021000_IRQ_IDX_0_VAL_priority
#define DT_N_S_soc_S_serial_40021000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_40002000
#define DT_N_S_soc_S_serial_40021000_IRQ_LEVEL 2
#define DT_N_S_soc_S_serial_40021000_COMPAT_MATCHES_acme_uart 1
#define DT_N_S_soc_S_serial_40021000_STATUS_okay 1
#define DT_N_S_soc_S_serial_40021000_PINCTRL_NUM 0
#define DT_N_S_soc_S_serial_40021000_P_compatible {"acme,uart"}
#define DT_N_S_soc_S_serial_40021000_P_compatible_IDX_0 "acme,uart"
#define DT_N_S_soc_S_serial_40021000_P_compatible_LEN 1
#define DT_N_S_soc_S_serial_40021000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_reg {1073876992 /* 0x40021000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_serial_40021000_P_reg_IDX_0 1073876992
#define DT_N_S_soc_S_serial_40021000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_serial_40021000_P_reg_LEN 2
#define DT_N_S_soc_S_serial_40021000_P_reg_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_serial_40021000_P_clocks_IDX_0_VAL_id 6
#define DT_N_S_soc_S_serial_40021000_P_clocks_LEN 1
#define DT_N_S_soc_S_serial_40021000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_status "okay"
#define DT_N_S_soc_S_serial_40021000_P_status_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_label "MODEM_UART"
#define DT_N_S_soc_S_serial_40021000_P_label_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_interrupt_parent DT_N_S_soc_S_interrupt_controller_40002000
#define DT_N_S_soc_S_serial_40021000_P_interrupt_parent_IDX_0_PH DT_N_S_soc_S_interrupt_controller_40002000
#define DT_N_S_soc_S_serial_40021000_P_interrupt_parent_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_interrupts {3 /* 0x3 */, 0 /* 0x0 */}
#define DT_N_S_soc_S_serial_40021000_P_interrupts_IDX_0 3
#define DT_N_S_soc_S_serial_40021000_P_interrupts_IDX_1 0
#define DT_N_S_soc_S_serial_40021000_P_interrupts_LEN 2
#define DT_N_S_soc_S_serial_40021000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_interrupt_names {"rx"}
#define DT_N_S_soc_S_serial_40021000_P_interrupt_names_IDX_0 "rx"
#define DT_N_S_soc_S_serial_40021000_P_interrupt_names_LEN 1
#define DT_N_S_soc_S_serial_40021000_P_interrupt_names_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_current_speed 9600
#define DT_N_S_soc_S_serial_40021000_P_current_speed_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_serial_40021000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_serial_40021000_P_wakeup_source 0
#define DT_N_S_soc_S_serial_40021000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/serial@40022000
 *
 * Node identifier: DT_N_S_soc_S_serial_40022000
 *
 * Binding (compatible = acme,uart):
 *   dts/bindings/acme,uart.yaml
 */
#define DT_N_S_soc_S_serial_40022000_PATH "/soc/serial@40022000"
#define DT_N_S_soc_S_serial_40022000_FULL_NAME "serial@40022000"
#define DT_N_S_soc_S_serial_40022000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_serial_40022000_CHILD_IDX 8
#define DT_N_S_soc_S_serial_40022000_NODELABEL_NUM 1
#define DT_N_S_soc_S_serial_40022000_FOREACH_NODELABEL(fn) fn(uart2)
#define DT_N_S_soc_S_serial_40022000_ORD 21
#define DT_N_S_soc_S_serial_40022000_ORD_STR_SORTABLE 00021
#define DT_N_S_soc_S_serial_40022000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */
#define DT_N_S_soc_S_serial_40022000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_serial_40022000_EXISTS 1
#define DT_N_INST_2_acme_uart DT_N_S_soc_S_serial_40022000
#define DT_N_NODELABEL_uart2 DT_N_S_soc_S_serial_40022000
#define DT_N_S_soc_S_serial_40022000_REG_NUM 1
#define DT_N_S_soc_S_serial_40022000_REG_IDX_0_VAL_ADDRESS 1073881088 /* 0x40022000 */
#define DT_N_S_soc_S_serial_40022000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_serial_40022000_RANGES_NUM 0
#define DT_N_S_soc_S_serial_40022000_IRQ_NUM 1
#define DT_N_S_soc_S_serial_40022000_IRQ_IDX_0_VAL_irq 5
#define DT_N_S_soc_S_serial_40022000_IRQ_IDX_0_VAL_priority 1
#define DT_N_S_soc_S_serial_40022000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_serial_40022000_IRQ_LEVEL 1
#define DT_N_S_soc_S_serial_40022000_COMPAT_MATCHES_acme_uart 1
#define DT_N_S_soc_S_serial_40022000_STATUS_disabled 1
#define DT_N_S_soc_S_serial_40022000_PINCTRL_NUM 0
#define DT_N_S_soc_S_serial_40022000_P_compatible {"acme,uart"}
#define DT_N_S_soc_S_serial_40022000_P_compatible_IDX_0 "acme,uart"
#define DT_N_S_soc_S_serial_40022000_P_compatible_LEN 1
#define DT_N_S_soc_S_serial_40022000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_reg {1073881088 /* 0x40022000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_serial_40022000_P_reg_IDX_0 1073881088
#define DT_N_S_soc_S_serial_40022000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_serial_40022000_P_reg_LEN 2
#define DT_N_S_soc_S_serial_40022000_P_reg_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_serial_40022000_P_clocks_IDX_0_VAL_id 7
#define DT_N_S_soc_S_serial_40022000_P_clocks_LEN 1
#define DT_N_S_soc_S_serial_40022000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_status "disabled"
#define DT_N_S_soc_S_serial_40022000_P_status_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_interrupts {5 /* 0x5 */, 1 /* 0x1 */}
#define DT_N_S_soc_S_serial_40022000_P_interrupts_IDX_0 5
#define DT_N_S_soc_S_serial_40022000_P_interrupts_IDX_1 1
#define DT_N_S_soc_S_serial_40022000_P_interrupts_LEN 2
#define DT_N_S_soc_S_serial_40022000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_serial_40022000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_serial_40022000_P_wakeup_source 0
#define DT_N_S_soc_S_serial_40022000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/watchdog@40050000
 *
 * Node identifier: DT_N_S_soc_S_watchdog_40050000
 *
 * Binding (compatible = acme,watchdog):
 *   dts/bindings/acme,watchdog.yaml
 */
#define DT_N_S_soc_S_watchdog_40050000_PATH "/soc/watchdog@40050000"
#define DT_N_S_soc_S_watchdog_40050000_FULL_NAME "watchdog@40050000"
#define DT_N_S_soc_S_watchdog_40050000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_watchdog_40050000_CHILD_IDX 13
#define DT_N_S_soc_S_watchdog_40050000_NODELABEL_NUM 1
#define DT_N_S_soc_S_watchdog_40050000_FOREACH_NODELABEL(fn) fn(wdt)
#define DT_N_S_soc_S_watchdog_40050000_ORD 22
#define DT_N_S_soc_S_watchdog_40050000_ORD_STR_SORTABLE 00022
#define DT_N_S_soc_S_watchdog_40050000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */
#define DT_N_S_soc_S_watchdog_40050000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_watchdog_40050000_EXISTS 1
#define DT_N_INST_0_acme_watchdog DT_N_S_soc_S_watchdog_40050000
#define DT_N_NODELABEL_wdt DT_N_S_soc_S_watchdog_40050000
#define DT_N_S_soc_S_watchdog_40050000_REG_NUM 1
#define DT_N_S_soc_S_watchdog_40050000_REG_IDX_0_VAL_ADDRESS 1074069504 /* 0x40050000 */
#define DT_N_S_soc_S_watchdog_40050000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_watchdog_40050000_RANGES_NUM 0
#define DT_N_S_soc_S_watchdog_40050000_IRQ_NUM 1
#define DT_N_S_soc_S_watchdog_40050000_IRQ_IDX_0_VAL_irq 10
#define DT_N_S_soc_S_watchdog_40050000_IRQ_IDX_0_VAL_priority 0
#define DT_N_S_soc_S_watchdog_40050000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_watchdog_40050000_IRQ_LEVEL 1
#define DT_N_S_soc_S_watchdog_40050000_COMPAT_MATCHES_acme_watchdog 1
#define DT_N_S_soc_S_watchdog_40050000_STATUS_okay 1
#define DT_N_S_soc_S_watchdog_40050000_PINCTRL_NUM 0
#define DT_N_S_soc_S_watchdog_40050000_P_compatible {"acme,watchdog"}
#define DT_N_S_soc_S_watchdog_40050000_P_compatible_IDX_0 "acme,watchdog"
#define DT_N_S_soc_S_watchdog_40050000_P_compatible_LEN 1
#define DT_N_S_soc_S_watchdog_40050000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_reg {1074069504 /* 0x40050000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_watchdog_40050000_P_reg_IDX_0 1074069504
#define DT_N_S_soc_S_watchdog_40050000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_watchdog_40050000_P_reg_LEN 2
#define DT_N_S_soc_S_watchdog_40050000_P_reg_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_watchdog_40050000_P_clocks_IDX_0_VAL_id 12
#define DT_N_S_soc_S_watchdog_40050000_P_clocks_LEN 1
#define DT_N_S_soc_S_watchdog_40050000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_status "okay"
#define DT_N_S_soc_S_watchdog_40050000_P_status_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_interrupts {10 /* 0xa */, 0 /* 0x0 */}
#define DT_N_S_soc_S_watchdog_40050000_P_interrupts_IDX_0 10
#define DT_N_S_soc_S_watchdog_40050000_P_interrupts_IDX_1 0
#define DT_N_S_soc_S_watchdog_40050000_P_interrupts_LEN 2
#define DT_N_S_soc_S_watchdog_40050000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_watchdog_40050000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_watchdog_40050000_P_wakeup_source 0
#define DT_N_S_soc_S_watchdog_40050000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/analog@50000000
 *
 * Node identifier: DT_N_S_soc_S_analog_50000000
 */
#define DT_N_S_soc_S_analog_50000000_PATH "/soc/analog@50000000"
#define DT_N_S_soc_S_analog_50000000_FULL_NAME "analog@50000000"
#define DT_N_S_soc_S_analog_50000000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_analog_50000000_CHILD_IDX 14
#define DT_N_S_soc_S_analog_50000000_NODELABEL_NUM 0
#define DT_N_S_soc_S_analog_50000000_FOREACH_NODELABEL(fn)
#define DT_N_S_soc_S_analog_50000000_ORD 23
#define DT_N_S_soc_S_analog_50000000_ORD_STR_SORTABLE 00023
#define DT_N_S_soc_S_analog_50000000_REQUIRES_ORDS \
	8, /* /soc */
#define DT_N_S_soc_S_analog_50000000_SUPPORTS_ORDS \
	24, /* /soc/analog@50000000/adc@2000 */
#define DT_N_S_soc_S_analog_50000000_EXISTS 1
#define DT_N_INST_1_simple_bus DT_N_S_soc_S_analog_50000000
#define DT_N_S_soc_S_analog_50000000_REG_NUM 0
#define DT_N_S_soc_S_analog_50000000_RANGES_NUM 1
#define DT_N_S_soc_S_analog_50000000_RANGES_IDX_0_VAL_CHILD_BUS_ADDRESS 0 /* 0x0 */
#define DT_N_S_soc_S_analog_50000000_RANGES_IDX_0_VAL_PARENT_BUS_ADDRESS 1342177280 /* 0x50000000 */
#define DT_N_S_soc_S_analog_50000000_RANGES_IDX_0_VAL_LENGTH 65536 /* 0x10000 */
#define DT_N_S_soc_S_analog_50000000_IRQ_NUM 0
#define DT_N_S_soc_S_analog_50000000_IRQ_LEVEL 0
#define DT_N_S_soc_S_analog_50000000_COMPAT_MATCHES_simple_bus 1
#define DT_N_S_soc_S_analog_50000000_STATUS_okay 1
#define DT_N_S_soc_S_analog_50000000_PINCTRL_NUM 0
#define DT_N_S_soc_S_analog_50000000_P_compatible {"simple-bus"}
#define DT_N_S_soc_S_analog_50000000_P_compatible_IDX_0 "simple-bus"
#define DT_N_S_soc_S_analog_50000000_P_compatible_LEN 1
#define DT_N_S_soc_S_analog_50000000_P_compatible_EXISTS 1

/*
 * Devicetree node: /soc/analog@50000000/adc@2000
 *
 * Node identifier: DT_N_S_soc_S_analog_50000000_S_adc_2000
 *
 * Binding (compatible = acme,adc):
 *   dts/bindings/acme,adc.yaml
 */
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_PATH "/soc/analog@50000000/adc@2000"
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_FULL_NAME "adc@2000"
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_PARENT DT_N_S_soc_S_analog_50000000
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_CHILD_IDX 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_NODELABEL_NUM 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_FOREACH_NODELABEL(fn) fn(adc0)
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_ORD 24
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_ORD_STR_SORTABLE 00024
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_REQUIRES_ORDS \
	10, /* /soc/clock-controller@40000000 */ \
	23, /* /soc/analog@50000000 */
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_EXISTS 1
#define DT_N_INST_0_acme_adc DT_N_S_soc_S_analog_50000000_S_adc_2000
#define DT_N_NODELABEL_adc0 DT_N_S_soc_S_analog_50000000_S_adc_2000
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_REG_NUM 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_REG_IDX_0_VAL_ADDRESS 1342185472 /* 0x50002000 */
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_RANGES_NUM 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_IRQ_NUM 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_IRQ_LEVEL 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_COMPAT_MATCHES_acme_adc 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_STATUS_disabled 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_PINCTRL_NUM 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_compatible {"acme,adc"}
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_compatible_IDX_0 "acme,adc"
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_compatible_LEN 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_reg {8192 /* 0x2000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_reg_IDX_0 8192
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_reg_LEN 2
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_reg_EXISTS 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_clocks_IDX_0_VAL_id 13
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_clocks_LEN 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_status "disabled"
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_status_EXISTS 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_wakeup_source 0
#define DT_N_S_soc_S_analog_50000000_S_adc_2000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/pin-controller@40001000/i2c0-default
 *
 * Node identifier: DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default
 */
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_PATH "/soc/pin-controller@40001000/i2c0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_FULL_NAME "i2c0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_PARENT DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_CHILD_IDX 2
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_NODELABEL_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_FOREACH_NODELABEL(fn) fn(i2c0_default)
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_ORD 25
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_ORD_STR_SORTABLE 00025
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_REQUIRES_ORDS \
	12, /* /soc/pin-controller@40001000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_SUPPORTS_ORDS \
	26, /* /soc/i2c@40030000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_EXISTS 1
#define DT_N_NODELABEL_i2c0_default DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_REG_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_RANGES_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_IRQ_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_IRQ_LEVEL 0
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_STATUS_okay 1
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_PINCTRL_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_P_pinmux {520 /* 0x208 */, 521 /* 0x209 */}
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_P_pinmux_IDX_0 520
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_P_pinmux_IDX_1 521
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_P_pinmux_LEN 2
#define DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default_P_pinmux_EXISTS 1

/*
 * Devicetree node: /soc/i2c@40030000
 *
 * Node identifier: DT_N_S_soc_S_i2c_40030000
 *
 * Binding (compatible = acme,i2c):
 *   dts/bindings/acme,i2c.yaml
 */
#define DT_N_S_soc_S_i2c_40030000_PATH "/soc/i2c@40030000"
#define DT_N_S_soc_S_i2c_40030000_FULL_NAME "i2c@40030000"
#define DT_N_S_soc_S_i2c_40030000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_i2c_40030000_CHILD_IDX 9
#define DT_N_S_soc_S_i2c_40030000_NODELABEL_NUM 1
#define DT_N_S_soc_S_i2c_40030000_FOREACH_NODELABEL(fn) fn(i2c0)
#define DT_N_S_soc_S_i2c_40030000_ORD 26
#define DT_N_S_soc_S_i2c_40030000_ORD_STR_SORTABLE 00026
#define DT_N_S_soc_S_i2c_40030000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	25, /* /soc/pin-controller@40001000/i2c0-default */
#define DT_N_S_soc_S_i2c_40030000_SUPPORTS_ORDS \
	27, /* /soc/i2c@40030000/eeprom@50 */ \
	29, /* /soc/i2c@40030000/thermometer@48 */
#define DT_N_S_soc_S_i2c_40030000_EXISTS 1
#define DT_N_INST_0_acme_i2c DT_N_S_soc_S_i2c_40030000
#define DT_N_NODELABEL_i2c0 DT_N_S_soc_S_i2c_40030000
#define DT_N_S_soc_S_i2c_40030000_REG_NUM 1
#define DT_N_S_soc_S_i2c_40030000_REG_IDX_0_VAL_ADDRESS 1073938432 /* 0x40030000 */
#define DT_N_S_soc_S_i2c_40030000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_i2c_40030000_RANGES_NUM 0
#define DT_N_S_soc_S_i2c_40030000_IRQ_NUM 1
#define DT_N_S_soc_S_i2c_40030000_IRQ_IDX_0_VAL_irq 11
#define DT_N_S_soc_S_i2c_40030000_IRQ_IDX_0_VAL_priority 2
#define DT_N_S_soc_S_i2c_40030000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_i2c_40030000_IRQ_LEVEL 1
#define DT_N_S_soc_S_i2c_40030000_COMPAT_MATCHES_acme_i2c 1
#define DT_N_S_soc_S_i2c_40030000_STATUS_okay 1
#define DT_N_S_soc_S_i2c_40030000_PINCTRL_NUM 1
#define DT_N_S_soc_S_i2c_40030000_PINCTRL_IDX_0_TOKEN default
#define DT_N_S_soc_S_i2c_40030000_PINCTRL_NAME_default_IDX 0
#define DT_N_S_soc_S_i2c_40030000_PINCTRL_NAME_default_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default
#define DT_N_S_soc_S_i2c_40030000_P_compatible {"acme,i2c"}
#define DT_N_S_soc_S_i2c_40030000_P_compatible_IDX_0 "acme,i2c"
#define DT_N_S_soc_S_i2c_40030000_P_compatible_LEN 1
#define DT_N_S_soc_S_i2c_40030000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_reg {1073938432 /* 0x40030000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_i2c_40030000_P_reg_IDX_0 1073938432
#define DT_N_S_soc_S_i2c_40030000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_i2c_40030000_P_reg_LEN 2
#define DT_N_S_soc_S_i2c_40030000_P_reg_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_i2c_40030000_P_clocks_IDX_0_VAL_id 8
#define DT_N_S_soc_S_i2c_40030000_P_clocks_LEN 1
#define DT_N_S_soc_S_i2c_40030000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_status "okay"
#define DT_N_S_soc_S_i2c_40030000_P_status_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_interrupts {11 /* 0xb */, 2 /* 0x2 */}
#define DT_N_S_soc_S_i2c_40030000_P_interrupts_IDX_0 11
#define DT_N_S_soc_S_i2c_40030000_P_interrupts_IDX_1 2
#define DT_N_S_soc_S_i2c_40030000_P_interrupts_LEN 2
#define DT_N_S_soc_S_i2c_40030000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_clock_frequency 400000
#define DT_N_S_soc_S_i2c_40030000_P_clock_frequency_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_0_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_0_LEN 1
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_0_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_names {"default"}
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_names_IDX_0 "default"
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_names_LEN 1
#define DT_N_S_soc_S_i2c_40030000_P_pinctrl_names_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_i2c_40030000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_P_wakeup_source 0
#define DT_N_S_soc_S_i2c_40030000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/i2c@40030000/eeprom@50
 *
 * Node identifier: DT_N_S_soc_S_i2c_40030000_S_eeprom_50
 *
 * Binding (compatible = acme,eeprom):
 *   dts/bindings/acme,eeprom.yaml
 */
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_PATH "/soc/i2c@40030000/eeprom@50"
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_FULL_NAME "eeprom@50"
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_PARENT DT_N_S_soc_S_i2c_40030000
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_CHILD_IDX 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_NODELABEL_NUM 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_FOREACH_NODELABEL(fn) fn(eeprom)
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_ORD 27
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_ORD_STR_SORTABLE 00027
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_REQUIRES_ORDS \
	26, /* /soc/i2c@40030000 */
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_EXISTS 1
#define DT_N_INST_0_acme_eeprom DT_N_S_soc_S_i2c_40030000_S_eeprom_50
#define DT_N_NODELABEL_eeprom DT_N_S_soc_S_i2c_40030000_S_eeprom_50
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_REG_NUM 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_REG_IDX_0_VAL_ADDRESS 80 /* 0x50 */
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_RANGES_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_IRQ_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_IRQ_LEVEL 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_COMPAT_MATCHES_acme_eeprom 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_STATUS_okay 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_BUS_i2c 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_BUS DT_N_S_soc_S_i2c_40030000
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_PINCTRL_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_compatible {"acme,eeprom"}
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_compatible_IDX_0 "acme,eeprom"
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_compatible_LEN 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_compatible_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_reg {80 /* 0x50 */}
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_reg_IDX_0 80
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_reg_LEN 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_reg_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_size 8192
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_size_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_wakeup_source 0
#define DT_N_S_soc_S_i2c_40030000_S_eeprom_50_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /regulator-sensors
 *
 * Node identifier: DT_N_S_regulator_sensors
 *
 * Binding (compatible = regulator-fixed):
 *   dts/bindings/regulator-fixed.yaml
 */
#define DT_N_S_regulator_sensors_PATH "/regulator-sensors"
#define DT_N_S_regulator_sensors_FULL_NAME "regulator-sensors"
#define DT_N_S_regulator_sensors_PARENT DT_N
#define DT_N_S_regulator_sensors_CHILD_IDX 7
#define DT_N_S_regulator_sensors_NODELABEL_NUM 1
#define DT_N_S_regulator_sensors_FOREACH_NODELABEL(fn) fn(vdd_sensors)
#define DT_N_S_regulator_sensors_ORD 28
#define DT_N_S_regulator_sensors_ORD_STR_SORTABLE 00028
#define DT_N_S_regulator_sensors_REQUIRES_ORDS \
	0, /* / */ \
	13, /* /soc/gpio@40010000 */
#define DT_N_S_regulator_sensors_SUPPORTS_ORDS \
	29, /* /soc/i2c@40030000/thermometer@48 */ \
	32, /* /sensor-domain */
#define DT_N_S_regulator_sensors_EXISTS 1
#define DT_N_INST_0_regulator_fixed DT_N_S_regulator_sensors
#define DT_N_NODELABEL_vdd_sensors DT_N_S_regulator_sensors
#define DT_N_S_regulator_sensors_REG_NUM 0
#define DT_N_S_regulator_sensors_RANGES_NUM 0
#define DT_N_S_regulator_sensors_IRQ_NUM 0
#define DT_N_S_regulator_sensors_IRQ_LEVEL 0
#define DT_N_S_regulator_sensors_COMPAT_MATCHES_regulator_fixed 1
#define DT_N_S_regulator_sensors_STATUS_okay 1
#define DT_N_S_regulator_sensors_PINCTRL_NUM 0
#define DT_N_S_regulator_sensors_P_compatible {"regulator-fixed"}
#define DT_N_S_regulator_sensors_P_compatible_IDX_0 "regulator-fixed"
#define DT_N_S_regulator_sensors_P_compatible_LEN 1
#define DT_N_S_regulator_sensors_P_compatible_EXISTS 1
#define DT_N_S_regulator_sensors_P_regulator_name "VDD_SENSORS"
#define DT_N_S_regulator_sensors_P_regulator_name_EXISTS 1
#define DT_N_S_regulator_sensors_P_regulator_min_microvolt 1800000
#define DT_N_S_regulator_sensors_P_regulator_min_microvolt_EXISTS 1
#define DT_N_S_regulator_sensors_P_enable_gpios_IDX_0_PH DT_N_S_soc_S_gpio_40010000
#define DT_N_S_regulator_sensors_P_enable_gpios_IDX_0_VAL_pin 12
#define DT_N_S_regulator_sensors_P_enable_gpios_IDX_0_VAL_flags 0
#define DT_N_S_regulator_sensors_P_enable_gpios_LEN 1
#define DT_N_S_regulator_sensors_P_enable_gpios_EXISTS 1
#define DT_N_S_regulator_sensors_P_zephyr_deferred_init 0
#define DT_N_S_regulator_sensors_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_regulator_sensors_P_wakeup_source 0
#define DT_N_S_regulator_sensors_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/i2c@40030000/thermometer@48
 *
 * Node identifier: DT_N_S_soc_S_i2c_40030000_S_thermometer_48
 *
 * Binding (compatible = acme,tmp10):
 *   dts/bindings/acme,tmp10.yaml
 */
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_PATH "/soc/i2c@40030000/thermometer@48"
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_FULL_NAME "thermometer@48"
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_PARENT DT_N_S_soc_S_i2c_40030000
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_CHILD_IDX 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_NODELABEL_NUM 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_FOREACH_NODELABEL(fn) fn(temp)
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_ORD 29
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_ORD_STR_SORTABLE 00029
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_REQUIRES_ORDS \
	13, /* /soc/gpio@40010000 */ \
	26, /* /soc/i2c@40030000 */ \
	28, /* /regulator-sensors */
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_EXISTS 1
#define DT_N_ALIAS_ambient_temp0 DT_N_S_soc_S_i2c_40030000_S_thermometer_48
#define DT_N_INST_0_acme_tmp10 DT_N_S_soc_S_i2c_40030000_S_thermometer_48
#define DT_N_NODELABEL_temp DT_N_S_soc_S_i2c_40030000_S_thermometer_48
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_REG_NUM 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_REG_IDX_0_VAL_ADDRESS 72 /* 0x48 */
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_RANGES_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_IRQ_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_IRQ_LEVEL 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_COMPAT_MATCHES_acme_tmp10 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_STATUS_okay 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_BUS_i2c 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_BUS DT_N_S_soc_S_i2c_40030000
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_PINCTRL_NUM 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_compatible {"acme,tmp10"}
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_compatible_IDX_0 "acme,tmp10"
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_compatible_LEN 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_compatible_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_reg {72 /* 0x48 */}
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_reg_IDX_0 72
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_reg_LEN 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_reg_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_vin_supply DT_N_S_regulator_sensors
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_vin_supply_IDX_0_PH DT_N_S_regulator_sensors
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_vin_supply_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_alert_gpios_IDX_0_PH DT_N_S_soc_S_gpio_40010000
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_alert_gpios_IDX_0_VAL_pin 5
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_alert_gpios_IDX_0_VAL_flags 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_alert_gpios_LEN 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_alert_gpios_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration {1 /* 0x1 */, 127 /* 0x7f */, 254 /* 0xfe */}
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration_IDX_0 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration_IDX_1 127
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration_IDX_2 254
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration_LEN 3
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_calibration_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_wakeup_source 0
#define DT_N_S_soc_S_i2c_40030000_S_thermometer_48_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/i3c@40031000
 *
 * Node identifier: DT_N_S_soc_S_i3c_40031000
 *
 * Binding (compatible = acme,i3c):
 *   dts/bindings/acme,i3c.yaml
 */
#define DT_N_S_soc_S_i3c_40031000_PATH "/soc/i3c@40031000"
#define DT_N_S_soc_S_i3c_40031000_FULL_NAME "i3c@40031000"
#define DT_N_S_soc_S_i3c_40031000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_i3c_40031000_CHILD_IDX 10
#define DT_N_S_soc_S_i3c_40031000_NODELABEL_NUM 1
#define DT_N_S_soc_S_i3c_40031000_FOREACH_NODELABEL(fn) fn(i3c0)
#define DT_N_S_soc_S_i3c_40031000_ORD 30
#define DT_N_S_soc_S_i3c_40031000_ORD_STR_SORTABLE 00030
#define DT_N_S_soc_S_i3c_40031000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */
#define DT_N_S_soc_S_i3c_40031000_SUPPORTS_ORDS \
	31, /* /soc/i3c@40031000/barometer@76 */
#define DT_N_S_soc_S_i3c_40031000_EXISTS 1
#define DT_N_INST_0_acme_i3c DT_N_S_soc_S_i3c_40031000
#define DT_N_NODELABEL_i3c0 DT_N_S_soc_S_i3c_40031000
#define DT_N_S_soc_S_i3c_40031000_REG_NUM 1
#define DT_N_S_soc_S_i3c_40031000_REG_IDX_0_VAL_ADDRESS 1073942528 /* 0x40031000 */
#define DT_N_S_soc_S_i3c_40031000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_i3c_40031000_RANGES_NUM 0
#define DT_N_S_soc_S_i3c_40031000_IRQ_NUM 0
#define DT_N_S_soc_S_i3c_40031000_IRQ_LEVEL 0
#define DT_N_S_soc_S_i3c_40031000_COMPAT_MATCHES_acme_i3c 1
#define DT_N_S_soc_S_i3c_40031000_STATUS_okay 1
#define DT_N_S_soc_S_i3c_40031000_PINCTRL_NUM 0
#define DT_N_S_soc_S_i3c_40031000_P_compatible {"acme,i3c"}
#define DT_N_S_soc_S_i3c_40031000_P_compatible_IDX_0 "acme,i3c"
#define DT_N_S_soc_S_i3c_40031000_P_compatible_LEN 1
#define DT_N_S_soc_S_i3c_40031000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_reg {1073942528 /* 0x40031000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_i3c_40031000_P_reg_IDX_0 1073942528
#define DT_N_S_soc_S_i3c_40031000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_i3c_40031000_P_reg_LEN 2
#define DT_N_S_soc_S_i3c_40031000_P_reg_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_i3c_40031000_P_clocks_IDX_0_VAL_id 9
#define DT_N_S_soc_S_i3c_40031000_P_clocks_LEN 1
#define DT_N_S_soc_S_i3c_40031000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_status "okay"
#define DT_N_S_soc_S_i3c_40031000_P_status_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_clock_frequency 12500000
#define DT_N_S_soc_S_i3c_40031000_P_clock_frequency_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_i3c_40031000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_P_wakeup_source 0
#define DT_N_S_soc_S_i3c_40031000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/i3c@40031000/barometer@76
 *
 * Node identifier: DT_N_S_soc_S_i3c_40031000_S_barometer_76
 *
 * Binding (compatible = acme,baro2):
 *   dts/bindings/acme,baro2.yaml
 */
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_PATH "/soc/i3c@40031000/barometer@76"
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_FULL_NAME "barometer@76"
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_PARENT DT_N_S_soc_S_i3c_40031000
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_CHILD_IDX 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_NODELABEL_NUM 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_FOREACH_NODELABEL(fn) fn(baro)
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_ORD 31
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_ORD_STR_SORTABLE 00031
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_REQUIRES_ORDS \
	30, /* /soc/i3c@40031000 */
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_EXISTS 1
#define DT_N_INST_0_acme_baro2 DT_N_S_soc_S_i3c_40031000_S_barometer_76
#define DT_N_NODELABEL_baro DT_N_S_soc_S_i3c_40031000_S_barometer_76
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_REG_NUM 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_REG_IDX_0_VAL_ADDRESS 118 /* 0x76 */
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_RANGES_NUM 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_IRQ_NUM 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_IRQ_LEVEL 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_COMPAT_MATCHES_acme_baro2 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_STATUS_okay 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_BUS_i3c 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_BUS DT_N_S_soc_S_i3c_40031000
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_PINCTRL_NUM 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_compatible {"acme,baro2"}
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_compatible_IDX_0 "acme,baro2"
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_compatible_LEN 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_compatible_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_reg {118 /* 0x76 */}
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_reg_IDX_0 118
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_reg_LEN 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_reg_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_zephyr_deferred_init 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_wakeup_source 0
#define DT_N_S_soc_S_i3c_40031000_S_barometer_76_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /sensor-domain
 *
 * Node identifier: DT_N_S_sensor_domain
 *
 * Binding (compatible = acme,power-domain):
 *   dts/bindings/acme,power-domain.yaml
 */
#define DT_N_S_sensor_domain_PATH "/sensor-domain"
#define DT_N_S_sensor_domain_FULL_NAME "sensor-domain"
#define DT_N_S_sensor_domain_PARENT DT_N
#define DT_N_S_sensor_domain_CHILD_IDX 8
#define DT_N_S_sensor_domain_NODELABEL_NUM 1
#define DT_N_S_sensor_domain_FOREACH_NODELABEL(fn) fn(sensor_domain)
#define DT_N_S_sensor_domain_ORD 32
#define DT_N_S_sensor_domain_ORD_STR_SORTABLE 00032
#define DT_N_S_sensor_domain_REQUIRES_ORDS \
	0, /* / */ \
	28, /* /regulator-sensors */
#define DT_N_S_sensor_domain_SUPPORTS_ORDS \
	36, /* /soc/spi@40040000/accelerometer@0 */
#define DT_N_S_sensor_domain_EXISTS 1
#define DT_N_INST_0_acme_power_domain DT_N_S_sensor_domain
#define DT_N_INST_0_power_domain DT_N_S_sensor_domain
#define DT_N_NODELABEL_sensor_domain DT_N_S_sensor_domain
#define DT_N_S_sensor_domain_REG_NUM 0
#define DT_N_S_sensor_domain_RANGES_NUM 0
#define DT_N_S_sensor_domain_IRQ_NUM 0
#define DT_N_S_sensor_domain_IRQ_LEVEL 0
#define DT_N_S_sensor_domain_COMPAT_MATCHES_acme_power_domain 1
#define DT_N_S_sensor_domain_COMPAT_MATCHES_power_domain 1
#define DT_N_S_sensor_domain_STATUS_okay 1
#define DT_N_S_sensor_domain_PINCTRL_NUM 0
#define DT_N_S_sensor_domain_P_compatible {"acme,power-domain", "power-domain"}
#define DT_N_S_sensor_domain_P_compatible_IDX_0 "acme,power-domain"
#define DT_N_S_sensor_domain_P_compatible_IDX_1 "power-domain"
#define DT_N_S_sensor_domain_P_compatible_LEN 2
#define DT_N_S_sensor_domain_P_compatible_EXISTS 1
#define DT_N_S_sensor_domain_P_vin_supply DT_N_S_regulator_sensors
#define DT_N_S_sensor_domain_P_vin_supply_IDX_0_PH DT_N_S_regulator_sensors
#define DT_N_S_sensor_domain_P_vin_supply_EXISTS 1
#define DT_N_S_sensor_domain_P_zephyr_deferred_init 0
#define DT_N_S_sensor_domain_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_sensor_domain_P_wakeup_source 0
#define DT_N_S_sensor_domain_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/gpio@40011000
 *
 * Node identifier: DT_N_S_soc_S_gpio_40011000
 *
 * Binding (compatible = acme,gpio):
 *   dts/bindings/acme,gpio.yaml
 */
#define DT_N_S_soc_S_gpio_40011000_PATH "/soc/gpio@40011000"
#define DT_N_S_soc_S_gpio_40011000_FULL_NAME "gpio@40011000"
#define DT_N_S_soc_S_gpio_40011000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_gpio_40011000_CHILD_IDX 5
#define DT_N_S_soc_S_gpio_40011000_NODELABEL_NUM 1
#define DT_N_S_soc_S_gpio_40011000_FOREACH_NODELABEL(fn) fn(gpio1)
#define DT_N_S_soc_S_gpio_40011000_ORD 33
#define DT_N_S_soc_S_gpio_40011000_ORD_STR_SORTABLE 00033
#define DT_N_S_soc_S_gpio_40011000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	33, /* /soc/gpio@40011000 */
#define DT_N_S_soc_S_gpio_40011000_SUPPORTS_ORDS \
	35, /* /soc/spi@40040000 */
#define DT_N_S_soc_S_gpio_40011000_EXISTS 1
#define DT_N_INST_1_acme_gpio DT_N_S_soc_S_gpio_40011000
#define DT_N_NODELABEL_gpio1 DT_N_S_soc_S_gpio_40011000
#define DT_N_S_soc_S_gpio_40011000_REG_NUM 1
#define DT_N_S_soc_S_gpio_40011000_REG_IDX_0_VAL_ADDRESS 1073811456 /* 0x40011000 */
#define DT_N_S_soc_S_gpio_40011000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_gpio_40011000_RANGES_NUM 0
#define DT_N_S_soc_S_gpio_40011000_IRQ_NUM 1
#define DT_N_S_soc_S_gpio_40011000_IRQ_IDX_0_VAL_irq 6
#define DT_N_S_soc_S_gpio_40011000_IRQ_IDX_0_VAL_priority 2
#define DT_N_S_soc_S_gpio_40011000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_gpio_40011000_IRQ_LEVEL 1
#define DT_N_S_soc_S_gpio_40011000_COMPAT_MATCHES_acme_gpio 1
#define DT_N_S_soc_S_gpio_40011000_STATUS_okay 1
#define DT_N_S_soc_S_gpio_40011000_PINCTRL_NUM 0
#define DT_N_S_soc_S_gpio_40011000_P_compatible {"acme,gpio"}
#define DT_N_S_soc_S_gpio_40011000_P_compatible_IDX_0 "acme,gpio"
#define DT_N_S_soc_S_gpio_40011000_P_compatible_LEN 1
#define DT_N_S_soc_S_gpio_40011000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_reg {1073811456 /* 0x40011000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_gpio_40011000_P_reg_IDX_0 1073811456
#define DT_N_S_soc_S_gpio_40011000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_gpio_40011000_P_reg_LEN 2
#define DT_N_S_soc_S_gpio_40011000_P_reg_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_gpio_40011000_P_clocks_IDX_0_VAL_id 4
#define DT_N_S_soc_S_gpio_40011000_P_clocks_LEN 1
#define DT_N_S_soc_S_gpio_40011000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_status "okay"
#define DT_N_S_soc_S_gpio_40011000_P_status_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_gpio_controller 1
#define DT_N_S_soc_S_gpio_40011000_P_gpio_controller_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_ngpios 8
#define DT_N_S_soc_S_gpio_40011000_P_ngpios_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_interrupts {6 /* 0x6 */, 2 /* 0x2 */}
#define DT_N_S_soc_S_gpio_40011000_P_interrupts_IDX_0 6
#define DT_N_S_soc_S_gpio_40011000_P_interrupts_IDX_1 2
#define DT_N_S_soc_S_gpio_40011000_P_interrupts_LEN 2
#define DT_N_S_soc_S_gpio_40011000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_enable_gpios_IDX_0_PH DT_N_S_soc_S_gpio_40011000
#define DT_N_S_soc_S_gpio_40011000_P_enable_gpios_IDX_0_VAL_pin 7
#define DT_N_S_soc_S_gpio_40011000_P_enable_gpios_IDX_0_VAL_flags 0
#define DT_N_S_soc_S_gpio_40011000_P_enable_gpios_LEN 1
#define DT_N_S_soc_S_gpio_40011000_P_enable_gpios_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_gpio_40011000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_gpio_40011000_P_wakeup_source 0
#define DT_N_S_soc_S_gpio_40011000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/pin-controller@40001000/spi0-default
 *
 * Node identifier: DT_N_S_soc_S_pin_controller_40001000_S_spi0_default
 */
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_PATH "/soc/pin-controller@40001000/spi0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_FULL_NAME "spi0-default"
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_PARENT DT_N_S_soc_S_pin_controller_40001000
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_CHILD_IDX 3
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_NODELABEL_NUM 1
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_FOREACH_NODELABEL(fn) fn(spi0_default)
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_ORD 34
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_ORD_STR_SORTABLE 00034
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_REQUIRES_ORDS \
	12, /* /soc/pin-controller@40001000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_SUPPORTS_ORDS \
	35, /* /soc/spi@40040000 */
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_EXISTS 1
#define DT_N_NODELABEL_spi0_default DT_N_S_soc_S_pin_controller_40001000_S_spi0_default
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_REG_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_RANGES_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_IRQ_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_IRQ_LEVEL 0
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_STATUS_okay 1
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_PINCTRL_NUM 0
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux {788 /* 0x314 */, 789 /* 0x315 */, 790 /* 0x316 */}
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux_IDX_0 788
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux_IDX_1 789
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux_IDX_2 790
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux_LEN 3
#define DT_N_S_soc_S_pin_controller_40001000_S_spi0_default_P_pinmux_EXISTS 1

/*
 * Devicetree node: /soc/spi@40040000
 *
 * Node identifier: DT_N_S_soc_S_spi_40040000
 *
 * Binding (compatible = acme,spi):
 *   dts/bindings/acme,spi.yaml
 */
#define DT_N_S_soc_S_spi_40040000_PATH "/soc/spi@40040000"
#define DT_N_S_soc_S_spi_40040000_FULL_NAME "spi@40040000"
#define DT_N_S_soc_S_spi_40040000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_spi_40040000_CHILD_IDX 11
#define DT_N_S_soc_S_spi_40040000_NODELABEL_NUM 1
#define DT_N_S_soc_S_spi_40040000_FOREACH_NODELABEL(fn) fn(spi0)
#define DT_N_S_soc_S_spi_40040000_ORD 35
#define DT_N_S_soc_S_spi_40040000_ORD_STR_SORTABLE 00035
#define DT_N_S_soc_S_spi_40040000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */ \
	11, /* /soc/interrupt-controller@e000e100 */ \
	33, /* /soc/gpio@40011000 */ \
	34, /* /soc/pin-controller@40001000/spi0-default */
#define DT_N_S_soc_S_spi_40040000_SUPPORTS_ORDS \
	36, /* /soc/spi@40040000/accelerometer@0 */
#define DT_N_S_soc_S_spi_40040000_EXISTS 1
#define DT_N_INST_0_acme_spi DT_N_S_soc_S_spi_40040000
#define DT_N_NODELABEL_spi0 DT_N_S_soc_S_spi_40040000
#define DT_N_S_soc_S_spi_40040000_REG_NUM 1
#define DT_N_S_soc_S_spi_40040000_REG_IDX_0_VAL_ADDRESS 1074003968 /* 0x40040000 */
#define DT_N_S_soc_S_spi_40040000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_spi_40040000_RANGES_NUM 0
#define DT_N_S_soc_S_spi_40040000_IRQ_NUM 1
#define DT_N_S_soc_S_spi_40040000_IRQ_IDX_0_VAL_irq 9
#define DT_N_S_soc_S_spi_40040000_IRQ_IDX_0_VAL_priority 2
#define DT_N_S_soc_S_spi_40040000_IRQ_IDX_0_CONTROLLER DT_N_S_soc_S_interrupt_controller_e000e100
#define DT_N_S_soc_S_spi_40040000_IRQ_LEVEL 1
#define DT_N_S_soc_S_spi_40040000_COMPAT_MATCHES_acme_spi 1
#define DT_N_S_soc_S_spi_40040000_STATUS_okay 1
#define DT_N_S_soc_S_spi_40040000_PINCTRL_NUM 1
#define DT_N_S_soc_S_spi_40040000_PINCTRL_IDX_0_TOKEN default
#define DT_N_S_soc_S_spi_40040000_PINCTRL_NAME_default_IDX 0
#define DT_N_S_soc_S_spi_40040000_PINCTRL_NAME_default_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_spi0_default
#define DT_N_S_soc_S_spi_40040000_P_compatible {"acme,spi"}
#define DT_N_S_soc_S_spi_40040000_P_compatible_IDX_0 "acme,spi"
#define DT_N_S_soc_S_spi_40040000_P_compatible_LEN 1
#define DT_N_S_soc_S_spi_40040000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_reg {1074003968 /* 0x40040000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_spi_40040000_P_reg_IDX_0 1074003968
#define DT_N_S_soc_S_spi_40040000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_spi_40040000_P_reg_LEN 2
#define DT_N_S_soc_S_spi_40040000_P_reg_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_spi_40040000_P_clocks_IDX_0_VAL_id 10
#define DT_N_S_soc_S_spi_40040000_P_clocks_LEN 1
#define DT_N_S_soc_S_spi_40040000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_status "okay"
#define DT_N_S_soc_S_spi_40040000_P_status_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_interrupts {9 /* 0x9 */, 2 /* 0x2 */}
#define DT_N_S_soc_S_spi_40040000_P_interrupts_IDX_0 9
#define DT_N_S_soc_S_spi_40040000_P_interrupts_IDX_1 2
#define DT_N_S_soc_S_spi_40040000_P_interrupts_LEN 2
#define DT_N_S_soc_S_spi_40040000_P_interrupts_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_cs_gpios_IDX_0_PH DT_N_S_soc_S_gpio_40011000
#define DT_N_S_soc_S_spi_40040000_P_cs_gpios_IDX_0_VAL_pin 4
#define DT_N_S_soc_S_spi_40040000_P_cs_gpios_IDX_0_VAL_flags 1
#define DT_N_S_soc_S_spi_40040000_P_cs_gpios_LEN 1
#define DT_N_S_soc_S_spi_40040000_P_cs_gpios_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_0_IDX_0_PH DT_N_S_soc_S_pin_controller_40001000_S_spi0_default
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_0_LEN 1
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_0_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_names {"default"}
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_names_IDX_0 "default"
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_names_LEN 1
#define DT_N_S_soc_S_spi_40040000_P_pinctrl_names_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_spi_40040000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_P_wakeup_source 0
#define DT_N_S_soc_S_spi_40040000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/spi@40040000/accelerometer@0
 *
 * Node identifier: DT_N_S_soc_S_spi_40040000_S_accelerometer_0
 *
 * Binding (compatible = acme,accel3):
 *   dts/bindings/acme,accel3.yaml
 */
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_PATH "/soc/spi@40040000/accelerometer@0"
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_FULL_NAME "accelerometer@0"
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_PARENT DT_N_S_soc_S_spi_40040000
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_CHILD_IDX 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_NODELABEL_NUM 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_FOREACH_NODELABEL(fn) fn(accel)
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_ORD 36
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_ORD_STR_SORTABLE 00036
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_REQUIRES_ORDS \
	32, /* /sensor-domain */ \
	35, /* /soc/spi@40040000 */
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_EXISTS 1
#define DT_N_INST_0_acme_accel3 DT_N_S_soc_S_spi_40040000_S_accelerometer_0
#define DT_N_NODELABEL_accel DT_N_S_soc_S_spi_40040000_S_accelerometer_0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_REG_NUM 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_REG_IDX_0_VAL_ADDRESS 0 /* 0x0 */
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_RANGES_NUM 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_IRQ_NUM 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_IRQ_LEVEL 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_COMPAT_MATCHES_acme_accel3 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_STATUS_okay 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_BUS_spi 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_BUS DT_N_S_soc_S_spi_40040000
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_PINCTRL_NUM 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_compatible {"acme,accel3"}
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_compatible_IDX_0 "acme,accel3"
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_compatible_LEN 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_compatible_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_reg {0 /* 0x0 */}
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_reg_IDX_0 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_reg_LEN 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_reg_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_spi_max_frequency 8000000
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_spi_max_frequency_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_power_domains_IDX_0_PH DT_N_S_sensor_domain
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_power_domains_LEN 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_power_domains_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_wakeup_source 0
#define DT_N_S_soc_S_spi_40040000_S_accelerometer_0_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/spi@40041000
 *
 * Node identifier: DT_N_S_soc_S_spi_40041000
 *
 * Binding (compatible = acme,spi):
 *   dts/bindings/acme,spi.yaml
 */
#define DT_N_S_soc_S_spi_40041000_PATH "/soc/spi@40041000"
#define DT_N_S_soc_S_spi_40041000_FULL_NAME "spi@40041000"
#define DT_N_S_soc_S_spi_40041000_PARENT DT_N_S_soc
#define DT_N_S_soc_S_spi_40041000_CHILD_IDX 12
#define DT_N_S_soc_S_spi_40041000_NODELABEL_NUM 1
#define DT_N_S_soc_S_spi_40041000_FOREACH_NODELABEL(fn) fn(spi1)
#define DT_N_S_soc_S_spi_40041000_ORD 37
#define DT_N_S_soc_S_spi_40041000_ORD_STR_SORTABLE 00037
#define DT_N_S_soc_S_spi_40041000_REQUIRES_ORDS \
	8, /* /soc */ \
	10, /* /soc/clock-controller@40000000 */
#define DT_N_S_soc_S_spi_40041000_SUPPORTS_ORDS \
	38, /* /soc/spi@40041000/flash@0 */
#define DT_N_S_soc_S_spi_40041000_EXISTS 1
#define DT_N_INST_1_acme_spi DT_N_S_soc_S_spi_40041000
#define DT_N_NODELABEL_spi1 DT_N_S_soc_S_spi_40041000
#define DT_N_S_soc_S_spi_40041000_REG_NUM 1
#define DT_N_S_soc_S_spi_40041000_REG_IDX_0_VAL_ADDRESS 1074008064 /* 0x40041000 */
#define DT_N_S_soc_S_spi_40041000_REG_IDX_0_VAL_SIZE 4096 /* 0x1000 */
#define DT_N_S_soc_S_spi_40041000_RANGES_NUM 0
#define DT_N_S_soc_S_spi_40041000_IRQ_NUM 0
#define DT_N_S_soc_S_spi_40041000_IRQ_LEVEL 0
#define DT_N_S_soc_S_spi_40041000_COMPAT_MATCHES_acme_spi 1
#define DT_N_S_soc_S_spi_40041000_STATUS_disabled 1
#define DT_N_S_soc_S_spi_40041000_PINCTRL_NUM 0
#define DT_N_S_soc_S_spi_40041000_P_compatible {"acme,spi"}
#define DT_N_S_soc_S_spi_40041000_P_compatible_IDX_0 "acme,spi"
#define DT_N_S_soc_S_spi_40041000_P_compatible_LEN 1
#define DT_N_S_soc_S_spi_40041000_P_compatible_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_P_reg {1074008064 /* 0x40041000 */, 4096 /* 0x1000 */}
#define DT_N_S_soc_S_spi_40041000_P_reg_IDX_0 1074008064
#define DT_N_S_soc_S_spi_40041000_P_reg_IDX_1 4096
#define DT_N_S_soc_S_spi_40041000_P_reg_LEN 2
#define DT_N_S_soc_S_spi_40041000_P_reg_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_P_clocks_IDX_0_PH DT_N_S_soc_S_clock_controller_40000000
#define DT_N_S_soc_S_spi_40041000_P_clocks_IDX_0_VAL_id 11
#define DT_N_S_soc_S_spi_40041000_P_clocks_LEN 1
#define DT_N_S_soc_S_spi_40041000_P_clocks_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_P_status "disabled"
#define DT_N_S_soc_S_spi_40041000_P_status_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_spi_40041000_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_P_wakeup_source 0
#define DT_N_S_soc_S_spi_40041000_P_wakeup_source_EXISTS 1

/*
 * Devicetree node: /soc/spi@40041000/flash@0
 *
 * Node identifier: DT_N_S_soc_S_spi_40041000_S_flash_0
 *
 * Binding (compatible = acme,nor):
 *   dts/bindings/acme,nor.yaml
 */
#define DT_N_S_soc_S_spi_40041000_S_flash_0_PATH "/soc/spi@40041000/flash@0"
#define DT_N_S_soc_S_spi_40041000_S_flash_0_FULL_NAME "flash@0"
#define DT_N_S_soc_S_spi_40041000_S_flash_0_PARENT DT_N_S_soc_S_spi_40041000
#define DT_N_S_soc_S_spi_40041000_S_flash_0_CHILD_IDX 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_NODELABEL_NUM 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_FOREACH_NODELABEL(fn) fn(nor)
#define DT_N_S_soc_S_spi_40041000_S_flash_0_ORD 38
#define DT_N_S_soc_S_spi_40041000_S_flash_0_ORD_STR_SORTABLE 00038
#define DT_N_S_soc_S_spi_40041000_S_flash_0_REQUIRES_ORDS \
	37, /* /soc/spi@40041000 */
#define DT_N_S_soc_S_spi_40041000_S_flash_0_SUPPORTS_ORDS /* nothing */
#define DT_N_S_soc_S_spi_40041000_S_flash_0_EXISTS 1
#define DT_N_INST_0_acme_nor DT_N_S_soc_S_spi_40041000_S_flash_0
#define DT_N_NODELABEL_nor DT_N_S_soc_S_spi_40041000_S_flash_0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_REG_NUM 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_REG_IDX_0_VAL_ADDRESS 0 /* 0x0 */
#define DT_N_S_soc_S_spi_40041000_S_flash_0_RANGES_NUM 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_IRQ_NUM 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_IRQ_LEVEL 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_COMPAT_MATCHES_acme_nor 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_STATUS_okay 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_BUS_spi 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_BUS DT_N_S_soc_S_spi_40041000
#define DT_N_S_soc_S_spi_40041000_S_flash_0_PINCTRL_NUM 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_compatible {"acme,nor"}
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_compatible_IDX_0 "acme,nor"
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_compatible_LEN 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_compatible_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_reg {0 /* 0x0 */}
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_reg_IDX_0 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_reg_LEN 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_reg_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_spi_max_frequency 40000000
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_spi_max_frequency_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_zephyr_deferred_init 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_zephyr_deferred_init_EXISTS 1
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_wakeup_source 0
#define DT_N_S_soc_S_spi_40041000_S_flash_0_P_wakeup_source_EXISTS 1

/*
 * Chosen nodes
 */
#define DT_CHOSEN_zephyr_console DT_N_S_soc_S_serial_40020000
#define DT_CHOSEN_zephyr_console_EXISTS 1
#define DT_CHOSEN_zephyr_sram DT_N_S_memory_20000000
#define DT_CHOSEN_zephyr_sram_EXISTS 1

#define DT_FOREACH_OKAY_HELPER(fn) fn(DT_N) fn(DT_N_S_aliases) fn(DT_N_S_chosen) fn(DT_N_S_memory_20000000) fn(DT_N_S_cpus) fn(DT_N_S_cpus_S_cpu_0) fn(DT_N_S_external_bus) fn(DT_N_S_external_bus_S_memory_880000000) fn(DT_N_S_soc) fn(DT_N_S_oscillator) fn(DT_N_S_soc_S_clock_controller_40000000) fn(DT_N_S_soc_S_interrupt_controller_e000e100) fn(DT_N_S_soc_S_pin_controller_40001000) fn(DT_N_S_soc_S_gpio_40010000) fn(DT_N_S_leds) fn(DT_N_S_leds_S_led_0) fn(DT_N_S_soc_S_pin_controller_40001000_S_uart0_default) fn(DT_N_S_soc_S_pin_controller_40001000_S_uart0_sleep) fn(DT_N_S_soc_S_serial_40020000) fn(DT_N_S_soc_S_interrupt_controller_40002000) fn(DT_N_S_soc_S_serial_40021000) fn(DT_N_S_soc_S_watchdog_40050000) fn(DT_N_S_soc_S_analog_50000000) fn(DT_N_S_soc_S_pin_controller_40001000_S_i2c0_default) fn(DT_N_S_soc_S_i2c_40030000) fn(DT_N_S_soc_S_i2c_40030000_S_eeprom_50) fn(DT_N_S_regulator_sensors) fn(DT_N_S_soc_S_i2c_40030000_S_thermometer_48) fn(DT_N_S_soc_S_i3c_40031000) fn(DT_N_S_soc_S_i3c_40031000_S_barometer_76) fn(DT_N_S_sensor_domain) fn(DT_N_S_soc_S_gpio_40011000) fn(DT_N_S_soc_S_pin_controller_40001000_S_spi0_default) fn(DT_N_S_soc_S_spi_40040000) fn(DT_N_S_soc_S_spi_40040000_S_accelerometer_0) fn(DT_N_S_soc_S_spi_40041000_S_flash_0)
#define DT_COMPAT_HAS_OKAY_acme_evk 1
#define DT_N_INST_acme_evk_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_cpu 1
#define DT_N_INST_acme_cpu_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_mmio_sram 1
#define DT_N_INST_mmio_sram_NUM_OKAY 2
#define DT_COMPAT_HAS_OKAY_fixed_clock 1
#define DT_N_INST_fixed_clock_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_simple_bus 1
#define DT_N_INST_simple_bus_NUM_OKAY 2
#define DT_COMPAT_HAS_OKAY_acme_intc 1
#define DT_N_INST_acme_intc_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_clock 1
#define DT_N_INST_acme_clock_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_pinctrl 1
#define DT_N_INST_acme_pinctrl_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_intmux 1
#define DT_N_INST_acme_intmux_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_gpio 1
#define DT_N_INST_acme_gpio_NUM_OKAY 2
#define DT_COMPAT_HAS_OKAY_acme_uart 1
#define DT_N_INST_acme_uart_NUM_OKAY 2
#define DT_COMPAT_HAS_OKAY_acme_i2c 1
#define DT_N_INST_acme_i2c_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_tmp10 1
#define DT_N_INST_acme_tmp10_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_eeprom 1
#define DT_N_INST_acme_eeprom_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_i3c 1
#define DT_N_INST_acme_i3c_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_baro2 1
#define DT_N_INST_acme_baro2_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_spi 1
#define DT_N_INST_acme_spi_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_accel3 1
#define DT_N_INST_acme_accel3_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_nor 1
#define DT_N_INST_acme_nor_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_watchdog 1
#define DT_N_INST_acme_watchdog_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_regulator_fixed 1
#define DT_N_INST_regulator_fixed_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_acme_power_domain 1
#define DT_N_INST_acme_power_domain_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_power_domain 1
#define DT_N_INST_power_domain_NUM_OKAY 1
#define DT_COMPAT_HAS_OKAY_gpio_leds 1
#define DT_N_INST_gpio_leds_NUM_OKAY 1
