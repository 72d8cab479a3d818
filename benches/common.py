"""What the scripts in this folder share: the program, the corpus, and a place for both outside the project."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent

# Outside the project, so that no ignore rule or cargo workspace reaches into it.
CACHE = Path(os.environ.get("REWRITE_BENCH_CACHE", Path(tempfile.gettempdir()) / "rewrite-bench"))

CRATES = {
    "chrono": "0.4.41",
    "clap_builder": "4.5.47",
    "hashbrown": "0.15.5",
    "image": "0.25.6",
    "itertools": "0.14.0",
    "nalgebra": "0.33.2",
    "nom": "8.0.0",
    "num-bigint": "0.4.6",
    "petgraph": "0.8.2",
    "rayon": "1.11.0",
    "regex-automata": "0.4.9",
    "regex-syntax": "0.8.5",
    "rustls": "0.23.31",
    "serde_json": "1.0.143",
    "syn": "2.0.106",
    "tokio": "1.47.1",
}


def program() -> Path:
    """The release build, or the program that REWRITE names."""
    if "REWRITE" in os.environ:
        return Path(os.environ["REWRITE"]).resolve()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=PROJECT, check=True)
    return PROJECT / "target/release/rewrite"


def corpus() -> Path:
    """A folder with the source of each crate, fetched by cargo the first time."""
    folder = CACHE / "corpus"
    if not folder.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            package = Path(scratch)
            wanted = [f'{name} = {{ version = "={version}", default-features = false }}' for name, version in CRATES.items()]
            manifest = ["[package]", 'name = "fetch"', 'edition = "2021"', "[lib]", 'path = "lib.rs"', "[dependencies]"]
            (package / "Cargo.toml").write_text("\n".join(manifest + wanted))
            (package / "lib.rs").touch()
            subprocess.run(["cargo", "vendor", "--versioned-dirs"], cwd=package, check=True, capture_output=True)
            for name, version in CRATES.items():
                shutil.copytree(package / f"vendor/{name}-{version}", package / f"corpus/{name}-{version}")
            (package / "corpus").rename(folder)
    return folder


def table(header: list[str], rows: list[list[object]]) -> None:
    print()
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


if __name__ == "__main__":
    print(corpus())
