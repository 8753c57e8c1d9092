"""Times a real suite under the `junit-pyodide` command and under plain pytest on stock Pyodide."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import harness
import projects

PYODIDE = "314.0.8"
PROJECT = "toolz"
ONE_TEST = "toolz/tests/test_itertoolz.py::test_remove"
_CACHES_OF_CLIENTS = ("npm_config_cache", "PIP_CACHE_DIR", "UV_CACHE_DIR")


def _install_command() -> Path:
    """Install the command without its extra, so that both sides use the same Node."""
    environment = harness.fresh("command")
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    harness.run(sys.executable, "-m", "venv", environment)
    harness.run(scripts / "pip", "install", next(harness.jar().parent.glob("*.whl")))
    return scripts / "junit-pyodide"


@contextmanager
def _empty_caches() -> Iterator[Path]:
    """Yield a new directory, and point the caches of npm, pip and uv into it meanwhile."""
    directory = harness.WORK / "empty" / os.urandom(4).hex()
    directory.mkdir(parents=True)
    before = dict(os.environ)
    os.environ |= {name: str(directory / name) for name in _CACHES_OF_CLIENTS}
    try:
        yield directory
    finally:
        os.environ.clear()
        os.environ |= before


class RealSuite:
    """Runs one project's suite with both tools. All runs of the same tests must count the same."""

    def __init__(self) -> None:
        self.command = _install_command()
        self.directory = projects.download(PROJECT)
        self.job = projects.job_for_stock(self.directory, [], harness.fresh("by-hand"))
        self.counts: dict[tuple[str, ...], list[str]] = {}
        harness.fresh("empty")

    def _check(self, tests: tuple[str, ...], output: str) -> None:
        counts = re.findall(r"\d+ (?:passed|failed|skipped|error)", output.splitlines()[-1])
        if not counts or self.counts.setdefault(tests, counts) != counts:
            sys.exit(f"{output[-6000:]}\nThe counts should be {self.counts.get(tests)}.")

    def _ours(self, cache: Path, *tests: str) -> None:
        options = ["--project=.", f"--pyodide={PYODIDE}", "-Ddependencies=index"]
        options.append(f"-Dreport.dir={harness.WORK / 'by-hand/report'}")
        command = [self.command, f"-Djunit.pyodide.cache.dir={cache}", "test", *options, "--"]
        self._check(tests, harness.run(*command, *tests, directory=self.directory, statuses=(0, 1)))

    def _stock(self, job: dict[str, object], *tests: str) -> None:
        file = harness.WORK / "by-hand/job.json"
        file.write_text(json.dumps(job | {"arguments": tests}))
        command = ["node", harness.BENCH / "stock_pytest.mjs", file]
        self._check(tests, harness.run(*command, directory=self.directory, statuses=(0, 1)))

    def _ours_from_nothing(self) -> None:
        with _empty_caches() as cache:
            self._ours(cache)

    def _stock_from_nothing(self) -> None:
        own = list(self.directory.glob("dist/*.whl"))
        names = {Path(wheel).name.partition("-")[0] for wheel in self.job["wheels"]} - {PROJECT}
        with _empty_caches() as work:
            harness.run("npm", "pack", f"pyodide@{PYODIDE}", directory=work)
            shutil.unpack_archive(next(work.glob("*.tgz")), work)
            download = ["pip3", "download", "--only-binary=:all:"]
            harness.run(*download, *projects.FOR_PYODIDE, *sorted(names), directory=work)
            wheels = [str(wheel) for wheel in [*own, *work.glob("*.whl")]]
            self._stock(self.job | {"runtime": str(work / "package"), "wheels": wheels})

    def comparisons(self) -> list[harness.Comparison]:
        """Warm the library's cache for the single test, and return the comparisons to time."""
        one_test = partial(self._ours, harness.CACHE, ONE_TEST)
        for _ in range(3):
            one_test()
        return [
            harness.Comparison(
                f"{PROJECT}'s suite, from empty caches",
                "`npm pack`, `pip download`, plain pytest",
                self._stock_from_nothing,
                self._ours_from_nothing,
            ),
            harness.Comparison(
                "One of its tests, warm",
                "Plain pytest",
                partial(self._stock, self.job, ONE_TEST),
                one_test,
            ),
        ]
