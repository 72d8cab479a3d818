#!/usr/bin/env python3
"""Proves the bundled migrations on published crates: migrations.py [MIGRATION...]

For each crate: run its tests, migrate it with --write, edit its manifest as the run asks, and run the
tests again. It must change, every test that passed before must pass after, and a second run must
change nothing.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from common import CACHE, program, table

FOLDER = CACHE / "migrations"
WITHOUT_DOC_TESTS = ("--lib", "--tests")
# These tests of rand_regex expect an older version of Unicode.
COUNTING_CHARACTERS = ("--skip=unicode_character_classes", "--skip=unicode_script_classes")


@dataclass(frozen=True)
class Proof:
    migration: str
    crate: str
    version: str
    # The requirement that each dependency has afterwards, or None if it is removed.
    dependencies: dict[str, str | None] = field(default_factory=dict)
    # The rule that decides a feature flag.
    flag: str | None = None
    test_options: tuple[str, ...] = ()
    # What only benchmarks or release checks need, and is slow to build.
    left_out: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.crate}-{self.version}"


PROOFS = [
    Proof("lazy_lock", "colored", "2.1.0", {"lazy_static": None}, test_options=WITHOUT_DOC_TESTS),
    Proof("lazy_lock", "Inflector", "0.11.4", {"lazy_static": None}, test_options=WITHOUT_DOC_TESTS),
    Proof("once_cell", "countme", "3.0.1", {"once_cell": None}, test_options=("--features", "enable")),
    Proof("once_cell", "expect-test", "1.5.0", test_options=WITHOUT_DOC_TESTS),
    Proof("once_cell", "thread_local", "1.1.8", {"once_cell": None}, left_out=("criterion",)),
    Proof("rand_0_9", "names", "0.14.0", {"rand": "0.9"}, left_out=("version-sync",)),
    Proof("rand_0_9", "rand_regex", "0.17.0", {"rand": "0.9", "rand_distr": "0.5", "rand_xorshift": "0.4"},
          test_options=("--lib", "--", *COUNTING_CHARACTERS), left_out=("criterion",)),
    Proof("parking_lot", "mock_instant", "0.5.1", {"parking_lot": "0.12"}),
    Proof("parking_lot", "thread_local", "1.1.8", {"parking_lot": "0.12"}, left_out=("criterion",)),
    Proof("parking_lot", "pubsub", "0.2.3", {"parking_lot": "0.12"}),
    Proof("format_args", "colored", "2.1.0", test_options=WITHOUT_DOC_TESTS),
    Proof("format_args", "semver", "1.0.23"),
    Proof("dead_code", "semver", "1.0.23", flag="rule `cfg!(miri)` -> `false`"),
    Proof("dead_code", "countme", "3.0.1", flag='rule `cfg!(feature = "print_at_exit")` -> `false`',
          test_options=("--features", "enable")),
]  # fmt: skip


@dataclass(frozen=True)
class Tests:
    builds: bool
    passed: list[str]


@dataclass(frozen=True)
class Outcome:
    changes: int
    changes_again: int
    before: Tests
    after: Tests

    @property
    def holds(self) -> bool:
        same_tests = self.after.builds and self.before.passed == self.after.passed
        return same_tests and bool(self.before.passed) and self.changes > 0 and self.changes_again == 0


def published(proof: Proof) -> Path:
    """The crate's source, which cargo fetches the first time."""
    folder = FOLDER / "published" / proof.name
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=FOLDER) as scratch:
            package = Path(scratch)
            wanted = f'{proof.crate} = {{ version = "={proof.version}", default-features = false }}'
            manifest = ["[package]", 'name = "fetch"', "[lib]", 'path = "lib.rs"', "[dependencies]", wanted]
            (package / "Cargo.toml").write_text("\n".join(manifest))
            (package / "lib.rs").touch()
            subprocess.run(["cargo", "vendor", "--versioned-dirs"], cwd=package, check=True, capture_output=True)
            (package / "vendor" / proof.name).rename(folder)
    return folder


def with_dependency(manifest: str, name: str, requirement: str | None) -> str:
    """In a published manifest, each dependency is a table that starts with its version."""
    header = rf"(?m)^(\[(?:dev-)?dependencies\.{name}\]\n)"
    if requirement is None:
        without_table = re.sub(header + r"(?:[^\[\n].*\n)*", "", manifest)
        return re.sub(rf'"{name}",?', "", without_table)
    if re.search(header, manifest):
        return re.sub(header + r"version = .*", rf'\1version = "{requirement}"', manifest)
    return f'{manifest}\n[dependencies.{name}]\nversion = "{requirement}"\n'


def edit_manifest(folder: Path, dependencies: dict[str, str | None]) -> None:
    path = folder / "Cargo.toml"
    # An old `rust-version` would rightly keep a migration out.
    manifest = re.sub(r"(?m)^rust-version = .*\n", "", path.read_text())
    for name, requirement in dependencies.items():
        manifest = with_dependency(manifest, name, requirement)
    path.write_text(manifest)


def fresh_copy(proof: Proof) -> Path:
    folder = FOLDER / proof.migration / proof.name
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(published(proof), folder, copy_function=shutil.copy)

    (folder / "Cargo.lock").unlink(missing_ok=True)
    edit_manifest(folder, dict.fromkeys(proof.left_out))
    for test in folder.glob("tests/*.rs"):
        if any(name.replace("-", "_") in test.read_text() for name in proof.left_out):
            test.unlink()
    return folder


def run_tests(proof: Proof, folder: Path, log: Path) -> Tests:
    environment = {
        **os.environ,
        "CARGO_TARGET_DIR": str(FOLDER / "target"),
        "CARGO_PROFILE_DEV_DEBUG": "0",
        # Some crates deny warnings, and compilers have gained new ones since.
        "RUSTFLAGS": "--cap-lints=warn",
    }
    command = ["nice", "-n", "15", "cargo", "test", "--no-fail-fast", *proof.test_options]
    with log.open("w") as output:
        subprocess.run(command, cwd=folder, env=environment, stdout=output, stderr=output, check=False)

    # A doc test's name has its line, which a migration may move.
    text = log.read_text()
    passed = re.findall(r"(?m)^test (.+) \.\.\. ok$", re.sub(r" \(line \d+\)", "", text))
    return Tests(builds=bool(re.search(r"(?m)^\s*Finished ", text)), passed=sorted(passed))


def migrate(rewrite: Path, proof: Proof, folder: Path) -> int:
    strategy = f"std:{proof.migration}"
    if proof.flag:
        file = folder / "flag.elv"
        file.write_text(f'import "{strategy}"\nlet main = remove_flag ({proof.flag})\n')
        strategy = str(file)

    command = [str(rewrite), "-s", strategy, "--enter", "macro-rules,doctests", "--write"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    print(done.stderr, file=sys.stderr)
    count = re.search(r"(?m)^(\d+) changes? ", done.stderr)
    return int(count[1]) if count else 0


def prove(rewrite: Path, proof: Proof) -> Outcome:
    folder = fresh_copy(proof)
    before = run_tests(proof, folder, folder / "before.log")

    changes = migrate(rewrite, proof, folder)
    edit_manifest(folder, proof.dependencies)
    after = run_tests(proof, folder, folder / "after.log")
    return Outcome(changes, migrate(rewrite, proof, folder), before, after)


def main() -> int:
    wanted = set(sys.argv[1:])
    if unknown := wanted - {proof.migration for proof in PROOFS}:
        sys.exit(f"there is no proof of {', '.join(sorted(unknown))}")

    rewrite = program()
    rows: list[list[object]] = []
    holds = True
    for proof in PROOFS:
        if wanted and proof.migration not in wanted:
            continue
        outcome = prove(rewrite, proof)
        holds &= outcome.holds
        counts = [len(tests.passed) if tests.builds else "DOES NOT BUILD" for tests in (outcome.before, outcome.after)]
        rows.append([f"`std:{proof.migration}`", proof.name, outcome.changes, *counts, outcome.changes_again])
        print(rows[-1], file=sys.stderr)

    table(["Migration", "Crate", "Changes", "Tests passing before", "After", "Second run"], rows)
    return int(not holds)


if __name__ == "__main__":
    sys.exit(main())
