#!/usr/bin/env python3
"""Measures rewrite against ast-grep, and on its own: speed.py [ast-grep|search|names|scale|start-up|checker|skipping]...

It fetches the corpus and ast-grep the first time, and prints Markdown tables. Each time is the wall time
of a whole process, the median of several runs after one to warm up. Rivals run in turn.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import time
import venv
from pathlib import Path

from common import CACHE, PROJECT, corpus, program, table

AST_GREP_VERSION = "0.51.3"
RUNS = 5

TWENTY = [tuple(line.split("\t")) for line in (PROJECT / "benches/rules.tsv").read_text().splitlines()]
UNWRAP = [("$x.unwrap()", '$x.expect("todo")')]
JOBS = {
    "`$x.map($f).unwrap_or($d)`": [("$x.map($f).unwrap_or($d)", "$x.map_or($d, $f)")],
    "`$x.len() == 0`": [("$x.len() == 0", "$x.is_empty()")],
    "`$x * 1`": [("$x * 1", "$x")],
    "the 20 rules of `benches/rules.tsv`": TWENTY,
    "`$x.unwrap()`": UNWRAP,
}

# The imports that make each rule a resolved one.
TWINS = {
    "`mem::replace($p, $v)` -> `mem::take($p)`": "std::mem",
    "`cmp::min($a, $b)` -> `cmp::max($a, $b)`": "std::cmp",
    "name`Rc` -> name`Arc`": "std::{rc::Rc, sync::Arc}",
    "name`HashMap` -> name`BTreeMap`": "std::collections::{BTreeMap, HashMap}",
    "`Vec::new()` -> `Vec::default()`": "std::vec::Vec",
    "`Duration::from_millis($x)` -> `Duration::from_micros($x)`": "std::time::Duration",
}


def ast_grep() -> Path:
    tools = CACHE / f"ast-grep-{AST_GREP_VERSION}"
    if not (tools / "bin/ast-grep").exists():
        venv.create(tools, with_pip=True)
        subprocess.run([tools / "bin/pip", "install", "--quiet", f"ast-grep-cli=={AST_GREP_VERSION}"], check=True)
    return tools / "bin/ast-grep"


def saved(name: str, text: str) -> Path:
    (CACHE / name).write_text(text)
    return CACHE / name


def choice(rules: list[tuple[str, ...]]) -> str:
    return "let main = " + "\n <+ ".join(f"rule `{left}` -> `{right}`" for left, right in rules)


def ast_grep_command(rules: list[tuple[str, ...]]) -> list:
    upper = [[re.sub(r"\$\w+", lambda name: name[0].upper(), side) for side in rule] for rule in rules]
    if len(upper) == 1:
        return [ast_grep(), "run", "--lang", "rust", "--pattern", upper[0][0], "--rewrite", upper[0][1], "--json=stream", "."]
    documents = [{"id": f"r{n}", "language": "rust", "rule": {"pattern": left}, "fix": right} for n, (left, right) in enumerate(upper)]
    return [ast_grep(), "scan", "--rule", saved("rules.yml", "\n---\n".join(map(json.dumps, documents))), "--json=stream", "."]


def run_once(command: list, folder: Path, status: int = 0) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    with open(CACHE / "output", "wb") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(ending) != status:
        raise SystemExit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure(*jobs: tuple[list, Path], runs: int = RUNS) -> list[tuple[float, float]]:
    """For each job, the median time and the highest peak."""
    rounds = [[run_once(*job) for job in jobs] for _ in range(runs + 1)][1:]
    return [(statistics.median(seconds for seconds, _ in job), max(peak for _, peak in job)) for job in zip(*rounds)]


def output(command: list, folder: Path) -> bytes:
    return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout


def against_ast_grep(rewrite: Path) -> None:
    rows = []
    for name, rules in JOBS.items():
        ours, theirs = [rewrite, "-s", saved("job.elv", choice(rules)), "."], ast_grep_command(rules)
        (rival, _), (quick, peak), (full, _) = measure((theirs, corpus()), (ours, corpus()), (ours + ["--no-prefilter"], corpus()), runs=11)
        found = output(theirs, corpus()).count(b"\n")
        rewrites = int(re.search(rb"(\d+) rewrite", output(ours + ["--stat"], corpus()))[1])
        rows.append([name, f"{rival:.2f} s", f"{quick:.3f} s", f"{rival / quick:.1f}", f"{rival / full:.2f}", found, rewrites, f"{peak:.0f} MB"])
    table(["Job", "ast-grep", "rewrite", "Times faster", "With `--no-prefilter`", "Its matches", "Our rewrites", "Our peak"], rows)


def search(rewrite: Path) -> None:
    rows = []
    for left, right in [*JOBS["`$x.len() == 0`"], *UNWRAP]:
        find = [rewrite, "find", left, "."]
        commands = [[rewrite, "-e", choice([(left, right)]), "."], find, [rewrite, "-e", f'match `{left}` ; warn "found"', "."]]
        times = measure(*((command, corpus()) for command in commands), runs=11)
        rows.append([f"`{left}`", *(f"{seconds:.3f} s" for seconds, _ in times), output(find, corpus()).count(b"\n")])
    table(["Pattern", "Rewrite", "`find`", "`warn`", "Matches"], rows)


def names(rewrite: Path) -> None:
    rows = []
    for rule, imports in TWINS.items():
        commands = [[rewrite, "-e", f"{using} rule {rule}", "."] for using in ("", f"using `use {imports};`")]
        (spelled, _), (resolved, _) = measure(*((command, corpus()) for command in commands), runs=41)
        changed = [output(command, corpus()).count(b"\n+++ b/") for command in commands]
        rows.append([f"`` {rule} ``", f"{spelled:.3f} s", f"{resolved:.3f} s", f"{resolved / spelled:.2f}", *changed])
    table(["Rule", "Spelled", "With `using`", "Ratio", "Files changed", "With `using`"], rows)


def scale(rewrite: Path) -> None:
    def compare(name: str, small: tuple[list, Path], large: tuple[list, Path]) -> list:
        (first, first_peak), (second, second_peak) = measure(small, large)
        return [name, f"{first:.3f} s, {first_peak:.0f} MB", f"{second:.3f} s, {second_peak:.0f} MB", f"{second / first:.2f}"]

    def with_rules(count: int, *flags: str) -> tuple[list, Path]:
        more = [(f"$x.legacy_{n}($a)", f"$x.modern_{n}($a)") for n in range(count - len(TWENTY))]
        return [rewrite, "-s", saved(f"rules{count}.elv", choice(TWENTY + more)), *flags, "."], corpus()

    unwrap = [rewrite, "-s", saved("unwrap.elv", choice(UNWRAP)), "."]
    rows = [
        compare("`unwrap`: two threads, one", (unwrap + ["-j2"], corpus()), (unwrap + ["-j1"], corpus())),
        compare("20 rules, 500", with_rules(20), with_rules(500)),
        compare("20 rules, 500, with `--no-prefilter`", with_rules(20, "--no-prefilter"), with_rules(500, "--no-prefilter")),
    ]
    table(["Comparison", "First", "Second", "Ratio"], rows)


def start_up(rewrite: Path) -> None:
    file = "num-bigint-0.4.6/src/biguint/subtraction.rs"
    names = [it for it in bundled(rewrite) if it != "std:guards"]
    commands = [[rewrite, "-e", "id", file], *([rewrite, "-s", name, file] for name in names)]
    times = measure(*((command, corpus()) for command in commands), runs=41)
    table(["Strategy", "Time"], [[f"`{name}`", f"{1000 * seconds:.1f} ms"] for name, (seconds, _) in zip(["id", *names], times)])


def bundled(rewrite: Path) -> list[str]:
    """Those for Rust."""
    return re.findall(r"^std:\w+(?=\s)", output([rewrite, "list"], CACHE).decode(), re.MULTILINE)


def checker(rewrite: Path) -> None:
    strategies = {
        "500 rules in a choice": " || ".join(f"rule `$x.old_{n}($a)` -> `$x.new_{n}($a)`" for n in range(500)),
        "500 rules in a left choice": " <+ ".join(f"rule `$x.old_{n}($a)` -> `$x.new_{n}($a)`" for n in range(500)),
        "40 `try`s in sequence": " ; ".join(f"try (rule x + {n} -> x)" for n in range(40)),
        "30 two-way choices in sequence": " ; ".join(["(rule x -> x + 1 || rule x -> x * 2)"] * 30),
        "60 steps that each double the term": " ; ".join(["rule x -> x + x"] * 60),
    }
    times = [measure(([rewrite, "check", saved("check.elv", f"let s = {text}")], CACHE))[0][0] for text in strategies.values()]
    table(["`rewrite check` of", "Time"], [[name, f"{1000 * seconds:.0f} ms"] for name, seconds in zip(strategies, times)])


def skipping(rewrite: Path) -> None:
    rows = []
    for name in bundled(rewrite):
        if name != "std:guards":
            quick, full = (output([rewrite, "-s", name, *flags, "."], corpus()) for flags in ([], ["--no-prefilter"]))
            rows.append([f"`{name}`", quick.count(b"\n+++ b/"), "yes" if quick == full else "NO"])
    table(["Strategy", "Files changed", "Same diff with `--no-prefilter`"], rows)
    if any(row[-1] == "NO" for row in rows):
        raise SystemExit("skipping changed a diff")


if __name__ == "__main__":
    parts = {"ast-grep": against_ast_grep, "search": search, "names": names, "scale": scale, "start-up": start_up, "checker": checker, "skipping": skipping}
    if not set(sys.argv[1:]) <= parts.keys():
        raise SystemExit(__doc__)
    rewrite = program()
    corpus()
    for part in sys.argv[1:] or parts:
        parts[part](rewrite)
