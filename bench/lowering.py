"""Checks that real suites on Node have the same outcomes when every binary is lowered."""

import re
import shutil
import sys
from argparse import Namespace
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import harness

PYODIDE = "314.0.8"
BOOST_HISTOGRAM = "boost-histogram==1.8.1"
PACKAGES = [
    *(BOOST_HISTOGRAM, "numpy==2.6.0rc1", "pytest==9.2.0"),
    *("cloudpickle", "hypothesis", "pytest-benchmark", "uhi"),
]
SCRIPTS = (
    harness.ROOT
    / "junit-pyodide/src/main/resources/io/github/junitpyodide/internal/engine/graalwasm"
)


def _outcomes(work: Path, project: Path, arguments: list[str], lowered: str) -> dict[str, str]:
    """Return each test's outcome. `lowered` is the directory of lowered modules, or empty."""
    report = project / "report.xml"
    report.unlink(missing_ok=True)
    output = harness.run(
        *("node", harness.BENCH / "lowered_pytest.mjs", work / "package", SCRIPTS),
        *(lowered, work / "site", project, "-q", f"--junitxml={report.name}", *arguments),
        statuses=(0, 1),
    )
    modules = re.search(r"(\d+) lowered modules ran", output)
    # The runtime is one lowered module, so at least two show that a wheel's module ran too.
    if not modules or (lowered and int(modules[1]) < 2):
        sys.exit(f"{output[-6000:]}\nThe suite did not run to its end, or not on lowered modules.")
    return {
        f"{case.get('classname')}::{case.get('name')}": next((tag.tag for tag in case), "passed")
        for case in ElementTree.parse(report).iter("testcase")
    }


def _prepare() -> Path:
    work = harness.fresh("lowering")
    pip = [sys.executable, "-m", "pip"]
    for_pyodide = ["--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32"]
    install = ["install", "--no-compile", "--only-binary=:all:", f"--target={work / 'site'}"]
    # With --target, pip checks Requires-Python against its own Python.
    harness.run(*pip, *install, "--ignore-requires-python", *for_pyodide, *PACKAGES)
    sdist = ["--no-deps", "--no-binary=boost-histogram", BOOST_HISTOGRAM]
    harness.run(*pip, "download", "-d", work, *sdist)
    harness.run("npm", "pack", f"pyodide@{PYODIDE}", directory=work)
    for archive in [*work.glob("*.tar.gz"), *work.glob("*.tgz")]:
        shutil.unpack_archive(archive, work)
    harness.compile_java(work, "LowerAll")
    modules = [work / "package/pyodide.asm.wasm", *(work / "site").rglob("*.so")]
    harness.java(work, "LowerAll", work / "lowered", *modules)
    return work


def compare(_options: Namespace) -> None:
    work = _prepare()
    (work / "empty").mkdir()
    suites = {
        "numpy.fft": (work / "empty", ["--pyargs", "numpy.fft", "-m", "not slow"]),
        "boost-histogram": (next(work.glob("boost_histogram-*/")), ["--benchmark-disable"]),
    }
    harness.head("Suite", "Outcomes as it is", "Tests that differ when lowered")
    for name, (project, arguments) in suites.items():
        stock = _outcomes(work, project, arguments, "")
        lowered = _outcomes(work, project, arguments, str(work / "lowered"))
        different = sorted({test for test, _ in stock.items() ^ lowered.items()})
        counts = Counter(stock.values())
        harness.row(name, ", ".join(f"{n} {kind}" for kind, n in counts.items()), len(different))
        if different or not counts["passed"]:
            sys.exit("\n".join([*different, f"{name} does not show that lowering is harmless."]))
