"""Measures coverage with coverage.py, and passes it on with each reply.

Java writes the data file, because the guest has no sqlite3 before Pyodide 314, and because a crash
would lose the data.
"""

import os
import sys
from collections.abc import Collection, Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import _host
from .._messages import CoverageFormat, FileCoverage, MeasuredSource


def _import_coverage() -> Any:
    lacks_sqlite = find_spec("_sqlite3") is None
    if lacks_sqlite:
        sys.modules["sqlite3"] = ModuleType("sqlite3")
    try:
        import coverage.sqldata
    finally:
        if lacks_sqlite:
            del sys.modules["sqlite3"]
    return coverage


def _files_of(package: str) -> Iterator[str]:
    """Yield a package's files without importing it, so that files that no test imports count."""
    top, *inside = package.split(".")
    if spec := find_spec(top):
        for place in spec.submodule_search_locations or [spec.origin or ""]:
            path = Path(place, *inside)
            found = path.rglob("*.py") if path.is_dir() else [path.with_suffix(".py")]
            yield from (str(file) for file in found if file.is_file())


def _import_path(file: str) -> str:
    roots = [f"{os.path.abspath(root)}/" for root in sys.path]
    return min((file.removeprefix(root) for root in roots), key=len).lstrip("/")


class _Measurement:
    """Replaces `coverage.CoverageData`, and holds the coverage that Java has not yet received."""

    def __init__(self) -> None:
        self.sent: dict[str, set[Any]] = {}
        self.news: list[FileCoverage] = []

    def add_lines(self, files: Mapping[str, Collection[Any]]) -> None:
        for file, reached in files.items():
            source: MeasuredSource | None = None
            if file not in self.sent and os.path.isfile(file):
                self.sent[file] = set()
                source = {"importPath": _import_path(file), "hex": Path(file).read_bytes().hex()}
            if file in self.sent and ((new := set(reached) - self.sent[file]) or source):
                self.sent[file] |= new
                items = [each if isinstance(each, tuple) else (each,) for each in new]
                self.news.append({"file": file, "source": source, "reached": items})

    add_arcs = add_lines

    def __getattr__(self, _name: str) -> Any:
        return lambda *_arguments, **_keywords: None


def start(packages: list[str], *, branch: bool) -> CoverageFormat:
    """Start to measure, and describe the data file that this coverage.py writes."""
    coverage = _import_coverage()
    measurement = _Measurement()
    measurement.add_lines({file: () for package in packages for file in _files_of(package)})
    session = coverage.Coverage(config_file=False, branch=branch, source_pkgs=packages)
    session.set_option("run:disable_warnings", ["already-imported", "no-ctracer", "trace-changed"])
    if sys.version_info >= ((3, 14) if branch else (3, 12)):
        session.set_option("run:core", "sysmon")
    session._data = measurement
    session.start()
    tracer = sys.gettrace()

    def flush() -> list[FileCoverage]:
        nonlocal tracer
        if tracer and sys.gettrace() is None:  # An interrupt inside the tracer has removed it.
            session.stop()
            session.start()
            tracer = sys.gettrace()
        session._collector.flush_data()
        news, measurement.news = measurement.news, []
        return news

    _host.new_coverage = flush
    return {
        "type": "coverageFormat",
        "schema": coverage.sqldata.SCHEMA,
        "schemaVersion": coverage.sqldata.SCHEMA_VERSION,
        "version": coverage.__version__,
    }
