#!/usr/bin/env python3
"""Moves items of `std` to a shim crate in real crates, and lets the compiler judge: names.py [CRATE]...

For each crate it counts the uses that clippy's `disallowed_methods` and `disallowed_types` find before and
after, checks that rewrite reported each use that is left, and that no import has become unused.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from common import CACHE, CRATES, corpus, program, table

# With the options that compile as much of each as its published files allow.
TRIED = {
    "chrono": ["--features", "serde"],
    "clap_builder": ["--features", "env,string,unicode,wrap_help"],
    "itertools": [],
    "nom": [],
    "num-bigint": [],
    "petgraph": [],
    "rayon": [],
    "regex-automata": [],
    "regex-syntax": [],
    "serde_json": [],
    "tokio": ["--features", "full"],
}

FUNCTIONS = ["cmp::max", "cmp::min", "iter::once", "mem::replace", "mem::swap", "mem::take"]
TYPES = ["cell::Cell", "cell::RefCell", "collections::VecDeque", "ops::RangeInclusive", "time::Duration"]

# An alias is another item to clippy and to rewrite, and the same type to the compiler.
SHIM = """\
#![no_std]
extern crate alloc;
pub fn max<T: Ord>(a: T, b: T) -> T { core::cmp::max(a, b) }
pub fn min<T: Ord>(a: T, b: T) -> T { core::cmp::min(a, b) }
pub fn once<T>(value: T) -> core::iter::Once<T> { core::iter::once(value) }
pub const fn replace<T>(place: &mut T, value: T) -> T { core::mem::replace(place, value) }
pub const fn swap<T>(a: &mut T, b: &mut T) { core::mem::swap(a, b) }
pub fn take<T: Default>(place: &mut T) -> T { core::mem::take(place) }
pub type Cell<T> = core::cell::Cell<T>;
pub type RefCell<T> = core::cell::RefCell<T>;
pub type VecDeque<T> = alloc::collections::VecDeque<T>;
pub type RangeInclusive<T> = core::ops::RangeInclusive<T>;
pub type Duration = core::time::Duration;
"""


@dataclass(frozen=True, order=True)
class Line:
    file: str
    number: int


@dataclass
class Verdict:
    errors: list[str]
    # By line and column, so that a macro's body counts once.
    uses: set[tuple[Line, int]]
    unused_imports: list[str]


def strategy() -> str:
    lines = []
    rules = []
    for path in FUNCTIONS + TYPES:
        name = path.split("::")[-1]
        lines.append(f"using `use std::{path} as old_{name}; use shim::{name};`")
        rules.append(f"rule name`old_{name}` -> name`{name}`")
    return "\n".join(lines) + "\nlet main = " + "\n    <+ ".join(rules) + "\n"


def make_shim(folder: Path) -> None:
    (folder / "src").mkdir(parents=True, exist_ok=True)
    manifest = '[package]\nname = "shim"\nversion = "0.0.0"\nedition = "2021"\n'
    (folder / "Cargo.toml").write_text(manifest)
    (folder / "src/lib.rs").write_text(SHIM)


def prepare(name: str, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(corpus() / f"{name}-{CRATES[name]}", folder)
    with (folder / "Cargo.toml").open("a") as manifest:
        manifest.write('\n[dependencies.shim]\npath = "../shim"\n')

    def listed(paths: list[str]) -> str:
        full = [f"{library}::{path}" for path in paths for library in ("std", "core", "alloc")]
        return "[" + ", ".join(f'{{ path = "{path}", allow-invalid = true }}' for path in full) + "]"

    (folder / ".clippy.toml").unlink(missing_ok=True)
    settings = f"disallowed-methods = {listed(FUNCTIONS)}\ndisallowed-types = {listed(TYPES)}\n"
    (folder / "clippy.toml").write_text(settings)


def judge(folder: Path, options: list[str]) -> Verdict:
    forced = ["clippy::disallowed_methods", "clippy::disallowed_types"]
    lints = ["-Aclippy::all", "--cap-lints=warn", *(f"--force-warn={lint}" for lint in forced)]
    command = ["cargo", "clippy", "--quiet", "--no-deps", "--message-format=json", *options, "--", *lints]
    environment = os.environ | {"CARGO_TARGET_DIR": str(CACHE / "names/target")}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)

    verdict = Verdict([], set(), [])
    for line in done.stdout.splitlines():
        message = json.loads(line).get("message") or {}
        code = (message.get("code") or {}).get("code")
        spans = [span for span in message.get("spans", []) if span["is_primary"]]
        if code in forced and not Path(spans[0]["file_name"]).is_absolute():
            verdict.uses.add((Line(spans[0]["file_name"], spans[0]["line_start"]), spans[0]["column_start"]))
        elif code == "unused_imports":
            verdict.unused_imports.append(f"{spans[0]['file_name']}: {message['message']}")
        elif message.get("level") == "error":
            verdict.errors.append(message["rendered"])
    if done.returncode and not verdict.errors:
        verdict.errors.append(done.stderr)
    return verdict


def rewrite(folder: Path, *options: str) -> str:
    command = [str(program()), "-s", "../shim.elv", "--enter", "macro-rules", *options, "."]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stderr


def reported_lines(folder: Path) -> set[Line]:
    """A second run warns of the same places, and at the lines that they have now."""
    places = re.findall(r"(?:-->|:::) (\S+?):(\d+):\d+", rewrite(folder))
    return {Line(file, int(number)) for file, number in places}


def try_crate(name: str) -> list[object]:
    folder = CACHE / "names" / name
    prepare(name, folder)
    before = judge(folder, TRIED[name])
    if before.errors:
        sys.exit(f"{name} does not build as it is:\n{before.errors[0]}")

    rewrite(folder, "--write")
    after = judge(folder, TRIED[name])
    reported = reported_lines(folder)
    silent = sorted(line for line, _ in after.uses if line not in reported)
    unused = sorted(set(after.unused_imports) - set(before.unused_imports))

    for problem in [*after.errors, *unused, *(f"not reported: {line.file}:{line.number}" for line in silent)]:
        print(f"{name}: {problem}", file=sys.stderr)
    builds = "no" if after.errors else "yes"
    return [name, builds, len(before.uses), len(after.uses), len(silent), len(unused)]


def main(names: list[str]) -> None:
    make_shim(CACHE / "names/shim")
    (CACHE / "names/shim.elv").write_text(strategy())
    header = ["Crate", "Builds", "Uses before", "Left", "Left in silence", "New unused imports"]
    table(header, [try_crate(name) for name in names or TRIED])


if __name__ == "__main__":
    main(sys.argv[1:])
