"""Replays the reports of earlier sessions to the plugins that write them to files."""

from collections.abc import Iterator
from typing import Any, Literal

import pytest

from .._requests import ReplayedTest
from . import records

_WRITERS = ("_pytest.junitxml", "pytest_html.", "pytest_jsonreport.", "pytest_reportlog.")


def writers(config: pytest.Config) -> list[Any]:
    """Return the plugins that write each test's report to a file."""
    return [
        plugin
        for _, plugin in config.pluginmanager.list_name_plugin()
        if type(plugin).__module__.startswith(_WRITERS)
        and hasattr(plugin, "pytest_runtest_logreport")
    ]


def _substitute_reports(test: ReplayedTest) -> Iterator[pytest.TestReport]:
    """Yield reports for a test that has none, because it crashed, was killed or did not run."""
    file, _, name = test["id"].partition("::")

    def report(
        when: Literal["setup", "call", "teardown"], outcome: Any = "passed", text: Any = None
    ) -> pytest.TestReport:
        seconds = test["seconds"] if when == "call" else 0
        location = (file, 0, name)
        return pytest.TestReport(test["id"], location, {}, outcome, text, when, duration=seconds)

    yield report("setup")
    if test["failed"]:
        yield report("call", "failed", test["message"])
    else:
        yield report("call", "skipped", (file, 0, test["message"]))
    yield report("teardown")


def _reports(config: pytest.Config, test: ReplayedTest) -> list[Any]:
    if test["data"] is None:
        return list(_substitute_reports(test))
    reports = [
        config.hook.pytest_report_from_serializable(config=config, data=data)
        for data in records.load(test["data"])
    ]
    if test["failed"] and not any(report.failed for report in reports):
        last = next((each for each in reversed(reports) if each.when != "teardown"), None)
        if last is None:
            return list(_substitute_reports(test))
        last.outcome, last.longrepr = "failed", test["message"]
        vars(last).pop("wasxfail", None)
    return reports


def replay(session: pytest.Session, tests: list[ReplayedTest]) -> None:
    """Pass the tests' reports to the writers. A test that failed for Java fails in every file."""
    config = session.config
    plugins = writers(config)
    for test in tests if plugins else ():
        for report in _reports(config, test):
            for plugin in plugins:
                plugin.pytest_runtest_logreport(report=report)
    session.testscollected = len(tests)
    session.testsfailed = sum(test["failed"] for test in tests)
