#!/usr/bin/env python3
"""Writes the table of Python's standard modules and builtins: standard_modules.py PYTHON...

Name the oldest and the newest interpreter to support, so that it has the modules that were removed too.
"""

import subprocess
import sys
import textwrap
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "src/lang/python/names/standard.txt"

HEADER = "# Python's standard modules, and its builtins after a `:`. Written by scripts/standard_modules.py.\n"

# Runs in each interpreter. It lists the files of packages, and imports none.
LISTING = """
import builtins, pathlib, sys, sysconfig
root = pathlib.Path(sysconfig.get_path("stdlib"))
print(*getattr(sys, "stdlib_module_names", []), *sys.builtin_module_names)
print(*[".".join(file.relative_to(root).with_suffix("").parts) for file in root.rglob("*.py")])
print(*[":" + name for name in dir(builtins)])
"""

# Nothing imports from within these.
CLOSED = {"encodings", "idlelib", "lib2to3", "pydoc_data", "turtledemo"}


def is_public(name: str) -> bool:
    first, *inner = name.split(".")
    if first.startswith("_") and name not in ("__future__", "_thread"):
        return False
    if first in ("site-packages", "test") or "-" in first:
        return False
    return not (inner and first in CLOSED) and not any(part.startswith(("_", "test")) for part in inner)


def main() -> None:
    names: set[str] = set()
    for interpreter in sys.argv[1:]:
        listed = subprocess.run([interpreter, "-c", LISTING], capture_output=True, text=True, check=True).stdout
        names.update(name.removesuffix(".__init__") for name in listed.split())
    TABLE.write_text(HEADER + textwrap.fill(" ".join(sorted(filter(is_public, names))), 100) + "\n")


if __name__ == "__main__":
    main()
