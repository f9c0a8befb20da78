"""The fictional Acme EVK board, its bindings, and the overlays that vary it."""

from model import Binding, Node, Path, Ref, Specifier

INTERRUPT_CELLS = {"interrupt": ["irq", "priority"]}

BINDINGS = {
    "acme,accel3": Binding("Three-axis accelerometer, ±16 g", on_bus="spi"),
    "acme,adc": Binding("Analogue-to-digital converter"),
    "acme,baro2": Binding("Barometer", on_bus="i3c"),
    "acme,clock": Binding("Clock controller", {"clock": ["id"]}),
    "acme,cpu": Binding("Processor core"),
    "acme,eeprom": Binding("Serial EEPROM", on_bus="i2c"),
    "acme,expander": Binding("GPIO expander", {"gpio": ["pin", "flags"]}, on_bus="spi"),
    "acme,gpio": Binding("GPIO bank", {"gpio": ["pin", "flags"]}),
    "acme,i2c": Binding("I²C controller", bus="i2c"),
    "acme,i3c": Binding("I3C controller", bus="i3c"),
    "acme,intc": Binding("First-level interrupt controller", INTERRUPT_CELLS),
    "acme,intmux": Binding("Second-level interrupt aggregator", INTERRUPT_CELLS),
    "acme,nor": Binding("NOR flash", on_bus="spi"),
    "acme,pinctrl": Binding("Pin controller", {"gpio-range": ["first", "pin", "count"]}, describes_children=True),
    "acme,power-domain": Binding("Switched power domain", {"power-domain": []}),
    "acme,spi": Binding("SPI controller", bus="spi"),
    "acme,tmp10": Binding("Thermometer, −40 °C to 125 °C", on_bus="i2c"),
    "acme,uart": Binding("UART", bus="uart"),
    "acme,uart-bridge": Binding("Level shifter in front of a UART"),
    "acme,watchdog": Binding("Watchdog"),
    "fixed-clock": Binding("Fixed-rate oscillator", {"clock": []}),
    "gpio-leds": Binding("LEDs on GPIO pins", describes_children=True),
    "mmio-sram": Binding("On-chip RAM"),
    "regulator-fixed": Binding("Regulator with one output voltage"),
}

BUS = {"#address-cells": 1, "#size-cells": 0}
MEMORY_BUS = {"#address-cells": 1, "#size-cells": 1}
GPIO_CONTROLLER = {"gpio-controller": True, "#gpio-cells": 2}
INTERRUPT_CONTROLLER = {"interrupt-controller": True, "#interrupt-cells": 2}


def peripheral(name, compatible, clock, props, *children):
    """Returns a memory-mapped node with one register block and one clock."""
    common = {
        "compatible": [compatible],
        "reg": [int(name.partition("@")[2], 16), 0x1000],
        "clocks": [Specifier("clk", clock)],
        "status": "okay",
    }
    return Node(name, {**common, **props}, *children)


def pins(**states):
    props = {f"pinctrl-{i}": [Ref(label)] for i, label in enumerate(states.values())}
    return {**props, "pinctrl-names": list(states)}


def soc():
    return Node(
        "soc", {"compatible": ["simple-bus"], **MEMORY_BUS, "ranges": True, "interrupt-parent": Ref("intc")},
        Node("intc: interrupt-controller@e000e100",
             {"compatible": ["acme,intc"], "reg": [0xE000E100, 0xC00], **INTERRUPT_CONTROLLER}),
        Node("clk: clock-controller@40000000", {
            "compatible": ["acme,clock"], "reg": [0x40000000, 0x400, 0x40000800, 0x100],
            "reg-names": ["gates", "pll"], "#clock-cells": 1, "clocks": [Specifier("osc")],
            "clock-frequency": 64000000,
        }),
        peripheral("pinctrl: pin-controller@40001000", "acme,pinctrl", 1, {"#gpio-range-cells": 3},
                   Node("uart0_default: uart0-default", {"pinmux": [0x102, 0x103], "bias-pull-up": True}),
                   Node("uart0_sleep: uart0-sleep", {"pinmux": [0x002, 0x003]}),
                   Node("i2c0_default: i2c0-default", {"pinmux": [0x208, 0x209]}),
                   Node("spi0_default: spi0-default", {"pinmux": [0x314, 0x315, 0x316]})),
        peripheral("intmux: interrupt-controller@40002000", "acme,intmux", 2,
                   {**INTERRUPT_CONTROLLER, "interrupts": [4, 1]}),
        peripheral("gpio0: porta: gpio@40010000", "acme,gpio", 3, {
            **GPIO_CONTROLLER, "ngpios": 16, "interrupts": [6, 2], "wakeup-source": True,
            "gpio-ranges": [Specifier("pinctrl", 0, 0, 16)],
        }),
        # The bank enables its own level shifter: an edge from a node to itself.
        peripheral("gpio1: gpio@40011000", "acme,gpio", 4, {
            **GPIO_CONTROLLER, "ngpios": 8, "interrupts": [6, 2], "enable-gpios": [Specifier("gpio1", 7, 0)],
        }),
        peripheral("uart0: serial@40020000", "acme,uart", 5, {
            "interrupts": [1, 1, 2, 3], "interrupt-names": ["rx", "tx"], "current-speed": 115200,
            **pins(default="uart0_default", sleep="uart0_sleep"),
        }),
        peripheral("uart1: serial@40021000", "acme,uart", 6, {
            "label": "MODEM_UART", "interrupt-parent": Ref("intmux"), "interrupts": [3, 0],
            "interrupt-names": ["rx"], "current-speed": 9600,
        }),
        peripheral("uart2: serial@40022000", "acme,uart", 7, {"interrupts": [3, 1], "status": "disabled"}),
        peripheral("i2c0: i2c@40030000", "acme,i2c", 8,
                   {**BUS, "interrupts": [8, 2], "clock-frequency": 400000, **pins(default="i2c0_default")},
                   Node("temp: thermometer@48", {
                       "compatible": ["acme,tmp10"], "reg": [0x48], "vin-supply": Ref("vdd_sensors"),
                       "alert-gpios": [Specifier("gpio0", 5, 1)], "calibration": bytes([0x01, 0x7F, 0xFE]),
                   }),
                   Node("eeprom: eeprom@50", {"compatible": ["acme,eeprom"], "reg": [0x50], "size": 4096})),
        peripheral("i3c0: i3c@40031000", "acme,i3c", 9, {**BUS, "clock-frequency": 12500000},
                   Node("baro: barometer@76",
                        {"compatible": ["acme,baro2"], "reg": [0x76], "zephyr,deferred-init": True})),
        peripheral("spi0: spi@40040000", "acme,spi", 10,
                   {**BUS, "interrupts": [9, 2], "cs-gpios": [Specifier("gpio1", 4, 1)], **pins(default="spi0_default")},
                   Node("accel: accelerometer@0", {
                       "compatible": ["acme,accel3"], "reg": [0], "spi-max-frequency": 8000000,
                       "power-domains": [Specifier("sensor_domain")],
                   })),
        peripheral("spi1: spi@40041000", "acme,spi", 11, {**BUS, "status": "disabled"},
                   Node("nor: flash@0", {"compatible": ["acme,nor"], "reg": [0], "spi-max-frequency": 40000000})),
        peripheral("wdt: watchdog@40050000", "acme,watchdog", 12, {"interrupts": [10, 0]}),
        Node("analog@50000000", {"compatible": ["simple-bus"], **MEMORY_BUS, "ranges": [0, 0x50000000, 0x10000]},
             peripheral("adc0: adc@2000", "acme,adc", 13, {"status": "disabled"})),
    )


def board():
    return Node(
        "/", {"compatible": ["acme,evk"], "model": "Acme EVK", **MEMORY_BUS},
        Node("aliases", {"led0": Path("status_led"), "ambient-temp0": Path("temp"), "modem": Path("uart1")}),
        Node("chosen", {"zephyr,console": Path("uart0"), "zephyr,sram": Path("sram0")}),
        Node("cpus", dict(BUS), Node("cpu0: cpu@0", {"compatible": ["acme,cpu"], "reg": [0]})),
        Node("sram0: memory@20000000", {"compatible": ["mmio-sram"], "reg": [0x20000000, 0x10000]}),
        Node("external-bus", {"#address-cells": 2, "#size-cells": 2, "ranges": True},
             Node("dram: memory@880000000", {"compatible": ["mmio-sram"], "reg": [8, 0x80000000, 1, 0]})),
        Node("osc: oscillator", {"compatible": ["fixed-clock"], "#clock-cells": 0, "clock-frequency": 16000000}),
        soc(),
        Node("vdd_sensors: regulator-sensors", {
            "compatible": ["regulator-fixed"], "regulator-name": "VDD_SENSORS",
            "regulator-min-microvolt": 1800000, "enable-gpios": [Specifier("gpio0", 12, 0)],
        }),
        Node("sensor_domain: sensor-domain", {
            "compatible": ["acme,power-domain", "power-domain"], "#power-domain-cells": 0,
            "vin-supply": Ref("vdd_sensors"),
        }),
        Node("leds: leds", {"compatible": ["gpio-leds"]},
             Node("status_led: led-0", {"gpios": [Specifier("gpio0", 13, 0)], "label": "Status LED"})),
    )


def find(root, label):
    return next(node for node in root.walk() if label in node.labels)


def bridge(root):
    """A UART whose only dependency is a parent without a device, which needs two devices."""
    root.add(Node(
        "uart-bridge",
        {"compatible": ["acme,uart-bridge"], "clocks": [Specifier("clk", 14)], "enable-gpios": [Specifier("gpio0", 2, 0)]},
        Node("uart3: serial", {"compatible": ["acme,uart"], "current-speed": 57600}),
    ))


def cycle(root):
    """An SPI controller that takes a chip select from an expander on its own bus."""
    spi = find(root, "spi1")
    spi.props.update({"status": "okay", "cs-gpios": [Specifier("expander", 0, 1)]})
    spi.add(Node("expander: gpio@1", {"compatible": ["acme,expander"], "reg": [1], **GPIO_CONTROLLER}))


def deferred_bus(root):
    """An ordinary device on a bus that is not started at boot."""
    find(root, "i2c0").props["zephyr,deferred-init"] = True


def shifted(root):
    """One more node, early in the order, so that most ordinals move."""
    root.add(Node("backup-ram", {"compatible": ["mmio-sram"]}))


def rewired(root):
    """Other pins and interrupts, with the same edges and ordinals."""
    find(root, "uart0_default").props["pinmux"] = [0x104, 0x103]
    del find(root, "uart0_default").props["bias-pull-up"]
    find(root, "i2c0").props["interrupts"] = [11, 2]
    find(root, "status_led").props["gpios"] = [Specifier("gpio0", 14, 0)]
    find(root, "eeprom").props["size"] = 8192
    find(root, "uart2").props["interrupts"] = [5, 1]
    find(root, "temp").props.update({"undeclared-cells": [Specifier("gpio0", 7)], "undeclared-mix": ["a", Ref("clk")]})


def renumbered(root):
    """The rewired board, with an early reference that moves the phandles."""
    rewired(root)
    root.props["undeclared-first"] = [Ref("wdt"), Ref("dram")]


OVERLAYS = {
    "acme": lambda root: None, "bridge": bridge, "cycle": cycle, "deferred-bus": deferred_bus, "shifted": shifted,
    "rewired": rewired, "renumbered": renumbered,
}
