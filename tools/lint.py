"""Checks or formats the repository's Python and JavaScript. Maven does the same for its Java."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pinned import executable, npm_install, pip_install

TOOLS = Path(__file__).resolve().parent
ROOT = TOOLS.parent
PYTHON_TOOLS = ROOT / "target/tools/python"
NODE_TOOLS = ROOT / "target/tools/node"

RESOURCES = ROOT / "junit-pyodide/src/main/resources"
GUEST = RESOURCES / "io/github/junitpyodide/internal/guest/python"
OLDEST_AND_NEWEST_GUEST = ("3.11", "3.14")


class Step(NamedTuple):
    name: str
    command: list[str]


def ruff(*arguments: str) -> list[str]:
    return [str(PYTHON_TOOLS / "bin" / "ruff"), *arguments, "--quiet"]


def mypy(*arguments: str) -> list[str]:
    return [sys.executable, "-m", "mypy", "--no-error-summary", *arguments]


def node(script: str, *arguments: str) -> list[str]:
    return [executable("node"), str(NODE_TOOLS / "node_modules" / script), *arguments]


def biome(*arguments: str) -> list[str]:
    return node("@biomejs/biome/bin/biome", "check", "--no-errors-on-unmatched", *arguments)


def checks() -> Iterator[Step]:
    yield Step("ruff check", ruff("check"))
    yield Step("ruff format", ruff("format", "--diff"))
    yield Step("mypy, the build's scripts", mypy())
    # mypy and tsc both fail when they are given no file.
    if any(GUEST.rglob("*.py")):
        for version in OLDEST_AND_NEWEST_GUEST:
            options = ("--python-version", version, "--platform", "emscripten")
            yield Step(f"mypy, the guest on Python {version}", mypy(*options, str(GUEST)))
    yield Step("Biome", biome("--error-on-warnings"))
    if any(path.suffix in {".js", ".cjs", ".mjs"} for path in RESOURCES.rglob("*")):
        yield Step("tsc", node("typescript/bin/tsc", "--project", "."))


def formatters() -> Iterator[Step]:
    yield Step("ruff, imports", ruff("check", "--select", "I", "--fix-only"))
    yield Step("ruff format", ruff("format"))
    yield Step("Biome", biome("--write", "--linter-enabled=false"))


def passes(step: Step) -> bool:
    print(f"Running {step.name}", flush=True)
    environment = {**os.environ, "PYTHONPATH": str(PYTHON_TOOLS)}
    return subprocess.run(step.command, cwd=ROOT, env=environment, check=False).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", action="store_true", help="rewrite the files")
    steps = formatters() if parser.parse_args().format else checks()
    pip_install(TOOLS / "requirements.txt", PYTHON_TOOLS)
    npm_install(TOOLS, NODE_TOOLS)
    failed = [step.name for step in steps if not passes(step)]
    if failed:
        sys.exit(f"Failed: {'; '.join(failed)}. Layout alone is fixed by: mvn -Pformat")


if __name__ == "__main__":
    main()
