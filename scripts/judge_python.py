#!/usr/bin/env python3
"""Judges rewrite's Python against this interpreter's own parser, on any folder: judge_python.py PROGRAM FOLDER

For each rule it rewrites a copy of the folder, applies the same rule to `ast`'s trees, and compares. Each result
must also compile. It exits with 1 if a file has a fault.
"""

from __future__ import annotations

import ast
import gc
import io
import re
import subprocess
import sys
import tempfile
import threading
import tokenize
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

# Where a diagnostic points.
PLACE = re.compile(r"^ *--> (.*):(\d+):\d+$", re.MULTILINE)

UNFINISHED = "the judge did not finish"


@dataclass
class Rule:
    text: str
    # The function that it matches a call of, with how many arguments. Without one, it matches `+`.
    callee: str | None
    arity: int
    result: Callable[..., ast.expr]

    def apply(self, node: object) -> ast.expr | None:
        if self.callee is None:
            is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add)
            return self.result(node.left, node.right) if is_sum else None
        if not isinstance(node, ast.Call) or getattr(node.func, "id", None) != self.callee or node.keywords:
            return None
        is_plain = not any(isinstance(argument, ast.Starred) for argument in node.args)
        return self.result(*node.args) if is_plain and len(node.args) == self.arity else None


def attribute(value: ast.expr, name: str) -> ast.expr:
    return ast.Attribute(value, name, ast.Load())


# All but the last move code to another level of precedence. With the last, a generated file can put any expression
# in any position.
RULES = [
    Rule("`len($x)` -> `$x.size`", "len", 1, lambda x: attribute(x, "size")),
    Rule("`isinstance($a, $b)` -> `$a in $b`", "isinstance", 2, lambda a, b: ast.Compare(a, [ast.In()], [b])),
    Rule("`$a + $b` -> `$a.add($b)`", None, 2, lambda a, b: ast.Call(attribute(a, "add"), [b], [])),
    Rule("`getattr($o, $n, $d)` -> `$o if $n else $d`", "getattr", 3, lambda o, n, d: ast.IfExp(n, o, d)),
    Rule("`tuple($x)` -> `-$x`", "tuple", 1, lambda x: ast.UnaryOp(ast.USub(), x)),
    Rule("`unwrapped($x)` -> `$x`", "unwrapped", 1, lambda x: x),
]


@dataclass
class Source:
    path: Path
    text: bytes
    tree: ast.AST
    # For each rule, the lines of its matches.
    matches: list[list[range]]


@dataclass
class Verdict:
    made: int = 0
    left: list[range] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def add(self, other: Verdict) -> None:
        self.made += other.made
        self.left += other.left
        self.faults += other.faults


def parse(text: bytes) -> ast.AST:
    tree = ast.parse(text)
    compile(tree, "<judged>", "exec", dont_inherit=True)
    return tree


def lines_of(node: ast.AST) -> range:
    return range(node.lineno, node.end_lineno + 1)


def comments(text: bytes) -> list[str]:
    tokens = tokenize.tokenize(io.BytesIO(text).readline)
    return sorted(token.string.strip() for token in tokens if token.type == tokenize.COMMENT)


def read_folder(folder: Path) -> tuple[list[Source], int]:
    """The files that compile, and the number of the others."""
    sources, invalid = [], 0
    for path in sorted(folder.rglob("*.py")):
        try:
            text = path.read_bytes()
            tree = parse(text)
        except (SyntaxError, ValueError, OSError) as error:
            print(f"{path}: {error}", file=sys.stderr)
            invalid += 1
            continue
        candidates = [node for node in ast.walk(tree) if isinstance(node, (ast.Call, ast.BinOp))]
        matches = [[lines_of(node) for node in candidates if rule.apply(node)] for rule in RULES]
        sources.append(Source(path, text, tree, matches))
    return sources, invalid


def two_operands(chain: ast.BoolOp) -> list[ast.expr]:
    """`a and b and c` is `(a and b) and c`, though `ast` tells them apart."""
    *before, last = chain.values
    return [before[0] if len(before) == 1 else ast.BoolOp(chain.op, before), last]


def agree(rule: Rule, old: object, new: object, verdict: Verdict) -> bool:
    """Whether `new` is `old` with some of its matches rewritten."""
    rewritten = rule.apply(old)
    if rewritten is not None:
        attempt = Verdict(made=1)
        if agree(rule, rewritten, new, attempt):
            verdict.add(attempt)
            return True
        verdict.left.append(lines_of(old))

    if type(old) is not type(new):
        return False
    if isinstance(old, ast.BoolOp):
        return type(old.op) is type(new.op) and agree(rule, two_operands(old), two_operands(new), verdict)
    if isinstance(old, list):
        return len(old) == len(new) and all(agree(rule, *pair, verdict) for pair in zip(old, new))
    if isinstance(old, ast.AST):
        return all(agree(rule, getattr(old, name, None), getattr(new, name, None), verdict) for name in old._fields)
    return old == new


def judge_file(rule: Rule, old: Source, text: bytes, warned: list[int]) -> Verdict:
    """`warned` has the lines of the old file that there is a warning about."""
    verdict = Verdict()

    def fault(line: int, what: str) -> Verdict:
        verdict.faults.append(f"{old.path}:{line}: {what}, with {rule.text}")
        return verdict

    if text == old.text:
        verdict.left += old.matches[RULES.index(rule)]
    else:
        try:
            tree = parse(text)
        except SyntaxError as error:
            return fault(error.lineno or 1, f"a syntax error on this line of the result ({error.msg})")
        for before, after in zip(old.tree.body, tree.body):
            if not agree(rule, before, after, verdict):
                return fault(before.lineno, "a wrong tree")
        if len(old.tree.body) != len(tree.body):
            return fault(1, "a wrong tree")
        if comments(old.text) != comments(text):
            fault(1, "a lost or changed comment")

    for lines in verdict.left:
        if not any(line in lines for line in warned):
            fault(lines.start, "a match that is neither rewritten nor reported")
    return verdict


def judge_rule(program: str, rule: Rule, sources: list[Source]) -> tuple[Verdict, int]:
    """The sum of the verdicts, and the number of files that changed."""
    total, changed = Verdict(), 0
    with tempfile.TemporaryDirectory() as scratch:
        copies = [Path(scratch, f"{index}.py") for index in range(len(sources))]
        for copy, source in zip(copies, sources):
            copy.write_bytes(source.text)

        command = [program, "--lang", "python", "--write", "-e", f"rule {rule.text}", "."]
        done = subprocess.run(command, cwd=scratch, capture_output=True, encoding="utf-8", errors="replace", check=False)
        if done.returncode != 0:
            total.faults.append(f"the run of {rule.text} failed: {done.stderr}")
        warned = defaultdict(list)
        for name, line in PLACE.findall(done.stderr):
            warned[Path(name).name].append(int(line))

        for copy, source in zip(copies, sources):
            text = copy.read_bytes()
            changed += text != source.text
            total.add(judge_file(rule, source, text, warned[copy.name]))
    return total, changed


def judge(program: str, folder: Path, faults: list[str]) -> None:
    sources, invalid = read_folder(folder)
    print(f"{len(sources)} files, without {invalid} that do not compile\n")
    print("| Rule | Files changed | Made | Reported | Faults |\n|---|---|---|---|---|")
    for rule in RULES:
        total, changed = judge_rule(program, rule, sources)
        print(f"| {rule.text} | {changed} | {total.made} | {len(total.left)} | {len(total.faults)} |", flush=True)
        faults += total.faults
    faults.remove(UNFINISHED)


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit("usage: judge_python.py PROGRAM FOLDER")
    warnings.simplefilter("ignore")
    gc.disable()

    # A long sum is a deep tree.
    sys.setrecursionlimit(100_000)
    threading.stack_size(512 << 20)
    faults = [UNFINISHED]
    thread = threading.Thread(target=judge, args=(str(Path(sys.argv[1]).resolve()), Path(sys.argv[2]), faults))
    thread.start()
    thread.join()

    for fault in faults:
        print(fault)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
