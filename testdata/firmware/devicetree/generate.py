"""Writes each devicetree's pickle, header and source: generate.py OUTPUT_DIR."""

import pathlib
import sys

import board
import dts
import edt
import header
from model import Tree

for name, overlay in board.OVERLAYS.items():
    root = board.board()
    overlay(root)
    tree = Tree(root, board.BINDINGS)
    out = pathlib.Path(sys.argv[1], name)
    out.mkdir(parents=True, exist_ok=True)
    (out / "edt.pickle").write_bytes(edt.render(tree))
    (out / "devicetree_generated.h").write_bytes(header.render(tree).encode())
    (out / "zephyr.dts").write_bytes(dts.render(tree).encode())
