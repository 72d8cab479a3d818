#!/usr/bin/env python3
"""Proves the bundled strategies of each language but Rust on published packages: modernize.py [PACKAGE...]

For each package: raise the release that its manifest asks for, as one who drops old releases would, run its tests,
apply the strategy with --write, and run the tests again. Every test that passed before must pass after, and a second
application must change nothing. It needs pip, npm and `go`, and takes Go's packages from Debian with `apt-get download`.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from common import CACHE, program, table

FOLDER = CACHE / "modernize"


def run(command: list[str | Path], folder: Path, check: bool = True, **variables: str) -> str:
    environment = {**os.environ, **variables}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=check)
    return done.stdout + done.stderr


@dataclass
class PythonPackage:
    version: str
    tests: str
    language = "python"

    def fetch(self, name: str, copy: Path) -> None:
        if not (FOLDER / "venv").exists():
            run([sys.executable, "-m", "venv", "venv"], FOLDER)
            run([FOLDER / "venv/bin/pip", "install", "pytest<8", "markupsafe", "trio", "six", "freezegun", "hypothesis"], FOLDER)

        archives = FOLDER / f"{name}-archive"
        if not archives.exists():
            download = ["download", "--no-deps", "--no-binary", name, "-d", archives, f"{name}=={self.version}"]
            run([FOLDER / "venv/bin/pip", *download], FOLDER)
        with tarfile.open(next(archives.iterdir())) as archive:
            archive.extractall(copy.parent, filter="data")
            (copy.parent / archive.getnames()[0].split("/")[0]).rename(copy)

        # This is the first manifest that is read.
        manifest = copy / "pyproject.toml"
        old = re.sub(r"(?m)^requires-python.*", "", manifest.read_text()) if manifest.exists() else ""
        manifest.write_text(f'{old}\n[tool.proof]\nrequires-python = ">=3.{sys.version_info.minor}"\n')

    def passing(self, copy: Path) -> set[str]:
        report = FOLDER / "report.xml"
        pytest = [FOLDER / "venv/bin/pytest", "-q", "-W", "ignore", f"--junitxml={report}", self.tests]
        run(pytest, copy, check=False, PYTHONPATH=f"{copy}:{copy}/src", PYTHONDONTWRITEBYTECODE="1")
        cases = ElementTree.parse(report).iter("testcase")
        return {f"{case.get('classname')} {case.get('name')}" for case in cases if len(case) == 0}


@dataclass
class GoPackage:
    debian: str
    module: str
    language = "go"

    def fetch(self, name: str, copy: Path) -> None:
        unpacked = FOLDER / f"{name}-archive"
        if not unpacked.exists():
            run(["apt-get", "download", self.debian], FOLDER)
            run(["dpkg", "-x", next(FOLDER.glob(f"{self.debian}_*.deb")), unpacked], FOLDER)
        shutil.copytree(unpacked / "usr/share/gocode/src" / self.module, copy)
        (copy / "go.mod").write_text(f"module {self.module}\n\ngo 1.22\n")

    def passing(self, copy: Path) -> set[str]:
        lines = run(["go", "test", "-json", "-vet=off", "./..."], copy, check=False).splitlines()
        events = [json.loads(line) for line in lines if line.startswith("{")]
        return {f"{it['Package']} {it['Test']}" for it in events if it["Action"] == "pass" and "Test" in it}


@dataclass
class NodePackage:
    """Its tests are run by tape."""

    version: str
    language = "typescript"

    def fetch(self, name: str, copy: Path) -> None:
        if not (FOLDER / "node_modules").exists():
            run(["npm", "install", "--silent", "--prefix", ".", *NODE_TOOLS], FOLDER)
        archive = run(["npm", "pack", "--silent", f"{name}@{self.version}"], FOLDER).split()[-1]
        with tarfile.open(FOLDER / archive) as unpacked:
            unpacked.extractall(FOLDER, filter="data")
        (FOLDER / "package").rename(copy)
        (copy / "tsconfig.json").write_text('{"compilerOptions": {"target": "es2022"}}')

    def passing(self, copy: Path) -> set[str]:
        said = run([FOLDER / "node_modules/.bin/tape", "test/*.js"], copy, check=False)
        return set(re.findall(r"(?m)^ok \d+", said))


@dataclass
class TypedPackage(NodePackage):
    """A file passes if `tsc` finds no error in it."""

    folder: str
    strategy: str = "modernize"

    def passing(self, copy: Path) -> set[str]:
        files = (copy / self.folder).rglob("*.[jt]s*")
        names = [str(it.relative_to(copy)) for it in files if it.suffix != ".json" and "test" not in str(it.relative_to(copy)).lower()]
        options = ["--noEmit", "--skipLibCheck", "--checkJs", "--allowJs", "--jsx", "react-jsx", "--target", "es2022"]
        # JavaScript cannot say that a value is not null.
        options += ["--strict"] if any(".ts" in name for name in names) else []
        options += ["--module", "preserve", "--types", "node"]
        said = run([FOLDER / "node_modules/.bin/tsc", *options, *names], copy, check=False)
        errors = re.findall(r"(?m)^([^ (]+)\(\d+,\d+\): error (\w+)", said)
        # A bundler would provide the pictures and styles that cannot be found.
        return set(names) - {name for name, code in errors if code != "TS2307"}


NODE_TOOLS = ["tape@5", "typescript@5", "@types/node@20", "@types/react@18", "@types/react-dom@18", "web-vitals@2"]
NODE_TOOLS += ["iconv-lite@0.5", "safer-buffer", "side-channel", "for-each", "has-symbols", "object-inspect"]

PACKAGES = {
    "jinja2": PythonPackage("3.1.4", "tests"),
    "python-dateutil": PythonPackage("2.9.0.post0", "tests"),
    "pyasn1": PythonPackage("0.4.8", "tests"),
    "pflag": GoPackage("golang-github-spf13-pflag-dev", "github.com/spf13/pflag"),
    "toml": GoPackage("golang-github-burntsushi-toml-dev", "github.com/BurntSushi/toml"),
    "websocket": GoPackage("golang-github-gorilla-websocket-dev", "github.com/gorilla/websocket"),
    "qs": NodePackage("6.10.1"),
    "minimist": NodePackage("1.2.5"),
    "rxjs": TypedPackage("7.8.2", "src/internal"),
    "cra-template": TypedPackage("1.1.3", "template/src", "react_root"),
    "cra-template-typescript": TypedPackage("1.1.3", "template/src", "react_root"),
}


def changes(rewrite: Path, strategy: str, copy: Path) -> int:
    said = run([rewrite, "-s", strategy, "--write", "--glob", "!dist/**"], copy)
    count = re.search(r"^(\d+) changes? in ", said, re.MULTILINE)
    return int(count[1]) if count else 0


def prove(rewrite: Path, name: str) -> tuple[list[object], bool]:
    """The package's row of the table, and whether all is well."""
    package, copy = PACKAGES[name], FOLDER / name
    shutil.rmtree(copy, ignore_errors=True)
    package.fetch(name, copy)

    before = package.passing(copy)
    strategy = f"std:{package.language}/{getattr(package, 'strategy', 'modernize')}"
    made, again = changes(rewrite, strategy, copy), changes(rewrite, strategy, copy)
    lost = sorted(before - package.passing(copy))
    print(name, *lost[:5], file=sys.stderr)
    return [name, f"`{strategy}`", made, len(before), len(lost), again], bool(before and made and not lost and not again)


def main() -> int:
    FOLDER.mkdir(parents=True, exist_ok=True)
    rewrite = program()
    rows, verdicts = zip(*(prove(rewrite, name) for name in sys.argv[1:] or PACKAGES))
    table(["Package", "Strategy", "Changes", "Tests passing before", "Lost", "Second run"], list(rows))
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
