# SPDX-License-Identifier: Apache-2.0
"""`west zpost`: finds the build directory and the program, and leaves the rest to zpost."""

import argparse
import glob
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from west.commands import WestCommand

MODULE = Path(__file__).resolve().parents[2]
BAD_USAGE = 2  # 1 would pass for findings

# These take no build directory, and -d is an option of their own.
OWN_DASH_D = (["patch"], ["gen", "deps"], ["dispatch"])


class Zpost(WestCommand):
    def __init__(self):
        super().__init__(
            "zpost",
            "inspect and check a build with zpost",
            "Run a zpost command with the build directory as its PATH. `west zpost help` lists the commands.",
            accepts_unknown_args=True,
        )

    def do_add_parser(self, parser_adder):
        parser = parser_adder.add_parser(self.name, help=self.help, description=self.description, allow_abbrev=False)
        add_build_dir_option(parser)
        parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND ...", help="what to pass to zpost")
        return parser

    def do_run(self, args, unknown):
        words = unknown + args.words
        if not any(words[: len(command)] == command for command in OWN_DASH_D):
            parser = argparse.ArgumentParser("west zpost", add_help=False, allow_abbrev=False)
            add_build_dir_option(parser)
            args, words = parser.parse_known_args(words, args)
        build_dir = args.build_dir or self.find_build_dir()
        program = self.find_program(build_dir)
        try:
            status = subprocess.call([program, f"--west-build-dir={build_dir}", *words])
        except OSError as error:
            self.die(f"{program}: {error.strerror}; set ZPOST_EXECUTABLE to the zpost program", exit_code=BAD_USAGE)
        sys.exit(status if status >= 0 else 128 - status)

    def find_build_dir(self):
        """The one that build.dir-fmt gives, else the current directory if that is a build."""
        template = self.config.get("build.dir-fmt", default="build").replace("{west_topdir}", str(self.topdir))
        # Only `west build` knows the board and the application, so any will do if it is the only one.
        pattern = re.sub(r"\{\w+\}", "*", glob.escape(template).replace("{source_dir}", "**"))
        found = {os.path.normpath(path) for path in glob.glob(pattern, recursive=True) if is_build(path)}
        outermost = sorted(path for path in found if not any(str(parent) in found for parent in Path(path).parents))
        if len(outermost) == 1:
            return outermost[0]
        if is_build("."):
            return "."
        if outermost:
            self.wrn(f"build.dir-fmt fits several builds; choose one with -d: {', '.join(outermost)}")
        return template  # zpost reports that it is missing, if the command needs it

    def find_program(self, build_dir):
        """The one that ZPOST_EXECUTABLE names, else the build's, else the one on the PATH, else a new one."""
        if os.environ.get("ZPOST_EXECUTABLE"):
            return os.path.abspath(os.environ["ZPOST_EXECUTABLE"])
        for directory in [build_dir, *sorted(Path(build_dir).glob("*/"))]:  # a sysbuild's images are one level down
            program = cache_value(directory, "ZPOST_PROGRAM")
            if program and os.path.isfile(program):
                return program
        return shutil.which("zpost") or self.build_program()

    def build_program(self):
        if not (MODULE / "cmd" / "zpost").is_dir() or not shutil.which("go"):
            self.die("the zpost program was not found; put it on the PATH, or set ZPOST_EXECUTABLE", exit_code=BAD_USAGE)
        program = str(MODULE / "bin" / ("zpost.exe" if os.name == "nt" else "zpost"))
        for_host = dict(os.environ, GOOS="", GOARCH="", CGO_ENABLED="0", GOWORK="off")
        command = ["go", "build", "-buildvcs=false", "-o", program, "./cmd/zpost"]
        if subprocess.call(command, cwd=MODULE, env=for_host, stdin=subprocess.DEVNULL) != 0:
            self.die(f"Go could not build {MODULE}; put a zpost program on the PATH", exit_code=BAD_USAGE)
        return program


def add_build_dir_option(parser):
    parser.add_argument(
        "-d", "--build-dir", metavar="DIR", help="the build directory (default: as build.dir-fmt says, else build, else .)"
    )


def is_build(directory):
    return bool(cache_value(directory, "ZEPHYR_BASE") or cache_value(directory, "APPLICATION_SOURCE_DIR"))


def cache_value(directory, name):
    try:
        cache = Path(directory, "CMakeCache.txt").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    line = re.search(rf"^{name}:\w+=(.*)$", cache, re.MULTILINE)
    return line and line[1]
