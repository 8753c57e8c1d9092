"""Turns pytest's reports into the outcome of a test."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import Any

import pytest

from .._messages import AssertExplanation, GuestError
from .._text import cut
from . import outcomes
from .pauses import Step
from .pytest_terminal import TerminalText

_PHASES = {"setup": "the test's set-up", "teardown": "the test's tear-down"}
_LONGEST_OUTPUT = 8000
_DID_NOT_RUN = "pytest did not call the test. An option such as --setup-only or a plugin does that."


def _skip_reason(report: Any) -> str:
    text = report.longrepr[2] if isinstance(report.longrepr, tuple) else report.longreprtext
    return str(text).removeprefix("Skipped: ")


class Reports:
    """A plugin that reads outcomes from the logged reports, so other plugins can change them."""

    def __init__(self, text: TerminalText | None) -> None:
        self.text = text
        self.any_failed = False
        self.step = Step(0, None, expected_to_fail=False)
        self.was_called = False
        self.compared: AssertExplanation | None = None

    @contextmanager
    def filling(self, step: Step) -> Iterator[None]:
        """Fill in a step from the reports that are logged inside this context."""
        self.step, self.was_called = step, False
        yield
        if not self.was_called and not step.errors:
            step.errors.append(outcomes.error(_DID_NOT_RUN))

    def _rendered(self, error: GuestError, report: Any) -> GuestError:
        if self.text is None:
            return error
        message = self.text.plain(error["message"])
        return {**error, "message": message, "rendering": self.text.render(report)}

    def of_collection(self, report: Any) -> GuestError | None:
        """Return the skip or error of a file or class that was not collected, or else None."""
        if report.skipped:
            return self._rendered(outcomes.skip(_skip_reason(report)), report)
        if not report.failed:
            return None
        raised = getattr(getattr(getattr(report, "call", None), "excinfo", None), "value", None)
        # pytest wraps an ImportError or SyntaxError in a text of its own.
        while isinstance(raised, pytest.Collector.CollectError) and raised.__cause__:
            raised = raised.__cause__
        if type(raised).__name__ == "ConftestImportFailure":
            raised = getattr(raised, "__cause__", None)
        error = outcomes.of(raised) if raised else outcomes.error(report.longreprtext)
        return self._rendered(outcomes.in_fixture(error, "the collection of tests"), report)

    def pytest_assertrepr_compare(self, op: str, left: object, right: object) -> None:
        """Keep the sides of what may turn out to be the failed comparison."""
        self.compared = outcomes.explain_equality(left, right) if op == "==" else None

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, call: Any) -> Generator[None, Any, None]:
        """Describe the exception, which a report does not keep."""
        report = (yield).get_result()
        compared, self.compared = self.compared, None
        if report.failed and call.excinfo:
            error = outcomes.of(call.excinfo.value)
            if not hasattr(report.longrepr, "reprtraceback"):
                # A missing fixture, a doctest or a plugin's own kind of test explains itself.
                reason = getattr(report.longrepr, "errorstring", "").partition("\n")[0]
                text = f"{reason}\n{report.longreprtext.strip()}".strip()
                error["message"] = outcomes.failure(text)["message"]
                if error["types"][0].endswith(("DocTestFailure", "MultipleDoctestFailures")):
                    error["kind"] = "assertion"
            elif compared and " == " in error["message"] and "assert not " not in error["message"]:
                error["explanation"] = compared
            report.junit_pyodide_error = error

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_logreport(self, report: Any) -> Generator[None, Any, None]:
        """Record the report of one phase or subtest, before pytest counts it."""
        self._take(report)
        yield

    def _take(self, report: Any) -> None:
        is_subtest = hasattr(report, "context")
        errors = self.step.errors
        if report.failed:
            error = getattr(report, "junit_pyodide_error", None)
            error = error or outcomes.failure(report.longreprtext)
            if is_subtest:
                error = outcomes.with_note(error, f"in the subtest {report.head_line}")
            elif report.when in _PHASES:
                error = outcomes.in_fixture(error, _PHASES[report.when])
            errors.append(self._rendered(error, report))
            if self.step.expected_to_fail:
                # As an xfail, a known failure counts neither for --maxfail nor for the exit status.
                report.outcome, report.wasxfail = "skipped", "known failure"
            self.any_failed |= report.failed
        elif is_subtest:
            return
        elif report.skipped:
            errors.append(
                outcomes.expected_failure(report.wasxfail.removeprefix("reason: "))
                if hasattr(report, "wasxfail")
                else self._rendered(outcomes.skip(_skip_reason(report)), report)
            )
        elif report.when == "call":
            self.was_called = report.passed
            self.step.unexpected_pass = hasattr(report, "wasxfail")
        if errors and report.sections:
            self._keep_output(report)

    def _keep_output(self, report: Any) -> None:
        log = f"{report.caplog}\n" if report.caplog else ""
        for name, text in (("stdout", report.capstdout), ("stderr", report.capstderr + log)):
            if len(text) > len(self.step.captured.get(name, "")):
                self.step.captured[name] = cut(text, _LONGEST_OUTPUT)
