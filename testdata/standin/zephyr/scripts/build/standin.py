"""What the stand-in scripts share. They run in the build's zephyr directory."""

import pathlib
import re
import subprocess
import sys


def run(*command):
    print("Python ran", pathlib.Path(sys.argv[0]).name, flush=True)
    cache = pathlib.Path("../CMakeCache.txt").read_text()
    zpost = re.search(r"^ZPOST_PROGRAM:\w+=(.*)", cache, re.MULTILINE)[1]
    return subprocess.call([zpost, *command, *sys.argv[1:]])
