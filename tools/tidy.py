#!/usr/bin/env python3
"""Run clang-tidy on the project, or on what includes the given files, skipping what has passed.

A pass leaves a stamp in the user's cache folder. Its name is a hash of clang-tidy's version and
configuration, the flags, and every file that the preprocessor reads. The checkout's path is left
out, so clones and worktrees share their stamps.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STAMPS = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "percuss" / "tidy"


@dataclass(frozen=True)
class Unit:
    """A source file, and the compiler with the flags that bear on its meaning."""

    file: Path
    command: tuple[str, ...]


def read_units(build: Path) -> list[Unit]:
    """One unit for each of our own sources, even if it is compiled for several instruction sets."""
    units: dict[Path, Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if "cmake_pch" in entry["file"] or Path(entry["file"]).is_relative_to(ROOT / "build"):
            continue
        words = shlex.split(
            re.sub(r"-Winvalid-pch -include (\"[^\"]+\"|\S+)", "", entry["command"])
        )
        command = tuple(word for word in words[: words.index("-o")] if word != "-Werror")
        file = Path(entry["file"]).resolve()
        units.setdefault(file, Unit(file, command))
    return list(units.values())


def tracked_files() -> set[Path]:
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True).split("\0")
    return {ROOT / name for name in names if (ROOT / name).is_file()}


def inputs_of(unit: Unit) -> list[Path]:
    """The files that the preprocessor reads; only the source if it fails, as clang-tidy will."""
    scan = subprocess.run(
        [*unit.command, "-M", str(unit.file)], capture_output=True, text=True, check=False
    )
    if scan.returncode != 0:
        return [unit.file]
    names = re.findall(r"(?:\\ |\S)+", scan.stdout.replace("\\\n", " "))[1:]
    return [resolved(name.replace("\\ ", " ")) for name in names]


@functools.cache
def resolved(name: str) -> Path:
    return Path(name).resolve()


@functools.cache
def digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def stamp_of(unit: Unit, inputs: list[Path], version: str) -> Path:
    settings = [folder / ".clang-tidy" for folder in unit.file.parents]
    files = inputs + [file for file in settings if file.is_relative_to(ROOT) and file.exists()]
    text = "\n".join([version, *unit.command, *(f"{file} {digest(file)}" for file in files)])
    return STAMPS / hashlib.sha256(text.replace(str(ROOT), "").encode()).hexdigest()


def run_tidy(unit: Unit) -> bool:
    command = ["clang-tidy", "--quiet", str(unit.file), "--", *unit.command[1:], "-w"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        print(run.stdout or run.stderr, flush=True)
    return run.returncode == 0


def check(unit: Unit, chosen: set[Path], version: str) -> str:
    inputs = inputs_of(unit)
    if chosen and chosen.isdisjoint(inputs):
        return "not chosen"
    stamp = stamp_of(unit, inputs, version)
    if stamp.exists():
        return "unchanged"
    if not run_tidy(unit):
        return "failed"
    stamp.touch()
    return "passed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="sources or headers; by default, all")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured folder")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    if not (arguments.build / "compile_commands.json").exists():
        parser.error(f"{arguments.build} is not configured. Run make lint.")

    units = read_units(arguments.build)
    chosen = {file.resolve() for file in arguments.files}
    sources = {file for file in chosen or tracked_files() if file.suffix == ".cpp"}
    unknown = sources - {unit.file for unit in units}
    if unknown:
        parser.error(f"{min(unknown)} is not in the build. Run make lint to configure it again.")
    if chosen and all(file.suffix == ".cpp" for file in chosen):
        units = [unit for unit in units if unit.file in chosen]

    # The other lines describe the processor.
    banner = subprocess.check_output(["clang-tidy", "--version"], text=True)
    version = next(line for line in banner.splitlines() if "version" in line)
    STAMPS.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda unit: check(unit, chosen, version), units))
    counts = (f"{results.count(kind)} {kind}" for kind in ("passed", "unchanged", "failed"))
    print("clang-tidy:", ", ".join(counts))
    return 1 if "failed" in results else 0


if __name__ == "__main__":
    sys.exit(main())
