"""Writes a tree as edt.pickle: empty stand-in classes, with edtlib's names and attributes."""

import enum
import itertools
import pickle
import sys
import types
from collections import defaultdict

from model import Path, Ref, Specifier, specifier_space, type_of

SOURCE = "/src/acme/boards/acme_evk.dts"


def publish(module, cls):
    """Puts a class where the pickler will look for it."""
    sys.modules.setdefault("devicetree", types.ModuleType("devicetree"))
    cls.__module__ = "devicetree." + module
    setattr(sys.modules.setdefault(cls.__module__, types.ModuleType(cls.__module__)), cls.__name__, cls)
    return cls


def stand_in(module, name):
    serials, numbers = {}, itertools.count()

    def init(self, **attributes):
        serials[id(self)] = next(numbers)
        vars(self).update(attributes)

    # Hashing by address would order the members of a set differently in each run.
    return publish(module, type(name, (), {"__init__": init, "__hash__": lambda self: serials[id(self)]}))


Marker = publish("dtlib", enum.IntEnum("_MarkerType", {"PATH": 0, "PHANDLE": 1, "UINT8": 3, "UINT32": 5, "STRING": 7}))
Marker.__reduce_ex__ = lambda self, protocol: (Marker, (self.value,))
DT, RawNode, RawProperty = (stand_in("dtlib", name) for name in ("DT", "Node", "Property"))
EDT, Node, Property, PropertySpec, Binding, Register, Range, ControllerAndData, PinCtrl = (
    stand_in("edtlib", name)
    for name in "EDT Node Property PropertySpec Binding Register Range ControllerAndData PinCtrl".split()
)
Graph = stand_in("grutils", "Graph")


class Writer:
    def __init__(self, tree):
        self.tree = tree
        self.edt = EDT()
        self.dt = DT()
        self.raw = {node: RawNode() for node in tree.nodes}
        self.cooked = {node: Node() for node in tree.nodes}
        self.phandles = {}
        self.bindings = {}
        self.default_specs = {}

    def encode(self, value):
        """Returns a property's bytes, and the markers that say how to read them."""
        data, markers = b"", []
        for item in [] if value is True else value if isinstance(value, list) else [value]:
            if isinstance(item, Path):
                markers.append([len(data), Marker.PATH, item.label])
                data += self.tree.by_label[item.label].path.encode() + b"\0"
            elif isinstance(item, str):
                markers.append([len(data), Marker.STRING, None])
                data += item.encode() + b"\0"
            elif isinstance(item, bytes):
                markers.append([len(data), Marker.UINT8, None])
                data += item
            else:
                if not markers or isinstance(item, Specifier):
                    markers.append([len(data), Marker.UINT32, None])
                cells = [item]
                if isinstance(item, (Ref, Specifier)):
                    markers.append([len(data), Marker.PHANDLE, item.label])
                    phandle = self.phandles.setdefault(self.tree.by_label[item.label], len(self.phandles) + 1)
                    cells = [phandle, *getattr(item, "cells", ())]
                data += b"".join(cell.to_bytes(4, "big") for cell in cells)
        return data, markers

    def add_raw_property(self, node, name, value):
        data, markers = self.encode(value)
        self.raw[node].props[name] = RawProperty(name=name, value=data, node=self.raw[node], _markers=markers)

    def fill_raw(self, node):
        vars(self.raw[node]).update(
            _name=node.name, props={}, nodes={child.name: self.raw[child] for child in node.children},
            labels=node.labels, parent=self.raw.get(node.parent), dt=self.dt,
        )
        for name, value in node.props.items():
            self.add_raw_property(node, name, value)

    def binding(self, node):
        if self.tree.has_child_binding(node):
            return self.binding(node.parent).child_binding
        compatible = self.tree.compatible(node)
        if compatible and compatible not in self.bindings:
            source = self.tree.binding(node)
            path = f"/src/acme/dts/bindings/{compatible}.yaml"
            raw = {"description": source.description, "compatible": compatible, "bus": source.bus, "on-bus": source.on_bus}
            raw.update({space + "-cells": names for space, names in source.cells.items()})
            child = Binding(path=path, raw={"description": "Child node"}, child_binding=None, prop2specs={}, specifier2cells={})
            self.bindings[compatible] = Binding(
                path=path, raw={k: v for k, v in raw.items() if v is not None}, prop2specs={},
                child_binding=child if source.describes_children else None, specifier2cells=source.cells,
            )
        return self.bindings.get(compatible)

    def spec(self, binding, name, value):
        specs = binding.prop2specs if binding else self.default_specs
        if name not in specs:
            specs[name] = PropertySpec(binding=binding, name=name, _raw={"type": type_of(value)})
            if binding:
                binding.raw.setdefault("properties", {})[name] = specs[name]._raw
        return specs[name]

    def controllers(self, node, entries, basename):
        return [
            ControllerAndData(node=self.cooked[node], controller=self.cooked[controller], data=cells, name=name, basename=basename)
            for name, controller, cells in entries
        ]

    def value(self, node, name, value):
        kind = type_of(value)
        if kind == "phandle-array":
            return self.controllers(node, self.tree.specifiers(node, name), specifier_space(name))
        if kind == "phandles":
            return self.nodes(self.tree.by_label[ref.label] for ref in value)
        return self.cooked[self.tree.by_label[value.label]] if kind == "phandle" else value

    def nodes(self, nodes):
        return [self.cooked[node] for node in nodes]

    def fill_cooked(self, node):
        tree, own, binding = self.tree, self.cooked[node], self.binding(node)
        vars(own).update(
            _node=self.raw[node], _binding=binding, edt=self.edt, dep_ordinal=node.ordinal, compats=node.compatibles,
            ranges=[
                Range(node=own, child_bus_cells=1, child_bus_addr=child, parent_bus_cells=1,
                      parent_bus_addr=parent, length_cells=1, length=length)
                for child, parent, length in node.ranges()
            ],
            regs=[Register(node=own, name=name, addr=addr, size=size) for name, addr, size in node.registers()],
            props={
                name: Property(spec=self.spec(binding, name, value), val=self.value(node, name, value), node=own)
                for name, value in tree.typed_props(node).items()
            },
            interrupts=self.controllers(node, tree.interrupts(node), None),
            pinctrls=[PinCtrl(node=own, name=name, conf_nodes=self.nodes(nodes)) for name, nodes in tree.pin_states(node)],
            bus_node=self.cooked.get(tree.bus_node(node)),
        )

    def edges(self, edges):
        return defaultdict(set, {self.cooked[node]: set(self.nodes(to)) for node, to in edges.items() if to})

    def instances(self, wanted):
        found = {c: self.nodes(filter(wanted, nodes)) for c, nodes in self.tree.instances().items()}
        return defaultdict(list, {c: nodes for c, nodes in found.items() if nodes})

    def build(self):
        tree = self.tree
        for node in tree.nodes:
            self.fill_raw(node)
            self.fill_cooked(node)
        for node, phandle in self.phandles.items():
            self.add_raw_property(node, "phandle", phandle)
        vars(self.dt).update(
            _root=self.raw[tree.root], filename=SOURCE, memreserves=[],
            alias2node={name: self.raw[tree.by_label[to.label]] for name, to in tree.root.children[0].props.items()},
            label2node={label: self.raw[node] for label, node in tree.by_label.items()},
            phandle2node={phandle: self.raw[node] for node, phandle in self.phandles.items()},
        )
        vars(self.edt).update(
            nodes=self.nodes(tree.nodes),
            compat2nodes=self.instances(lambda node: True),
            compat2okay=self.instances(lambda node: node.status == "okay"),
            compat2notokay=self.instances(lambda node: node.status != "okay"),
            compat2vendor=defaultdict(str, {c: "Acme" for c in tree.instances() if c.startswith("acme,")}),
            label2node={label: self.cooked[node] for label, node in tree.by_label.items()},
            dep_ord2node=dict(enumerate(self.nodes(tree.ordered))),
            dts_path="/src/acme/build/zephyr/zephyr.dts.pre",
            bindings_dirs=["/src/acme/dts/bindings"],
            _graph=Graph(_Graph__edge_map=self.edges(tree.requires), _Graph__reverse_map=self.edges(tree.supports),
                         _Graph__nodes=set(self.cooked.values())),
            _node2enode={self.raw[node]: self.cooked[node] for node in tree.nodes},
            _dt=self.dt,
        )
        return self.edt


def render(tree):
    sys.setrecursionlimit(20000)  # the pickler follows the cyclic references depth first
    return pickle.dumps(Writer(tree).build(), protocol=4)
