"""Writes a tree as zephyr.dts."""

from model import Path, Ref, Specifier


def cell(item):
    if isinstance(item, Specifier):
        return " ".join([f"&{item.label}", *map(hex, item.cells)])
    return f"&{item.label}" if isinstance(item, Ref) else hex(item)


def value_text(value):
    if isinstance(value, Path):
        return f"&{value.label}"
    if isinstance(value, bytes):
        return f"[ {value.hex(' ').upper()} ]"
    items = value if isinstance(value, list) else [value]
    if isinstance(items[0], str):
        return ", ".join(f'"{item}"' for item in items)
    if isinstance(items[0], Specifier):
        return ", ".join(f"< {cell(item)} >" for item in items)
    return f"< {' '.join(map(cell, items))} >"


def node_lines(node):
    yield "".join(f"{label}: " for label in node.labels) + node.name + " {"
    for name, value in node.props.items():
        yield f"\t{name};" if value is True else f"\t{name} = {value_text(value)};"
    for child in node.children:
        yield from ("\t" + line for line in node_lines(child))
    yield "};"


def render(tree):
    return "\n".join(["/dts-v1/;", "", *node_lines(tree.root)]) + "\n"
