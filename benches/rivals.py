#!/usr/bin/env python3
"""Measures rewrite against each language's own tool, on the common rule: rivals.py FOLDER

FOLDER is as for languages.py. It fetches LibCST and jscodeshift the first time. gofmt must be on the path.
"""

import re
import subprocess
import sys
import time
import venv
from pathlib import Path

from common import CACHE, PROJECT, program, table
from languages import RULES
from speed import measure, output

LIBCST = "libcst==1.10.0"
JSCODESHIFT = "jscodeshift@17"
CHANGED_FILE = rb"^\+\+\+ "


def libcst() -> list:
    tools = CACHE / LIBCST
    if not tools.exists():
        venv.create(tools, with_pip=True)
        subprocess.run([tools / "bin/pip", "install", "--quiet", LIBCST], check=True)
    return [tools / "bin/python", PROJECT / "benches/rivals/libcst_codemod.py", "."]


def jscodeshift() -> list:
    tools = CACHE / JSCODESHIFT
    if not tools.exists():
        subprocess.run(["npm", "install", "--silent", "--prefix", tools, JSCODESHIFT], check=True)
    transform = PROJECT / "benches/rivals/jscodeshift_transform.js"
    flags = ["--dry", "--verbose=2", "--cpus=2", "--extensions=ts,tsx,js,jsx,mjs,cjs"]
    return [tools / "node_modules/.bin/jscodeshift", *flags, "--transform", transform, "."]


def row(rewrite: Path, folder: Path, name: str, command: list, changed_file: bytes) -> list:
    """The rival runs once, after our runs have warmed the file cache."""
    left, right = RULES[folder.name][1]
    ours = [rewrite, "--lang", folder.name, "-e", f"rule `{left}` -> `{right}`", "."]
    [(quick, _)] = measure((ours, folder))

    start = time.perf_counter()
    theirs = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout
    rival = time.perf_counter() - start

    counts = [len(re.findall(mark, text, re.MULTILINE)) for mark, text in [(changed_file, theirs), (CHANGED_FILE, output(ours, folder))]]
    return [name, f"`{left}`", f"{rival:.1f} s", f"{quick:.3f} s", f"{rival / quick:.1f}", *counts]


def main(corpus: Path) -> None:
    rewrite = program()
    rows = [
        row(rewrite, corpus / "python", "LibCST", libcst(), CHANGED_FILE),
        row(rewrite, corpus / "go", "`gofmt -r`", ["gofmt", "-d", "-r", "len(x) -> size(x)", "."], CHANGED_FILE),
        row(rewrite, corpus / "typescript", "jscodeshift", jscodeshift(), rb"OKK"),
    ]
    table(["Rival", "Job", "Its time", "rewrite", "Times faster", "Files that it changes", "Ours"], rows)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]).resolve())
