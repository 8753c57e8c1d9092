"""Sets up pytest-pyodide to run the same tests on the same Pyodide."""

import json
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import harness

# pytest-pyodide runs only on the Python version of its guest.
PYTHON = "python3.13"
PYODIDE = "0.29.5"
ATTRS = "attrs==26.1.0"

_TEST = """
@run_in_pyodide(packages=["attrs"])
def test_{number}(selenium):
    import attrs, json
    assert json.loads("{number}") == {number}
"""
_RESOURCES = harness.ROOT / "junit-pyodide/src/main/resources/io/github/junitpyodide/internal"
_CHROME = _RESOURCES / "engine/browser/chrome.json"
_CONFTEST = """
from pytest_pyodide import get_global_config

get_global_config().get_flags("chrome").extend({flags!r})
"""


def _python() -> Path:
    return harness.WORK / "peer-env" / ("Scripts" if os.name == "nt" else "bin") / "python"


def install(python: str) -> None:
    """Install pytest-pyodide and its distribution. The runtime must already be in the cache."""
    dist = harness.WORK / "peer-dist"
    if (dist / "ready").exists():
        return
    if not shutil.which(python):
        sys.exit(f"pytest-pyodide needs {PYTHON}. Name its executable with --peer-python.")
    harness.run(python, "-m", "venv", harness.WORK / "peer-env")
    harness.run(_python(), "-m", "pip", "install", "pytest-pyodide==0.59.4")
    shutil.copytree(harness.runtime(PYODIDE), dist, dirs_exist_ok=True)
    packages = [ATTRS, "pytest==9.2.0", "tblib"]
    harness.run(_python(), "-m", "pip", "download", "--only-binary=:all:", "-d", dist, *packages)
    harness.cli("lock", "add-wheels", "*.whl", "--output", "pyodide-lock.json", directory=dist)
    (dist / "ready").touch()


def _use_the_same_chrome(directory: Path) -> None:
    """Give pytest-pyodide this library's driver and arguments, which keep Chrome offline."""
    driver = shutil.which("chromedriver") or sys.exit("chromedriver is not on the PATH.")
    # Selenium Manager would download a browser. These variables keep it from starting.
    os.environ |= {"SE_CHROMEDRIVER": driver, "SE_MANAGER_PATH": str(directory / "no manager")}
    flags = json.loads(_CHROME.read_text())["goog:chromeOptions"]["args"]
    (directory / "conftest.py").write_text(_CONFTEST.format(flags=flags))


def prepare(files: int, tests: int, engine: str) -> Callable[[], None]:
    """Write `files` files of `tests` tests each, and return a function that runs them."""
    directory = harness.fresh(f"peer-tests-{files}-{tests}")
    (directory / "pytest.ini").touch()
    if engine.upper() == "CHROME":
        _use_the_same_chrome(directory)
    elif engine.upper() != "NODE":
        sys.exit("The comparison with pytest-pyodide is set up for NODE and CHROME.")
    for file in range(files):
        bodies = "".join(_TEST.format(number=number) for number in range(tests))
        source = f"from pytest_pyodide import run_in_pyodide\n{bodies}"
        (directory / f"test_{file}.py").write_text(source)

    def run() -> None:
        dist = f"--dist-dir={harness.WORK / 'peer-dist'}"
        runtime = f"--runtime={engine.lower()}"
        output = harness.run(_python(), "-m", "pytest", "-q", dist, runtime, directory=directory)
        if f"{files * tests} passed" not in output:
            sys.exit(output)

    return run
