#!/usr/bin/env python3
"""Proves the bundled clean-ups on published crates: library.py [--baseline] [CRATE...]

For each crate: run its tests, apply the strategies with --write, and run the tests again. Every test
that passed before must pass after, and a second application must change nothing. What passed before is
remembered, and --baseline finds only that.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from common import CACHE, CRATES, corpus, program, table

STRATEGIES = ["std:modernize", "std:cleanup", "std:opt", "std:idioms", "std:asserts"]

# Crates of the 2015 edition, where `std:modernize` has most to do and most to break.
OLD_CRATES = {
    "semver": "0.9.0",
    "json": "0.11.15",
    "rustc-serialize": "0.3.25",
    "getopts": "0.2.18",
    "toml": "0.2.1",
}

# What to run in each crate. Some get less, since their published packages lack what their tests
# need.
TEST = ["test", "--no-fail-fast", "--lib", "--tests"]
UNIT_TEST = ["test", "--no-fail-fast", "--lib"]
COMMANDS = {
    "image": [*UNIT_TEST, "--no-default-features", "--features", "bmp,dds,ff,gif,hdr,ico,jpeg,png,pnm,tga,tiff,webp"],
    "nalgebra": [*TEST, "--features", "debug,compare,rand,macros", "--", "--skip", "trybuild"],
    "rustls": [*UNIT_TEST, "--no-default-features", "--features", "std,tls12,logging,ring"],
    "syn": [*TEST, "--all-features"],
    "tokio": [*TEST, "--features", "full,test-util", "--config", 'patch.crates-io.tokio.path="."'],
    "nom": [*UNIT_TEST, "--test", "json"],
    "regex-automata": UNIT_TEST,
    "semver": UNIT_TEST,
    "rustc-serialize": ["check"],
    "toml": ["check"],
}

# These download the compiler's source.
ONLINE_TESTS_OF_SYN = ["test_precedence", "test_round_trip", "test_unparenthesize"]


@dataclass
class Outcome:
    builds: bool
    passed: list[str]


def source(crate: str) -> Path:
    """The crate as published. Cargo fetches an old one the first time."""
    if crate in CRATES:
        return corpus() / f"{crate}-{CRATES[crate]}"

    folder = CACHE / "old" / f"{crate}-{OLD_CRATES[crate]}"
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            package = Path(scratch)
            manifest = ["[package]", 'name = "fetch"', "[lib]", 'path = "lib.rs"', "[dependencies]"]
            (package / "Cargo.toml").write_text("\n".join([*manifest, f'{crate} = "={OLD_CRATES[crate]}"']))
            (package / "lib.rs").touch()
            subprocess.run(["cargo", "vendor", "--versioned-dirs"], cwd=package, check=True, capture_output=True)
            (package / "vendor" / folder.name).rename(folder)
    return folder


def remove(pattern: str, file: Path) -> None:
    file.write_text(re.sub(pattern, "", file.read_text()))


def remove_tables(header: str, folder: Path) -> None:
    remove(rf"(?m)^\[{header}\n(?:[^\[\n].*\n|\n)*", folder / "Cargo.toml")


def prepare_semver(folder: Path) -> None:
    """One of its dev-dependencies is yanked."""
    remove_tables("dev-dependencies.*", folder)


def prepare_tokio(folder: Path) -> None:
    """Its test helpers depend on it, and must get this copy and not the one that is locked."""
    remove(r'\[\[package]]\nname = "tokio"\nversion = .*\nsource = (?:.+\n)+\n', folder / "Cargo.lock")


def prepare_syn(folder: Path) -> None:
    """The published syn-test-suite, which has no tests, fails to build on purpose."""
    remove_tables(".*dev-dependencies.(?:syn-test-suite|reqwest)]", folder)
    remove('"syn-test-suite/all-features"', folder / "Cargo.toml")
    for test in ONLINE_TESTS_OF_SYN:
        (folder / f"tests/{test}.rs").write_text("")

    # These need a nightly compiler's own crates.
    remove(r"pub mod (?:eq|parse);", folder / "tests/common/mod.rs")
    remove(r"#!\[feature\(rustc_private\)]", folder / "tests/test_expr.rs")


def prepare_rustls(folder: Path) -> None:
    """Its package leaves out its test data. With empty files, the tests that need none can run."""
    manifest = folder / "Cargo.toml"
    manifest.write_text(manifest.read_text().replace('"pem",\n    "aws_lc_rs",', '"pem",\n    "ring",'))
    for file in (folder / "src").rglob("*.rs"):
        for name in re.findall(r'include_(?:bytes|str)!\(\s*"([^"]+)"', file.read_text()):
            data = (file.parent / name).resolve()
            if data.is_relative_to(folder.parent.resolve()):
                data.parent.mkdir(parents=True, exist_ok=True)
                data.touch()


PREPARATIONS = {"rustls": prepare_rustls, "semver": prepare_semver, "syn": prepare_syn, "tokio": prepare_tokio}


def fresh_copy(crate: str) -> Path:
    folder = CACHE / "library" / source(crate).name
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(source(crate), folder, copy_function=shutil.copy)
    if crate in PREPARATIONS:
        PREPARATIONS[crate](folder)
    return folder


def cargo(crate: str, folder: Path) -> Outcome:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(CACHE / "library-target"), "CARGO_PROFILE_DEV_DEBUG": "0"}
    if crate in OLD_CRATES:
        # They deny warnings, and the compiler has more of those than it had then.
        environment["RUSTFLAGS"] = "--cap-lints=warn"
    command = ["cargo", *COMMANDS.get(crate, TEST)]
    log = subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    (CACHE / f"{crate}.log").write_text(log.stdout)

    passed, target = [], ""
    for line in log.stdout.splitlines():
        if running := re.match(r"\s*Running (?:unittests )?(\S+)", line):
            target = running[1]
        elif result := re.match(r"test (.+) \.\.\. ok$", line):
            passed.append(f"{target} {result[1]}")
    return Outcome(bool(re.search(r"^\s*Finished ", log.stdout, re.MULTILINE)), passed)


def baseline(crate: str) -> Outcome:
    """How the published crate fares. It is found again when its command or the compiler changes."""
    compiler = subprocess.run(["rustc", "--version"], capture_output=True, text=True, check=True).stdout
    key = [source(crate).name, compiler, *COMMANDS.get(crate, TEST)]
    record = CACHE / f"{crate}.json"
    if record.exists() and (known := json.loads(record.read_text()))["key"] == key:
        return Outcome(**known["outcome"])

    outcome = cargo(crate, fresh_copy(crate))
    if outcome.builds:
        record.write_text(json.dumps({"key": key, "outcome": asdict(outcome)}))
    return outcome


def changes(rewrite: Path, strategy: str, folder: Path) -> int:
    done = subprocess.run([rewrite, "-s", strategy, "--write"], cwd=folder, capture_output=True, text=True, check=True)
    count = re.search(r"^(\d+) changes? ", done.stderr, re.MULTILINE)
    return int(count[1]) if count else 0


def prove(rewrite: Path, crate: str) -> tuple[list[object], bool]:
    """The crate's row of the table, and whether all is well."""
    before, folder = baseline(crate), fresh_copy(crate)
    counts = [changes(rewrite, strategy, folder) for strategy in STRATEGIES]
    again = sum(changes(rewrite, strategy, folder) for strategy in STRATEGIES)
    after = cargo(crate, folder) if before.builds else before

    lost = sorted(set(before.passed) - set(after.passed))
    builds = "yes" if after.builds else "NO" if before.builds else "NOT EVEN BEFORE"
    row = [folder.name, *counts, builds, len(before.passed) or "not run", len(lost) if before.passed else "", again]
    print(row, *lost[:5], file=sys.stderr)
    return row, after.builds and not lost and not again


def main() -> int:
    crates = [name for name in sys.argv[1:] if name != "--baseline"] or [*CRATES, *OLD_CRATES]
    if "--baseline" in sys.argv:
        for crate in crates:
            outcome = baseline(crate)
            print(crate, "builds" if outcome.builds else "does not build", len(outcome.passed), flush=True)
        return 0

    rewrite = program()
    rows, verdicts = zip(*(prove(rewrite, crate) for crate in crates))
    names = [f"`{name.removeprefix('std:')}`" for name in STRATEGIES]
    table(["Crate", *names, "Builds", "Tests passing before", "Lost", "Second run"], list(rows))
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
