"""Small tests that import attrs and json, as whole processes."""

import re
from argparse import Namespace
from functools import partial
from pathlib import Path

import harness
import peer

WORKLOADS = {
    "1 test": (1, 1),
    "20 classes of 10 tests": (20, 10),
    "1 class of 1,000 tests": (1, 1000),
}

_CLASS = """
import io.github.junitpyodide.*;

@RunInPyodide(version = "{version}", lockfile = "pyodide-lock.json", packages = "attrs")
class Test{number} {{{tests}}}
"""
_TEST = """
  @PythonTest("import attrs, json\\nassert json.loads('{number}') == {number}")
  void passes{number}() {{}}
"""


def project(classes: int, tests: int, version: str = peer.PYODIDE) -> Path:
    directory = harness.fresh(f"tests-{classes}-{tests}")
    bodies = "".join(_TEST.format(number=number) for number in range(tests))
    for number in range(classes):
        source = _CLASS.format(version=version, number=number, tests=bodies)
        (directory / f"Test{number}.java").write_text(source)
    harness.cli("lock", "add", peer.ATTRS, "--pyodide", version, directory=directory)
    harness.compile_java(directory, "Steps")
    return directory


def launch(directory: Path, classes: int, tests: int, *options: str) -> str:
    return harness.java(directory, *options, "Launch", classes, classes * tests)


def against_the_peer(options: Namespace) -> None:
    harness.head("Work", "pytest-pyodide", "junit-pyodide", "Times faster", "With an empty cache")
    for name, size in WORKLOADS.items():
        run = partial(launch, project(*size), *size, f"-Djunit.pyodide.engine={options.engine}")
        run()
        peer.install(options.peer_python)
        harness.forget_derived_files()
        cold = harness.seconds(run)
        warm = harness.seconds(run, options.runs)
        theirs = peer.seconds(*size, options.engine)
        harness.row(name, theirs, warm, f"{theirs / warm:.1f}", cold)


def at_scale(options: Namespace) -> None:
    harness.head("Classes", "Tests in each", "Time", "Most memory of the engine's processes")
    for size in [(20, 10), (200, 10), (1, 1000), (1, 10_000)]:
        run = partial(launch, project(*size), *size, f"-Djunit.pyodide.engine={options.engine}")
        samples = re.findall(r"engine (\d+) MB", run("-Dsamples=10"))
        harness.row(*size, harness.seconds(run), f"{max(map(int, samples))} MB")
