"""Writes a tree as devicetree_generated.h."""

import re

from model import type_of


def token(name):
    return re.sub(r"[-,.@/+]", "_", name.lower())


def identifier(node):
    return identifier(node.parent) + "_S_" + token(node.name) if node.parent else "DT_N"


def number(value):
    return f"{value} /* {value:#x} */"


def ordinal_list(nodes):
    lines = [f"\\\n\t{n.ordinal}, /* {n.path} */" for n in sorted(nodes, key=lambda n: n.ordinal)]
    return " ".join(lines) or "/* nothing */"


def graph_macros(tree, node):
    yield "PATH", f'"{node.path}"'
    yield "FULL_NAME", f'"{node.name}"'
    if node.parent:
        yield "PARENT", identifier(node.parent)
        yield "CHILD_IDX", node.parent.children.index(node)
    yield "NODELABEL_NUM", len(node.labels)
    yield "FOREACH_NODELABEL(fn)", " ".join(f"fn({label})" for label in node.labels)
    yield "ORD", node.ordinal
    yield "ORD_STR_SORTABLE", f"{node.ordinal:05}"
    yield "REQUIRES_ORDS", ordinal_list(tree.requires[node])
    yield "SUPPORTS_ORDS", ordinal_list(tree.supports[node])
    yield "EXISTS", 1


def hardware_macros(tree, node):
    registers = list(node.registers())
    yield "REG_NUM", len(registers)
    for i, (name, address, size) in enumerate(registers):
        for part, value in ("ADDRESS", address), ("SIZE", size):
            if value is not None:
                yield f"REG_IDX_{i}_VAL_{part}", number(value)
                if name:
                    yield f"REG_NAME_{token(name)}_VAL_{part}", f"{identifier(node)}_REG_IDX_{i}_VAL_{part}"
    yield "RANGES_NUM", len(node.ranges())
    for i, entry in enumerate(node.ranges()):
        for part, value in zip(("CHILD_BUS_ADDRESS", "PARENT_BUS_ADDRESS", "LENGTH"), entry):
            yield f"RANGES_IDX_{i}_VAL_{part}", number(value)
    interrupts = list(tree.interrupts(node))
    yield "IRQ_NUM", len(interrupts)
    for i, (name, controller, cells) in enumerate(interrupts):
        for cell, value in cells.items():
            yield f"IRQ_IDX_{i}_VAL_{cell}", value
            if name:
                yield f"IRQ_NAME_{token(name)}_VAL_{cell}", f"{identifier(node)}_IRQ_IDX_{i}_VAL_{cell}"
        yield f"IRQ_IDX_{i}_CONTROLLER", identifier(controller)
    yield "IRQ_LEVEL", tree.interrupt_level(node)
    for compatible in node.compatibles:
        yield f"COMPAT_MATCHES_{token(compatible)}", 1
    yield f"STATUS_{node.status}", 1
    if bus := tree.bus_node(node):
        yield f"BUS_{tree.binding(bus).bus}", 1
        yield "BUS", identifier(bus)
    states = list(tree.pin_states(node))
    yield "PINCTRL_NUM", len(states)
    for i, (name, nodes) in enumerate(states):
        yield f"PINCTRL_IDX_{i}_TOKEN", token(name)
        yield f"PINCTRL_NAME_{token(name)}_IDX", i
        for j, target in enumerate(nodes):
            yield f"PINCTRL_NAME_{token(name)}_IDX_{j}_PH", identifier(target)


def property_macros(tree, node, name, value):
    """Yields (suffix, value) for the macros that start with the property's name."""
    kind = type_of(value)
    if kind in ("boolean", "int"):
        yield "", int(value)
    elif kind == "string":
        yield "", f'"{value}"'
    elif kind in ("array", "uint8-array", "string-array"):
        items = [f'"{item}"' if kind == "string-array" else item for item in value]
        yield "", "{" + ", ".join(i if kind == "string-array" else number(i) for i in items) + "}"
        yield from ((f"_IDX_{i}", item) for i, item in enumerate(items))
    elif kind in ("phandle", "phandles"):
        if kind == "phandle":
            yield "", identifier(tree.by_label[value.label])
        for i, ref in enumerate(value if kind == "phandles" else [value]):
            yield f"_IDX_{i}_PH", identifier(tree.by_label[ref.label])
    elif kind == "phandle-array":
        for i, (_, controller, cells) in enumerate(tree.specifiers(node, name)):
            yield f"_IDX_{i}_PH", identifier(controller)
            yield from ((f"_IDX_{i}_VAL_{cell}", v) for cell, v in cells.items())
    if isinstance(value, (list, bytes)):
        yield "_LEN", len(value)
    yield "_EXISTS", 1


def node_lines(tree, node):
    own = identifier(node)
    yield from ("", "/*", f" * Devicetree node: {node.path}", " *", f" * Node identifier: {own}")
    if compatible := tree.compatible(node):
        yield from (" *", f" * Binding (compatible = {compatible}):", f" *   dts/bindings/{compatible}.yaml")
    yield " */"
    yield from (f"#define {own}_{k} {v}".rstrip() for k, v in graph_macros(tree, node))
    for alias, target in tree.root.children[0].props.items():
        if target.label in node.labels:
            yield f"#define DT_N_ALIAS_{token(alias)} {own}"
    for compatible in node.compatibles:
        yield f"#define DT_N_INST_{tree.instances()[compatible].index(node)}_{token(compatible)} {own}"
    yield from (f"#define DT_N_NODELABEL_{label} {own}" for label in node.labels)
    yield from (f"#define {own}_{k} {v}" for k, v in hardware_macros(tree, node))
    for name, value in tree.typed_props(node).items():
        yield from (f"#define {own}_P_{token(name)}{k} {v}" for k, v in property_macros(tree, node, name, value))


def render(tree):
    lines = ["/*", " * Generated from the Acme EVK's board description. Do not edit.", " *"]
    lines += [" * Node dependency ordering (ordinal and path):"]
    lines += [f" *   {node.ordinal:<3} {node.path}" for node in tree.ordered] + [" */"]
    for node in tree.ordered + [node for node in tree.nodes if node.ordinal < 0]:
        lines += node_lines(tree, node)
    lines += ["", "/*", " * Chosen nodes", " */"]
    for name, target in tree.root.children[1].props.items():
        lines += [f"#define DT_CHOSEN_{token(name)} {identifier(tree.by_label[target.label])}"]
        lines += [f"#define DT_CHOSEN_{token(name)}_EXISTS 1"]
    enabled = [node for node in tree.ordered if node.status == "okay"]
    lines += ["", "#define DT_FOREACH_OKAY_HELPER(fn) " + " ".join(f"fn({identifier(n)})" for n in enabled)]
    for compatible, nodes in tree.instances().items():
        if count := sum(node.status == "okay" for node in nodes):
            lines += [f"#define DT_COMPAT_HAS_OKAY_{token(compatible)} 1"]
            lines += [f"#define DT_N_INST_{token(compatible)}_NUM_OKAY {count}"]
    return "\n".join(lines) + "\n"
