"""Runs unittest, with the arguments of `python -m unittest`."""

import os
import sys
import unittest
from collections.abc import Iterator
from fnmatch import fnmatch
from inspect import unwrap
from typing import Any

from .._limits import Watch
from .._messages import GuestError, SuiteEnding, SuiteNode
from . import loop, outcomes
from .pauses import Pauses, Step, ending, node

_BAD_ARGUMENTS = 4


def _flat(tests: Any) -> Iterator[Any]:
    if isinstance(tests, unittest.BaseTestSuite):
        for each in tests:
            yield from _flat(each)
    else:
        yield tests


def _node(test: Any) -> SuiteNode:
    kind, method = type(test), getattr(test, "_testMethodName", "")
    if test.id() != f"{kind.__module__}.{kind.__qualname__}.{method}":
        return node(test.id(), [test.id()], "")
    if kind.__module__ == "unittest.loader":  # It stands for a module that cannot be imported.
        return node(method, [method], "")
    code = getattr(unwrap(getattr(kind, method, object)), "__code__", None)
    file, line = (code.co_filename, code.co_firstlineno) if code else ("", 0)
    return node(test.id(), [kind.__module__, kind.__qualname__, method], file, line)


class _Result(unittest.TestResult):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[GuestError] = []
        self.has_passed = False

    def addSuccess(self, test: Any) -> None:
        self.has_passed = True

    def addError(self, test: Any, err: Any) -> None:
        error = outcomes.of(err[1])
        is_test = isinstance(test, unittest.TestCase)
        self.found.append(error if is_test else outcomes.in_fixture(error, str(test)))

    addFailure = addError

    def addSubTest(self, test: Any, subtest: Any, err: Any) -> None:
        if err:
            name = subtest.id().removeprefix(test.id()).strip()
            self.found.append(outcomes.noted(outcomes.of(err[1]), f"in the subtest {name}"))

    def addSkip(self, test: Any, reason: str) -> None:
        if hasattr(test, "test_case"):  # Only a subtest is skipped.
            self.has_passed = True
        else:
            self.found.append(outcomes.skip(str(reason)))

    def addExpectedFailure(self, test: Any, err: Any) -> None:
        self.found.append(outcomes.expected_failure(""))

    def addUnexpectedSuccess(self, test: Any) -> None:
        self.found.append(outcomes.failure("The test passed, but has @expectedFailure."))


def _boundary(module: str) -> unittest.TestCase:
    """A test that does nothing. Reaching it, unittest tears down a class, or a module too."""
    members = {"__module__": module, "run": lambda *_: None}
    test: unittest.TestCase = type("Boundary", (unittest.TestCase,), members)()
    return test


class _Ordered(unittest.TestSuite):
    """The tests that Java asks for. unittest itself sets classes and modules up between them."""

    _cleanup = False

    def __init__(self, pauses: Pauses, tests: list[Any], result: _Result) -> None:
        super().__init__()
        self.pauses, self.tests, self.result = pauses, tests, result
        self.failed_set_up: list[GuestError] = []

    def __iter__(self) -> Iterator[Any]:
        for step in self.pauses.steps([_node(test) for test in self.tests]):
            with Watch():
                yield from self.take(step)
        self.result.found = []

    def take(self, step: Step) -> Iterator[Any]:
        result, test = self.result, self.tests[step.index]
        result.found, result.has_passed, runs = step.errors, False, result.testsRun
        yield test
        if result.testsRun == runs:
            # unittest tells of a failed set-up once, and then skips its tests without a report.
            step.errors += [] if step.errors else self.failed_set_up
            self.failed_set_up = list(step.errors)
        if not step.errors and not result.has_passed:
            step.errors.append(outcomes.error("unittest did not run the test."))
        following = type(None if step.following is None else self.tests[step.following])
        if following is not type(test):
            same = following.__module__ == type(test).__module__
            yield _boundary(following.__module__ if same else __name__)


def main(pauses: Pauses, arguments: list[str]) -> SuiteEnding:
    """Run a session, and say how it ended."""
    result = _Result()

    class Loader(unittest.TestLoader):
        def _find_test_path(self, path: str, pattern: str, *more: Any, **keywords: Any) -> Any:
            find = unittest.TestLoader._find_test_path  # type: ignore[attr-defined]
            if not path.endswith(".py") or not fnmatch(os.path.basename(path), pattern):
                return find(self, path, pattern, *more, **keywords)
            name = self._get_name_from_path(path)  # type: ignore[attr-defined]
            file = node(name, [name], path)
            if not pauses.may_collect(file):
                return None, False
            found = find(self, path, pattern, *more, **keywords)
            pauses.collected(file, None)
            return found

    class Runner:
        def run(self, tests: Any) -> unittest.TestResult:
            return _Ordered(pauses, list(_flat(tests)), result).run(result)

    if arguments and os.path.isdir(arguments[0]):
        top = ["-t", "."] if os.path.isfile(f"{arguments[0]}/__init__.py") else []
        arguments = ["discover", *top, "-s", *arguments]
    loop.await_test_methods()
    runner: Any = Runner()
    try:
        unittest.main(None, None, ["unittest", *arguments], runner, Loader(), exit=False)
    except SystemExit:
        return ending(_BAD_ARGUMENTS)
    except ImportError as error:
        print(error, file=sys.stderr)
        return ending(_BAD_ARGUMENTS)
    return ending(1, cause=result.found[0]) if result.found else ending(0)
