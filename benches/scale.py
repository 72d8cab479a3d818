#!/usr/bin/env python3
"""Measures time and memory on large and extreme inputs, in each language: scale.py FOLDER

FOLDER is as for languages.py.
"""

import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, repeat
from pathlib import Path

from common import CACHE, corpus, program, table
from languages import RULES
from speed import UNWRAP, measure, run_once

REFUSED = 2


@dataclass
class Language:
    name: str
    extension: str
    # Around the statements of a function, with NAME for its name.
    function: str
    terminator: str
    first_if: str
    next_if: str
    resolved_rule: str
    header: str = ""

    def file(self, name: str, bodies: Iterable[Iterable[str]]) -> Path:
        """It is written piece by piece, since a child's peak memory is never less than ours."""
        opening, closing = self.function.split("BODY")
        path = CACHE / f"{name}.{self.extension}"
        with path.open("w") as file:
            file.write(self.header)
            for number, body in enumerate(bodies):
                file.writelines(chain([opening.replace("NAME", f"f{number}")], body, [closing]))
        return path

    def statements(self, texts: Iterable[str]) -> Iterable[str]:
        return (f"    {text}{self.terminator}\n" for text in texts)

    def command(self, strategy: str, path: Path | str) -> list:
        return [program(), "--lang", self.name, "-e", strategy, path]


LANGUAGES = [
    Language(
        "rust", "rs", "fn NAME() {\nBODY}\n", ";", "    if a { g(x * 1); }", " else if a { b(); }",
        "using `use std::mem;` rule `mem::replace($p, $v)` -> `mem::take($p)`",
    ),
    Language(
        "python", "py", "def NAME():\nBODY\n", "", "    if a: g(x * 1)\n", "    elif a: b()\n",
        "using `import os.path` rule `os.path.exists($p)` -> `os.path.lexists($p)`",
    ),
    Language(
        "go", "go", "func NAME() {\nBODY}\n", "", "    if a { g(x * 1) }", " else if a { b() }",
        'using `import "strings"` rule `strings.ToLower($s)` -> `strings.ToUpper($s)`', "package p\n",
    ),
    Language(
        "typescript", "ts", "function NAME() {\nBODY}\n", ";", "    if (a) { g(x * 1); }", " else if (a) { b(); }",
        'using `import { Math } from "globalThis"` rule `Math.min($a, $b)` -> `Math.max($a, $b)`',
    ),
]  # fmt: skip


def shown(seconds: float, peak: float) -> str:
    return f"{seconds:.2f} s, {peak:.0f} MB"


def compared(*jobs: tuple[list, Path]) -> str:
    return "; ".join(shown(*it) for it in measure(*jobs, runs=1))


def ten_copies(folder: Path) -> Path:
    copies = CACHE / f"ten-{folder.name}"
    for copy in range(10):
        if not (copies / str(copy)).exists():
            shutil.copytree(folder, copies / str(copy), copy_function=os.link, symlinks=True)
    return copies


def corpus_row(language: Language, folder: Path) -> list:
    left, right = RULES.get(language.name, UNWRAP)[-1]
    commands = [language.command(it, ".") for it in (f"rule `{left}` -> `{right}`", language.resolved_rule)]
    return [language.name, *(compared((it, folder), (it, ten_copies(folder))) for it in commands)]


def one_file_row(language: Language) -> list:
    def on(strategy: str, name: str, bodies: Iterable[Iterable[str]]) -> tuple[list, Path]:
        return language.command(strategy, language.file(name, bodies)), CACHE

    def calls(count: int) -> Iterable[str]:
        return language.statements(f"g({n} * 1)" for n in range(count))

    def guarded(count: int) -> Iterable[str]:
        return language.statements(["lock(a)", "g(1)", "g(2)", "unlock(a)"] * (count // 4))

    times_one = "rule `$x * 1` -> `$x`"
    between = "rule `lock($a); $m...; unlock($a);` -> `$m...`"
    deep = chain([language.first_if], repeat(language.next_if, 1_000_000), ["\n"])
    return [
        language.name,
        compared(on(times_one, "one", [calls(200_000)]), on(times_one, "many", map(calls, repeat(100, 2000)))),
        compared(*(on(between, f"between{count}", [guarded(count)]) for count in (2000, 20_000))),
        shown(*run_once(*on(times_one, "deep", [deep]), status=REFUSED)),
    ]


def main(others: Path) -> None:
    rows = [corpus_row(it, corpus() if it.name == "rust" else others / it.name) for it in LANGUAGES]
    table(["Language", "The common rule: the corpus; ten copies", "A rule with `using`"], rows)
    header = ["200,000 edits: in one function; in 2,000", "`$m...` among 2,000 statements; 20,000", "A million `else if`"]
    table(["Language", *header], [one_file_row(it) for it in LANGUAGES])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]).resolve())
