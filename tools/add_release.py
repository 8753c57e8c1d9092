"""Adds stable Pyodide releases to the library's tables: add_release.py VERSION..."""

from __future__ import annotations

import hashlib
import json
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any

from pinned import executable

ROOT = Path(__file__).resolve().parent.parent
RESOURCES = ROOT / "junit-pyodide/src/main/resources/io/github/junitpyodide/internal"
RELEASES = RESOURCES / "plan/release/releases.csv"
DISTRIBUTIONS = RESOURCES / "plan/release/distributions.csv"
NON_PACKAGES = RESOURCES / "plan/release/non-packages.txt"
RUNTIME_HASHES = RESOURCES / "fetch/runtime-hashes.csv"

LOCKFILE = "pyodide-lock.json"
# The order is that in which RuntimeDirectory hashes the files. A release has one of the first two.
RUNTIME_FILES = (
    "pyodide.asm.js",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide.js",
    "pyodide.mjs",
    "python_stdlib.zip",
    LOCKFILE,
)
# The class Distributions compares this many digits of a file's SHA-256.
DIGITS = 8

Row = list[str]


def download(version: str) -> dict[str, bytes]:
    """Returns the files of a runtime, which npm has checked against its registry's hash."""
    with tempfile.TemporaryDirectory() as scratch:
        pack = [executable("npm"), "pack", f"pyodide@{version}", "--loglevel=error"]
        if subprocess.run([*pack, "--ignore-scripts"], cwd=scratch, check=False).returncode:
            sys.exit(f"npm could not fetch Pyodide {version}; see above.")
        with tarfile.open(Path(scratch, f"pyodide-{version}.tgz")) as archive:
            return {
                member.name.removeprefix("package/"): file.read()
                for member in archive
                if (file := archive.extractfile(member))
            }


def fingerprint(files: dict[str, bytes]) -> str:
    hashes = (hashlib.sha256(files[name]).hexdigest() for name in RUNTIME_FILES if name in files)
    return hashlib.sha256("".join(hashes).encode()).hexdigest()


def numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]


def rows_of(table: Path) -> list[Row]:
    lines = table.read_text(encoding="utf-8").splitlines()
    return [line.split(",") for line in lines if not line.startswith("#")]


def write(table: Path, rows: list[Row]) -> None:
    """Replaces the rows below a table's comment. The newest release comes first."""
    lines = [line for line in table.read_text(encoding="utf-8").splitlines() if line[0] == "#"]
    rows.sort(key=lambda row: numbers(row[0].split()[0]), reverse=True)
    table.write_bytes("\n".join([*lines, *map(",".join, rows), ""]).encode())


def add_row(table: Path, row: Row) -> None:
    """Adds a row unless its version has one already, which may have been corrected."""
    rows = rows_of(table)
    if all(known[0] != row[0] for known in rows):
        write(table, [*rows, row])


def add_distribution(version: str, packages: dict[str, Any]) -> None:
    hashes = " ".join(sorted({entry["sha256"][:DIGITS] for entry in packages.values()}))
    rows = rows_of(DISTRIBUTIONS)
    same = next((row for row in rows if row[1] == hashes), None)
    if same is None:
        rows.append([version, hashes])
    elif version not in same[0].split():
        same[0] += f" {version}"
    write(DISTRIBUTIONS, rows)


def add_non_packages(packages: dict[str, Any]) -> None:
    lines = NON_PACKAGES.read_text(encoding="utf-8").splitlines()
    names = {line for line in lines if line[0] != "#"}
    for key, entry in packages.items():
        if entry["package_type"] != "package":
            names.update(re.sub(r"[-_.]+", "-", name).lower() for name in (key, entry["name"]))
    comments = [line for line in lines if line[0] == "#"]
    NON_PACKAGES.write_bytes("\n".join([*comments, *sorted(names), ""]).encode())


def add(version: str) -> None:
    if not version.replace(".", "").isdigit():
        sys.exit(f"{version} is no stable release. A pre-release runs without being listed.")
    files = download(version)
    lockfile = json.loads(files[LOCKFILE])
    info = lockfile["info"]
    emscripten = info["platform"].removeprefix("emscripten_").replace("_", ".")
    add_row(RELEASES, [version, info["python"], emscripten, info.get("abi_version", "")])
    add_row(RUNTIME_HASHES, [version, fingerprint(files)])
    add_distribution(version, lockfile["packages"])
    add_non_packages(lockfile["packages"])


if __name__ == "__main__":
    for argument in sys.argv[1:] or sys.exit(__doc__):
        add(argument)
