#!/usr/bin/env python3
"""Measures rewrite against ast-grep in each language but Rust: languages.py FOLDER

FOLDER has the folders `python`, `go` and `typescript`, with the corpus that docs/architecture.md lists.
"""

import json
import re
import sys
from pathlib import Path

from common import program, table
from speed import ast_grep, measure, output, saved

# A rare rule and a common one.
RULES = {
    "python": [("$d.keys() & $e.keys()", "$d.keys() & $e"), ("isinstance($a, $b)", "is_a($a, $b)")],
    "go": [("strings.Replace($s, $a, $b, 1)", "replaceFirst($s, $a, $b)"), ("len($x)", "size($x)")],
    "typescript": [("$a.indexOf($b) === -1", "!$a.includes($b)"), ("$a.push($b)", "$a.append($b)")],
}


def ast_grep_command(language: str, left: str, right: str) -> list:
    pattern, fix = (re.sub(r"\$\w+", lambda name: name[0].upper(), side) for side in (left, right))
    if language == "go":
        # On its own, a call would be read as a conversion.
        pattern = {"context": f"func f() {{ {pattern} }}", "selector": "call_expression"}

    dialects = ["typescript", "tsx", "javascript"] if language == "typescript" else [language]
    documents = [{"id": it, "language": it, "rule": {"pattern": pattern}, "fix": fix} for it in dialects]
    rules = saved("rules.yml", "\n---\n".join(map(json.dumps, documents)))
    return [ast_grep(), "scan", "--rule", rules, "--json=stream", "."]


def row(rewrite: Path, folder: Path, left: str, right: str) -> list:
    ours = [rewrite, "--lang", folder.name, "-e", f"rule `{left}` -> `{right}`", "."]
    theirs = ast_grep_command(folder.name, left, right)
    (rival, _), (quick, _) = measure((theirs, folder), (ours, folder))

    found = output(theirs, folder).count(b"\n")
    rewrites = int(re.search(rb"(\d+) rewrite", output([*ours, "--stat"], folder))[1])
    is_same = output(ours, folder) == output([*ours, "--no-prefilter"], folder)
    times = [f"{rival:.2f} s", f"{quick:.3f} s", f"{rival / quick:.1f}"]
    return [folder.name, f"`{left}`", *times, found, rewrites, "yes" if is_same else "NO"]


def main(corpus: Path) -> int:
    rewrite = program()
    rows = [row(rewrite, corpus / language, *rule) for language, rules in RULES.items() for rule in rules]
    header = ["Language", "Job", "ast-grep", "rewrite", "Times faster", "Its matches", "Our rewrites"]
    table([*header, "Same diff with `--no-prefilter`"], rows)
    return int(any(it[-1] == "NO" for it in rows))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    sys.exit(main(Path(sys.argv[1]).resolve()))
