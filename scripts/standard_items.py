#!/usr/bin/env python3
"""Writes the table of the standard library's stable items from the toolchain's documentation.

Run it after a release of Rust, with the `rust-docs` component installed.
"""

import re
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "src/lang/rust/standard/items.txt"

HEADER = """\
# The stable items of Rust {version}, written by scripts/standard_items.py.
# A line is a module or enum and its members: NAME:KH, and =PATH if its usual path is another.
# K is m (module), t (type), r (trait), f (function, constant, static), v (variant) or x (macro).
# H is the lowest crate that has the usual path: c (core), a (alloc) or s (std).
"""

# Lowest first.
CRATES = ["core", "alloc", "std"]

# By the first word of a page's file name.
KINDS = {
    "index": "m",
    "struct": "t",
    "enum": "t",
    "union": "t",
    "type": "t",
    "primitive": "t",
    "trait": "r",
    "fn": "f",
    "constant": "f",
    "static": "f",
    "macro": "x",
    "derive": "x",
    "attr": "x",
}

ItemPath = tuple[str, ...]


@dataclass(frozen=True, order=True)
class Item:
    """One path to an item, without the crate."""

    path: ItemPath
    kind: str


# Stable re-exports that the documentation hides.
HIDDEN = {Item(("collections", "Bound"), "t"): Item(("ops", "Bound"), "t")}


def rustc(*arguments: str) -> str:
    done = subprocess.run(["rustc", *arguments], check=True, capture_output=True, text=True)
    return done.stdout.strip()


@cache
def documentation() -> Path:
    return (Path(rustc("--print", "sysroot")) / "share/doc/rust/html").resolve()


@dataclass(frozen=True)
class Link:
    """A page of the documentation, or a variant on the page of an enum."""

    page: Path
    variant: str | None = None

    def item(self) -> Item:
        _crate, *modules, file = self.page.relative_to(documentation()).parts
        word, *names, _extension = file.split(".")
        if self.variant:
            return Item((*modules, *names, self.variant), "v")
        if word == "primitive":
            modules = ["primitive"]
        return Item((*modules, *names), KINDS[word])

    def follow(self, address: str) -> "Link":
        file, _, anchor = address.partition("#")
        page = (self.page.parent / file).resolve()
        text = page.read_text(encoding="utf-8")
        if redirect := re.search(r'http-equiv="refresh" content="0;URL=(.*?)"', text):
            page = Link(page).follow(redirect[1]).page
        return Link(page, anchor.removeprefix("variant.") or None)

    def text(self) -> str:
        return self.page.read_text(encoding="utf-8")

    def source(self) -> str:
        found = re.search(r'class="sub-heading">.*?class="src" href="[./]*(.*?)"', self.text())
        return found[1] if found else str(self.page)


def module_members(module: Link) -> Iterator[Link]:
    """The stable items that a module's page lists, with those of its globs."""
    for table in re.findall(r'<dl class="item-table.*?</dl>', module.text(), re.DOTALL):
        for entry in re.findall(r"<dt.*?</dt>", table, re.DOTALL):
            link = re.search(r'<a class="(\w+)" href="(.*?)"', entry)
            if not link or "stab unstable" in entry:
                continue
            if link[1] in ("keyword", "primitive") and "pub use" not in entry:
                continue
            if " as " in re.sub("<.*?>", "", entry):
                raise SystemExit(f"{module.page}: the table cannot hold a renamed item: {entry}")

            target = module.follow(link[2])
            if "::*;" in entry:
                yield from module_members(target)
            else:
                yield target


def variants(enum: Link) -> Iterator[Link]:
    variant = r'<section id="variant\.(\w+)" class="variant">.*?</section>(?=(.{0,60}))'
    for name, after in re.findall(variant, enum.text(), re.DOTALL):
        if "stab unstable" not in after:
            yield Link(enum.page, name)


class Library:
    """Every path to every item, and which of them lead to the same one."""

    def __init__(self) -> None:
        self.containers: set[Item] = set()
        self.home: dict[Item, str] = {}
        self.target: dict[Item, Item] = {}
        self.source: dict[Item, str] = {}

    def read(self, crate: str, container: Item, members: Iterator[Link]) -> None:
        self.containers.add(container)
        for link in members:
            target = link.item()
            item = Item((*container.path, target.path[-1]), target.kind)
            self.home.setdefault(item, crate)
            self.target[item] = target
            if item != target:
                continue

            self.source[item] = link.source()
            # The modules in `arch` hold thousands of intrinsics.
            if item.kind == "m" and container.path != ("arch",):
                self.read(crate, item, module_members(link))
            elif link.page.name.startswith("enum.") and not link.variant:
                self.read(crate, item, variants(link))

    def identity(self, item: Item) -> tuple[object, ...]:
        """Pages with one source are one item, unless a macro or `#[path]` made several of it."""
        if item.kind in "mv":
            return (item,)
        platform = item.path[:2] if item.path[0] == "os" else ()
        return (self.source[item], item.path[-1], item.kind, platform)

    def usual_paths(self) -> dict[Item, Item]:
        """For each path, the shortest one that has a page of the same item."""
        pages = defaultdict(list)
        for item in self.source:
            pages[self.identity(item)].append(item)

        usual = {}
        for item, target in (self.target | HIDDEN).items():
            same = pages[self.identity(target)] if target in self.source else [target]
            usual[item] = min(same, key=lambda page: (len(page.path), page.path))
        return usual

    def lines(self) -> Iterator[str]:
        usual = self.usual_paths()
        members = defaultdict(list)
        for item, target in sorted(usual.items()):
            entry = f"{item.path[-1]}:{item.kind}{self.home[target][0]}"
            if item != target:
                entry += "=" + "::".join(target.path)
            members[item.path[:-1]].append(entry)

        for container in sorted(self.containers):
            if usual.get(container, container) == container:
                yield " ".join(["::".join(("std", *container.path)), *members[container.path]])


def main() -> None:
    library = Library()
    for crate in CRATES:
        root = Link(documentation() / crate / "index.html")
        library.read(crate, root.item(), module_members(root))

    header = HEADER.format(version=rustc("--version").split()[1])
    TABLE.write_text(header + "".join(f"{line}\n" for line in library.lines()), encoding="utf-8")


if __name__ == "__main__":
    main()
