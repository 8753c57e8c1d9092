"""The pauses of a suite's session, in which Java decides what runs next.

The session pauses before and after it collects a file, and before each test. So Java always knows
what a crash or a hang belongs to.
"""

import os
import site
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.machinery import PathFinder

from .. import _errors, _host, _imports
from .._background import Background
from .._errors import RefusedError
from .._messages import (
    Display,
    GuestError,
    Parallelism,
    PausePoint,
    SessionSummary,
    SuiteEnding,
    SuiteNode,
    integer,
)
from .._requests import Answer, RunFramework, unexpected
from . import outcomes

_MOST_ERRORS = 50
_SITE = site.getsitepackages()[0]
_NOT_UNDER_TEST = frozenset({"__main__", "conftest", "test", "tests", "testing"})


def node(name: str, names: list[str], file: str, line: int = 0) -> SuiteNode:
    """Describe a test or a file by its id, its path in the tree, and its source."""
    return {
        "id": str(name),
        "names": [str(each) for each in names],
        "file": file,
        "line": integer(line),
    }


def ending(
    status: int,
    *,
    any_failed: bool = False,
    stop_reason: str | None = None,
    cause: GuestError | None = None,
    summary: SessionSummary | None = None,
) -> SuiteEnding:
    """Describe how a session has ended. The status has the meaning of pytest's exit code."""
    return {
        "type": "suiteEnding",
        "status": status,
        "anyFailed": any_failed,
        "stopReason": stop_reason,
        "cause": cause,
        "summary": summary,
    }


@dataclass
class Step:
    """Java's order to run one test, and its result. The test has passed if it has no errors."""

    index: int
    following: int | None
    expected_to_fail: bool
    errors: list[GuestError] = field(default_factory=list)
    captured: dict[str, str] = field(default_factory=dict)
    unexpected_pass: bool = False


class Pauses:
    """The pauses of one session."""

    def __init__(self, request_id: int, background: Background, suite: RunFramework) -> None:
        self.terminal = suite["terminal"]
        self.arguments_of_project = suite["ofProject"]
        self.request_id = request_id
        self.background = background
        self.directory = os.getcwd()

    def short(self, file: str) -> str:
        """Return a file's path relative to the working directory or to site-packages."""
        return file.removeprefix(f"{self.directory}/").removeprefix(f"{_SITE}/")

    def may_collect(self, file: SuiteNode) -> bool:
        """Ask Java whether to import a file. A file that has crashed an interpreter is left out."""
        answer = self._pause({"type": "beforeCollecting", "file": file}, [])
        if answer["type"] == "collect":
            return answer["collect"]
        _require_finish(answer)
        return False

    def collected(self, place: SuiteNode, error: GuestError | None) -> bool:
        """Report a collected file or part of one. Return whether it is expected to fail."""
        if error and error["kind"] != "skip":
            _imports.take_refusal(checks_modules=False)  # The file has failed already.
        answer = self._pause({"type": "afterCollecting", "node": place}, [error] if error else [])
        if answer["type"] == "noted":
            return answer["expectedToFail"]
        _require_finish(answer)
        return False

    def steps(
        self,
        tests: list[SuiteNode],
        parallelism: Parallelism | None = None,
        display: Display | None = None,
    ) -> Iterator[Step]:
        """Offer the tests to Java, and yield a step for each test that it wants run.

        The caller must put the test's result into the step before it asks for the next step.
        """
        if refusal := _imports.take_refusal():
            raise RefusedError("setup", str(refusal))
        _refuse_shadows()
        order = self._pause(
            {
                "type": "beforeFirstTest",
                "tests": tests,
                "parallelism": parallelism,
                "display": display,
            },
            [],
        )
        while order["type"] == "runTest":
            step = Step(order["position"], order["next"], order["expectedToFail"])
            yield step
            if any(not future.done() for future in self.background.not_waited_for):
                step.errors.append(outcomes.error(outcomes.NOT_WAITED_FOR))
            _errors.add_refused_import(step.errors)
            self.background.not_waited_for.clear()
            # A skip must not hide a failure.
            errors = sorted(step.errors, key=lambda error: error["kind"] == "skip")
            output = step.captured if errors else {}
            point: PausePoint = {
                "type": "afterTest",
                "position": step.index,
                "stdout": output.get("stdout", ""),
                "stderr": output.get("stderr", ""),
                "unexpectedPass": step.unexpected_pass,
            }
            order = self._pause(point, errors[:_MOST_ERRORS])
        _require_finish(order)

    def _pause(self, point: PausePoint, errors: list[GuestError]) -> Answer:
        return _host.ask(
            {
                "type": "paused",
                "id": self.request_id,
                "point": point,
                "errors": errors,
                "coverage": _host.new_coverage(),
            }
        )


def _require_finish(answer: Answer) -> None:
    if answer["type"] != "finish":
        raise unexpected(answer)


def _refuse_shadows() -> None:
    """Refuse the session if the tests have imported a copied module that hides an installed one.

    Such tests would say nothing about the installed package.
    """
    for name, module in list(sys.modules.items()):
        if "." in name or name in _NOT_UNDER_TEST or name.startswith("test_"):
            continue
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and not file.startswith("/lib/"):
            installed = PathFinder.find_spec(name, [_SITE])
            if installed and installed.origin:
                raise RefusedError(
                    "setup",
                    f"The tests import {name} from the copied {file}, which hides the installed"
                    " package. Copy the tests without the source, or run the installed tests with"
                    " --pyargs.",
                )
