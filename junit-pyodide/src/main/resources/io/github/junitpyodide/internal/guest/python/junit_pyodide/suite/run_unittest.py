"""Runs unittest, with the arguments of `python -m unittest`."""

import os
import sys
import unittest
from collections.abc import Iterator
from fnmatch import fnmatch
from inspect import unwrap
from typing import Any

from .. import _source_tree
from .._limits import Watch
from .._messages import GuestError, SuiteEnding, SuiteNode
from . import in_package, loop, outcomes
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
    if kind.__module__ == "unittest.loader":  # This test stands for an unimportable module.
        return node(method, [method], "")
    code = getattr(unwrap(getattr(kind, method, object)), "__code__", None)
    file, line = (code.co_filename, code.co_firstlineno) if code else ("", 0)
    shown = _source_tree.shown_path(file)
    return node(test.id(), [kind.__module__, kind.__qualname__, method], shown, line)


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
            self.found.append(outcomes.with_note(outcomes.of(err[1]), f"in the subtest {name}"))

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
    """Return a test that does nothing.

    When unittest reaches this test, it tears down the previous class, and also the previous module
    if `module` is another one.
    """
    members = {"__module__": module, "run": lambda *_: None}
    test: unittest.TestCase = type("Boundary", (unittest.TestCase,), members)()
    return test


class _Ordered(unittest.TestSuite):
    """The tests in Java's order. unittest itself sets up classes and modules between them."""

    _cleanup = False

    def __init__(self, pauses: Pauses, tests: list[Any], result: _Result) -> None:
        super().__init__()
        self.pauses, self.tests, self.result = pauses, tests, result
        self.failed_set_up: list[GuestError] = []

    def __iter__(self) -> Iterator[Any]:
        for step in self.pauses.steps([_node(test) for test in self.tests]):
            with Watch():
                yield from self.run_step(step)
        self.result.found = []

    def run_step(self, step: Step) -> Iterator[Any]:
        result, test = self.result, self.tests[step.index]
        result.found, result.has_passed, runs = step.errors, False, result.testsRun
        yield test
        if result.testsRun == runs:
            # unittest reports a failed set-up once, and then skips its tests without a report.
            step.errors += [] if step.errors else self.failed_set_up
            self.failed_set_up = list(step.errors)
        if not step.errors and not result.has_passed:
            step.errors.append(outcomes.error("unittest did not run the test."))
        following = type(None if step.following is None else self.tests[step.following])
        if following is not type(test):
            same = following.__module__ == type(test).__module__
            yield _boundary(following.__module__ if same else __name__)


class _InPackageLoader(unittest.TestLoader):
    """Loads the tests in a package's source as parts of the installed package."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, str] = {}

    def discover(
        self, start_dir: str, pattern: str = "test*.py", top_level_dir: str | None = None
    ) -> unittest.TestSuite:
        in_package.use_test_patterns([pattern or "test*.py"])
        # A shipped package's `load_tests` names its own directory, which may lack some tests.
        init = _source_tree.collected_as.get(f"{start_dir}/__init__.py")
        return super().discover(os.path.dirname(init or "") or start_dir, pattern, top_level_dir)

    def source(self, path: str) -> _source_tree.SourceFile | None:
        source = _source_tree.locate(path if path.endswith(".py") else f"{path}/__init__.py")
        root = str(vars(self)["_top_level_dir"])
        return None if source is None or in_package.stands_alone(source, root) else source

    def _get_name_from_path(self, path: str) -> str:
        source = self.source(path)
        name = source.name if source else self.names.get(path)
        return name or str(super()._get_name_from_path(path))  # type: ignore[misc]

    def _find_test_path(self, path: str, pattern: str, *more: Any, **keywords: Any) -> Any:
        is_test = path.endswith(".py") and fnmatch(os.path.basename(path), pattern)
        if (is_test or os.path.isfile(f"{path}/__init__.py")) and (source := self.source(path)):
            try:
                file = in_package.file_to_run(source)
            except ImportError as error:
                return vars(unittest.loader)["_FailedTest"](source.name, error), False
            if is_test:
                # unittest requires that a module comes from the file that it has found.
                path, self.names[file] = file, source.name
        return super()._find_test_path(path, pattern, *more, **keywords)  # type: ignore[misc]


def _module_name(argument: str) -> str:
    """Return the module name for a source file, and any other argument unchanged.

    unittest itself would import `src/pkg/test_it.py` as `src.pkg.test_it`.
    """
    is_file = argument.endswith(".py") and os.path.isfile(argument)
    if is_file and (source := _source_tree.locate(argument)):
        in_package.file_to_run(source)
        return source.name
    return argument


def main(pauses: Pauses, arguments: list[str]) -> SuiteEnding:
    """Run a session, and say how it ended."""
    result = _Result()

    class Loader(_InPackageLoader):
        def _find_test_path(self, path: str, pattern: str, *more: Any, **keywords: Any) -> Any:
            find = _InPackageLoader._find_test_path
            if not path.endswith(".py") or not fnmatch(os.path.basename(path), pattern):
                return find(self, path, pattern, *more, **keywords)
            name = self._get_name_from_path(path)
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
        words = arguments if arguments[:1] == ["discover"] else map(_module_name, arguments)
        unittest.main(None, None, ["unittest", *words], runner, Loader(), exit=False)
    except SystemExit:
        return ending(_BAD_ARGUMENTS)
    except ImportError as error:
        print(error, file=sys.stderr)
        return ending(_BAD_ARGUMENTS)
    return ending(1, cause=result.found[0]) if result.found else ending(0)
