"""Names the objects that a search for memory partitions would find by now."""

import json
import pathlib
import sys

build = pathlib.Path("..")
for entry in json.loads((build / "compile_commands.json").read_text()):
    words = entry["command"].split()
    name = words[words.index("-o") + 1]
    if (build / name).exists():
        print("searched", name)
pathlib.Path(sys.argv[1]).touch()
