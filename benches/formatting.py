#!/usr/bin/env python3
"""Counts the rustfmt-clean files that are still clean after each bundled strategy.

Usage: formatting.py [STRATEGY...]. Exits with 1 if --fmt leaves one unformatted, or warns.
"""

import json
import subprocess
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import tomllib
from common import PROJECT, corpus, program, table

# These have no `main` to run.
LIBRARIES = {"guards", "prelude"}


@cache
def edition(file: Path) -> str:
    manifests = (folder / "Cargo.toml" for folder in file.parents)
    manifest = next(path for path in manifests if path.exists())
    return str(tomllib.loads(manifest.read_text())["package"].get("edition", "2015"))


@cache
def is_clean(file: Path, text: bytes) -> bool:
    command = ["rustfmt", "--edition", edition(file)]
    done = subprocess.run(
        command, cwd=file.parent, input=text, capture_output=True, check=False
    )
    return done.returncode == 0 and done.stdout == text.replace(b"\r\n", b"\n")


def rewritten(rewrite: Path, arguments: list[str]) -> tuple[dict[Path, bytes], int]:
    """The new text of each file that changes, and how often the formatter gave trouble."""
    command = [str(rewrite), "--format", "json", *arguments]
    done = subprocess.run(command, cwd=corpus(), capture_output=True, check=False)

    texts = {}
    for report in map(json.loads, done.stdout.splitlines()):
        file = corpus() / report["path"]
        text = bytearray(file.read_bytes())
        for edit in reversed(report["edits"]):
            span = edit["byte_range"]
            text[span["start"] : span["end"]] = edit["replacement"].encode()
        texts[file] = bytes(text)

    troubles = (b"left unformatted", b"cannot format", b"cannot run the formatter")
    return texts, sum(map(done.stderr.count, troubles))


def unformatted(files: Iterable[Path], texts: dict[Path, bytes]) -> list[Path]:
    return [file for file in files if file in texts and not is_clean(file, texts[file])]


def main() -> int:
    rewrite = program()
    bundled = {path.stem for path in (PROJECT / "strategies").glob("*.elv")} - LIBRARIES

    rows: list[list[object]] = []
    faults = 0
    for strategy in sys.argv[1:] or [f"std:{name}" for name in sorted(bundled)]:
        plain, _ = rewritten(rewrite, ["-s", strategy])
        formatted, troubles = rewritten(rewrite, ["-s", strategy, "--fmt"])
        clean = [file for file in plain if is_clean(file, file.read_bytes())]
        spoilt = unformatted(clean, formatted)

        faults += len(spoilt) + troubles
        without = len(unformatted(clean, plain))
        rows.append(
            [f"`{strategy}`", len(plain), len(clean), without, len(spoilt), troubles]
        )
        print(rows[-1], *spoilt, file=sys.stderr)

    header = [
        "Strategy",
        "Files changed",
        "Clean before",
        "Unformatted after",
        "With `--fmt`",
    ]
    table([*header, "Warnings"], rows)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
