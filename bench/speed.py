"""Times whole processes that run small tests, each of which imports attrs and json."""

import re
from argparse import Namespace
from functools import partial
from pathlib import Path

import harness
import peer
from by_hand import RealSuite

WORKLOADS = {
    "1 test": (1, 1),
    "20 classes of 10 tests": (20, 10),
    "1 class of 1,000 tests": (1, 1000),
}
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]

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


def _bodies(options: Namespace) -> list[harness.Comparison]:
    comparisons = []
    for name, size in WORKLOADS.items():
        run = partial(launch, project(*size), *size, f"-Djunit.pyodide.engine={options.engine}")
        run()
        peer.install(options.peer_python)
        theirs = peer.prepare(*size, options.engine)
        comparisons.append(harness.Comparison(name, "pytest-pyodide", theirs, run))
    return comparisons


def beside_other_tools(options: Namespace) -> None:
    """Compare with pytest-pyodide, and also with plain pytest if the engine is Node."""
    suite = RealSuite().comparisons() if options.engine.upper() == "NODE" else []
    harness.compare(suite + _bodies(options), options)


def with_jvm_options(options: Namespace) -> None:
    comparisons = []
    for name, size in WORKLOADS.items():
        run = partial(launch, project(*size), *size)
        run()
        comparisons.append(harness.Comparison(name, "No options", run, partial(run, *QUICK_JVM)))
    harness.compare(comparisons, options)


def at_scale(options: Namespace) -> None:
    harness.head("Classes", "Tests in each", "Time", "Most memory of the engine's processes")
    for size in [(20, 10), (200, 10), (1, 1000), (1, 10_000)]:
        run = partial(launch, project(*size), *size, f"-Djunit.pyodide.engine={options.engine}")
        samples = re.findall(r"engine (\d+) MB", run("-Dsamples=10"))
        harness.row(*size, harness.seconds(run), f"{max(map(int, samples))} MB")
