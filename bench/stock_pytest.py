"""Runs pytest inside stock Pyodide, with a plugin that only records outcomes."""

import json
import site
import sys
from collections.abc import Callable
from typing import Any

import pytest


class Recorder:
    def __init__(self, record: Callable[[str], None]) -> None:
        self.record = record
        self.ids: dict[str, str] = {}

    def pytest_runtest_protocol(self, item: Any) -> None:
        """Name an installed test from its package down, as the library does."""
        installed = f"{site.getsitepackages()[0]}/"
        if str(item.path).startswith(installed):
            inside = item.nodeid.partition("::")[2]
            self.ids[item.nodeid] = f"{str(item.path).removeprefix(installed)}::{inside}"

    def pytest_runtest_logreport(self, report: Any) -> None:
        # A subtest counts only if it fails.
        is_result = report.skipped or report.when == "call"
        if report.failed or (is_result and not hasattr(report, "context")):
            self.record(json.dumps([self.ids.get(report.nodeid, report.nodeid), report.outcome]))

    @pytest.hookimpl(tryfirst=True, optionalhook=True)
    def pytest_timeout_set_timer(self) -> bool:
        """Disable pytest-timeout's timer, which would end the session for lack of `setitimer`."""
        return True

    def pytest_collectreport(self, report: Any) -> None:
        if not report.passed:
            self.record(json.dumps([report.nodeid, report.outcome]))


def main(arguments: list[str], record: Callable[[str], None] | None) -> int:
    sys.path[:] = [entry for entry in sys.path if entry]
    return int(pytest.main(["-q", *arguments], [Recorder(record)] if record else []))
