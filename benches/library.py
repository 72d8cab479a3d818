#!/usr/bin/env python3
"""Proves std:opt and std:idioms on real crates: library.py [CRATE...]

For each crate: run its tests, apply both strategies with --write, and run them again. Every test that
passed before must pass after, and a second application must change nothing.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from common import CACHE, CRATES, corpus, program, table

STRATEGIES = ["std:opt", "std:idioms"]

# What to run in each crate. Some get less, since their published packages lack what their tests
# need, or the tests take too long.
TEST = ["test", "--no-fail-fast", "--lib", "--tests"]
COMMANDS = {
    "image": ["check"],
    "nalgebra": ["check"],
    "rustls": ["check", "--no-default-features", "--features", "std,tls12,logging"],
    "syn": ["check", "--all-features"],
    "tokio": ["check", "--features", "full"],
    "nom": ["test", "--no-fail-fast", "--lib", "--test", "json"],
    "regex-automata": ["test", "--no-fail-fast", "--lib"],
}


def cargo(crate: str, folder: Path) -> tuple[bool, set[str]]:
    """Whether it builds, and the tests that pass."""
    environment = {**os.environ, "CARGO_TARGET_DIR": str(CACHE / "library-target"), "CARGO_PROFILE_DEV_DEBUG": "0"}
    command = ["cargo", *COMMANDS.get(crate, TEST)]
    log = subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    (CACHE / f"{crate}.log").write_text(log.stdout)
    passed, target = set(), ""
    for line in log.stdout.splitlines():
        if running := re.match(r"\s*Running (?:unittests )?(\S+)", line):
            target = running[1]
        elif result := re.match(r"test (.+) \.\.\. ok$", line):
            passed.add(f"{target} {result[1]}")
    return bool(re.search(r"^\s*Finished ", log.stdout, re.M)), passed


def changes(rewrite: Path, strategy: str, folder: Path) -> int:
    done = subprocess.run([rewrite, "-s", strategy, "--write"], cwd=folder, capture_output=True, text=True, check=True)
    count = re.match(r"\d+", done.stderr.splitlines()[-1])
    return int(count[0]) if count else 0


def main() -> int:
    rewrite, rows, faults = program(), [], 0
    for crate in sys.argv[1:] or CRATES:
        name = f"{crate}-{CRATES[crate]}"
        folder = CACHE / "library" / name
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(corpus() / name, folder, copy_function=shutil.copy)
        built_before, before = cargo(crate, folder)
        counts = [changes(rewrite, strategy, folder) for strategy in STRATEGIES]
        again = sum(changes(rewrite, strategy, folder) for strategy in STRATEGIES)
        built_after, after = cargo(crate, folder) if built_before else (False, set())
        lost = before - after
        faults += len(lost) + again + (not built_after)
        builds = "yes" if built_after else "NO" if built_before else "NOT EVEN BEFORE"
        rows.append([name, *counts, builds, len(before) or "not run", len(lost) if before else "", again])
        print(rows[-1], *sorted(lost)[:5], file=sys.stderr)
    table(["Crate", *(f"`{name}`" for name in STRATEGIES), "Builds", "Tests passing before", "Lost", "Second run"], rows)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
