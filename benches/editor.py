"""How long `rewrite lsp` takes to answer on files of 5,000 lines. The aim is 50 ms."""

import json
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from common import PROJECT, corpus, program, table

LINES = 5000
KEYSTROKES = 30
OPENINGS = 9
Json = dict[str, Any]

STRATEGIES = {
    "lint.elv": 'let main = match `$_.unwrap()` ; warn "this can panic"',
    "fix.elv": 'let main = rule `$x.unwrap()` -> `$x.expect("checked")`',
    "imports.elv": "using `use std::convert::identity;`\nlet main = rule `$x.unwrap()` -> `identity($x)`",
}
PROJECTS = [
    ["std:idioms"],
    ["lint.elv"],
    ["fix.elv"],
    ["imports.elv"],
    ["std:idioms", "std:modernize", "std:cleanup", "lint.elv"],
]


class Editor:
    """Has one file open."""

    def __init__(self, rewrite: Path, file: Path) -> None:
        self.server = subprocess.Popen([rewrite, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": file.as_uri()}
        self.text = file.read_text()
        self.version = self.last_id = 0
        self.diagnostics: list[Json] = []
        self.request("initialize", {"capabilities": {}})

    def send(self, message: Json) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait_for(self, is_awaited: Callable[[Json], bool]) -> Json:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            message = json.loads(self.server.stdout.read(length + 2))
            if is_awaited(message):
                return message

    def request(self, method: str, params: Json) -> Any:
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        return self.wait_for(lambda it: it.get("id") == self.last_id)["result"]

    def press_key(self) -> None:
        """Opens the file, or adds a space to its first line."""
        self.version += 1
        self.text = self.text.replace("\n", " \n", 1)
        document = {**self.document, "version": self.version}
        if self.version == 1:
            method, params = "didOpen", {"textDocument": {**document, "languageId": "", "text": self.text}}
        else:
            method, params = "didChange", {"textDocument": document, "contentChanges": [{"text": self.text}]}
        self.send({"method": f"textDocument/{method}", "params": params})

    def type(self) -> None:
        self.press_key()
        published = self.wait_for(lambda it: it.get("params", {}).get("version") == self.version)
        self.diagnostics = published["params"]["diagnostics"]

    def ask(self, method: str, **params: Any) -> Any:
        return self.request(f"textDocument/{method}", {"textDocument": self.document, **params})

    def close(self) -> None:
        self.request("shutdown", {})
        self.send({"method": "exit"})
        self.server.communicate()


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def summary(times: list[float]) -> str:
    return f"{statistics.median(times):.0f} ({max(times):.0f})"


def after_keystrokes(editor: Editor, question: Callable[[], object]) -> str:
    """An empty answer is no answer, so it has no time."""
    if not question():
        return "-"
    times = []
    for _ in range(KEYSTROKES):
        editor.type()
        times.append(milliseconds(question))
    return summary(times)


def with_keystrokes(editor: Editor, question: Callable[[], object]) -> str:
    """The question follows each keystroke at once, and the keystrokes come at a typist's pace."""
    times = []
    for _ in range(KEYSTROKES):
        time.sleep(0.1)
        editor.press_key()
        times.append(milliseconds(question))
    return summary(times)


def opening(rewrite: Path, file: Path) -> float:
    editor = Editor(rewrite, file)
    waited = milliseconds(editor.type)
    editor.close()
    return waited


def typing(rewrite: Path, file: Path, editor: Editor) -> list[object]:
    openings = summary([opening(rewrite, file) for _ in range(OPENINGS)])
    editor.type()
    return [openings, summary([milliseconds(editor.type) for _ in range(KEYSTROKES)])]


def source_row(rewrite: Path, package: Path, file: Path, runs: list[str]) -> list[object]:
    (package / "rewrite.toml").write_text("".join(f'[[run]]\nstrategy = "{run}"\n' for run in runs))
    editor = Editor(rewrite, file)
    row = [", ".join(f"`{run}`" for run in runs), *typing(rewrite, file, editor)]

    start = {"line": 0, "character": 0}
    place = editor.diagnostics[-1]["range"] if editor.diagnostics else {"start": start, "end": start}
    for kind in ["quickfix", "source.fixAll"]:
        context = {"diagnostics": [], "only": [kind]}
        row.append(after_keystrokes(editor, lambda it=context: editor.ask("codeAction", range=place, context=it)))
    editor.close()
    return [*row, len(editor.diagnostics)]


def strategy_row(rewrite: Path, file: Path) -> list[object]:
    editor = Editor(rewrite, file)
    lines = editor.text.splitlines()
    row = [f"`{file.name}`, {len(lines)} lines", *typing(rewrite, file, editor)]

    main = next(number for number, line in enumerate(lines) if line.startswith("let main"))
    name = {"line": main, "character": len("let m")}
    body = {"line": main, "character": len("let main =")}
    for method, position in [("hover", name), ("definition", name), ("completion", body)]:
        row.append(after_keystrokes(editor, lambda it=method, at=position: editor.ask(it, position=at)))
    row.append(after_keystrokes(editor, lambda: editor.ask("semanticTokens/full")))
    row.append(with_keystrokes(editor, lambda: editor.ask("hover", position=name)))
    editor.close()
    return row


def long_strategy() -> str:
    """Rules as a large migration has them, each with a comment and an example."""
    rules = [
        f"/// Moves to the new name.\nlet r{n} = rule `$x.old_{n}($a)` -> `$x.new_{n}($a)`\n    where pure $a\n"
        f"example r{n}: `v.old_{n}(1)` => `v.new_{n}(1)`\n\n"
        for n in range(LINES // 5)
    ]
    return "".join(rules) + "let main = " + " <+ ".join(f"r{n}" for n in range(len(rules))) + "\n"


def source_file() -> Path:
    """Of the corpus's files of about the length, the one with the most to report."""
    texts = {file: file.read_bytes() for file in sorted(corpus().glob("*/src/**/*.rs"))}
    long = [file for file, text in texts.items() if LINES <= text.count(b"\n") < LINES * 1.3]
    return max(long, key=lambda file: texts[file].count(b".unwrap()"))


def main() -> None:
    rewrite, original = program(), source_file()
    name = original.relative_to(corpus())
    print(f"Milliseconds: the median of {KEYSTROKES} keystrokes or {OPENINGS} openings, and the slowest.")
    print(f"The source file is {name}, {len(original.read_text().splitlines())} lines.")

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder).resolve()
        package = Path(shutil.copytree(corpus() / name.parts[0], scratch / name.parts[0]))
        for strategy, text in STRATEGIES.items():
            (package / strategy).write_text(text)
        rows = [source_row(rewrite, package, scratch / name, runs) for runs in PROJECTS]
        table(["Runs", "Opening", "Diagnostics", "Quick fix", "Fix all", "Shown"], rows)

        (scratch / "long.elv").write_text(long_strategy())
        rows = [strategy_row(rewrite, file) for file in [PROJECT / "strategies/idioms.elv", scratch / "long.elv"]]
        table(["Strategy", "Opening", "Diagnostics", "Hover", "Definition", "Completion", "Colours", "Hover at once"], rows)


if __name__ == "__main__":
    main()
