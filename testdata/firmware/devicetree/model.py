"""A small devicetree model: nodes, typed values, bindings and the dependency graph."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Ref:
    """A phandle: the label of the node that it refers to."""

    label: str


class Path(Ref):
    """A reference that is stored as the node's path, as in /chosen and /aliases."""


class Specifier:
    """One entry of a phandle array: a controller and its cells."""

    def __init__(self, label, *cells):
        self.label = label
        self.cells = cells


@dataclass
class Binding:
    description: str
    cells: dict = field(default_factory=dict)  # specifier space -> cell names
    bus: str = None
    on_bus: str = None
    describes_children: bool = False


def type_of(value):
    """Returns the binding type that a Python value stands for."""
    if isinstance(value, list):
        kinds = {int: "array", str: "string-array", Ref: "phandles", Specifier: "phandle-array"}
        return kinds[type(value[0])]
    kinds = {bool: "boolean", int: "int", str: "string", bytes: "uint8-array", Ref: "phandle", Path: "path"}
    return kinds[type(value)]


def specifier_space(prop):
    """Returns "gpio" for cs-gpios, "clock" for clocks, and so on."""
    return "gpio" if prop.endswith("gpios") else prop[:-1]


def join_cells(cells):
    return sum(cell << 32 * i for i, cell in enumerate(reversed(cells)))


class Node:
    def __init__(self, name, props=None, *children):
        *self.labels, self.name = name.split(": ")
        self.props = props or {}
        self.parent = None
        self.children = []
        self.ordinal = -1
        for child in children:
            self.add(child)

    def add(self, child):
        child.parent = self
        self.children.append(child)

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def path(self):
        return self.parent.path.rstrip("/") + "/" + self.name if self.parent else "/"

    @property
    def status(self):
        return self.props.get("status", "okay")

    @property
    def compatibles(self):
        return self.props.get("compatible", [])

    @property
    def sort_key(self):
        name, _, unit = self.name.partition("@")
        return self.parent.path if self.parent else "", name, int(unit, 16) if unit else -1

    def entry_name(self, space, index):
        names = self.props.get(space + "-names")
        return names[index] if names else None

    def registers(self):
        """Yields (name, address, size), with the address as the CPU sees it."""
        cells = self.props.get("reg", [])
        if not cells:
            return
        split = self.parent.props["#address-cells"]
        width = split + self.parent.props["#size-cells"]
        for index, at in enumerate(range(0, len(cells), width)):
            address = join_cells(cells[at:at + split])
            for child_base, parent_base, _ in self.parent.ranges():
                address += parent_base - child_base
            size = join_cells(cells[at + split:at + width]) if width > split else None
            yield self.entry_name("reg", index), address, size

    def ranges(self):
        """Returns (child address, parent address, length) for a bus with one cell for each."""
        cells = self.props.get("ranges")
        return [cells[i:i + 3] for i in range(0, len(cells), 3)] if isinstance(cells, list) else []


class Tree:
    # Every bound node has these, false where the source leaves them out.
    COMMON_FLAGS = ("zephyr,deferred-init", "wakeup-source")

    def __init__(self, root, bindings):
        self.root = root
        self.bindings = bindings
        self.nodes = list(root.walk())
        self.by_label = {label: node for node in self.nodes for label in node.labels}
        self.requires = {node: self._direct_dependencies(node) for node in self.nodes}
        self.supports = {
            node: [other for other in self.nodes if other is not node and node in self.requires[other]]
            for node in self.nodes
        }
        self.ordered = []
        self._number()

    def compatible(self, node):
        """Returns the compatible that gives the node its binding, or None."""
        return next((c for c in node.compatibles if c in self.bindings), None)

    def binding(self, node):
        return self.bindings.get(self.compatible(node))

    def has_child_binding(self, node):
        parent = node.parent and self.binding(node.parent)
        return bool(parent and parent.describes_children and not node.compatibles)

    def bus_node(self, node):
        parent = node.parent and self.binding(node.parent)
        return node.parent if parent and parent.bus else None

    def instances(self):
        """Maps each compatible to its nodes, the enabled ones first."""
        found = {}
        for node in sorted(self.nodes, key=lambda n: n.status != "okay"):
            for compatible in node.compatibles:
                found.setdefault(compatible, []).append(node)
        return found

    def typed_props(self, node):
        """Returns the properties that the node's binding gives a type."""
        if self.binding(node):
            props = {**node.props, **{f: node.props.get(f, False) for f in self.COMMON_FLAGS}}
        elif self.has_child_binding(node) or node.path == "/zephyr,user":
            props = node.props
        else:
            props = {k: v for k, v in node.props.items() if k in ("compatible", "reg", "status")}
        return {k: v for k, v in props.items() if not k.startswith(("#", "undeclared-")) and k != "ranges"}

    def specifiers(self, node, prop):
        """Yields (name, controller, named cells) for a phandle array."""
        space = specifier_space(prop)
        for index, entry in enumerate(node.props[prop]):
            controller = self.by_label[entry.label]
            cells = dict(zip(self.binding(controller).cells[space], entry.cells, strict=True))
            yield node.entry_name(space, index), controller, cells

    def interrupts(self, node):
        """Yields (name, controller, named cells) for each interrupt."""
        cells = node.props.get("interrupts", [])
        if not cells:
            return
        owner = node
        while "interrupt-parent" not in owner.props:
            owner = owner.parent
        controller = self.by_label[owner.props["interrupt-parent"].label]
        names = self.binding(controller).cells["interrupt"]
        for index, at in enumerate(range(0, len(cells), len(names))):
            yield node.entry_name("interrupt", index), controller, dict(zip(names, cells[at:]))

    def interrupt_level(self, node):
        return next((1 + self.interrupt_level(c) for _, c, _ in self.interrupts(node)), 0)

    def pin_states(self, node):
        """Yields (name, configuration nodes) for each pin control state."""
        for index, name in enumerate(node.props.get("pinctrl-names", [])):
            yield name, [self.by_label[ref.label] for ref in node.props[f"pinctrl-{index}"]]

    def _references(self, node):
        for value in self.typed_props(node).values():
            for item in value if isinstance(value, list) else [value]:
                if type(item) in (Ref, Specifier):
                    yield self.by_label[item.label]
        for _, controller, _ in self.interrupts(node):
            yield controller
        for child in node.children:
            if self.has_child_binding(child):
                yield from self._references(child)

    def _direct_dependencies(self, node):
        found = set(self._references(node)) | ({node.parent} if node.parent else set())
        return sorted(found, key=lambda n: n.sort_key)

    def _in_cycle(self, node):
        seen, todo = set(), [n for n in self.requires[node] if n is not node]
        while todo:
            current = todo.pop()
            if current not in seen:
                seen.add(current)
                todo += self.requires[current]
        return node in seen

    def _number(self):
        """Gives ordinals, dependencies first. The members of a cycle keep -1."""
        seen = set()

        def visit(node):
            if node in seen:
                return
            seen.add(node)
            for dependency in self.requires[node]:
                visit(dependency)
            if not self._in_cycle(node):
                node.ordinal = len(self.ordered)
                self.ordered.append(node)

        for node in sorted(self.nodes, key=lambda n: (bool(self.supports[n]), n.sort_key)):
            visit(node)
