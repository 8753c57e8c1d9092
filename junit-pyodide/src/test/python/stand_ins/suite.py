"""Stands in for Java's side of a suite's session: it answers the pauses and keeps the results."""

import sys
import time
import unittest
from importlib import import_module

import _pytest.assertion.rewrite
import _pytest.fixtures
import _pytest.runner
import pytest

from junit_pyodide import _wheels
from junit_pyodide._background import Background
from junit_pyodide.suite import in_package, loop, pauses, pytest_imports, pytest_repairs


class Session:
    """Orders the tests, and holds what the guest has reported on them."""

    def __init__(
        self, order=None, known_failures=(), left_out=(), replay=None, complete=True, fixtures=None
    ):
        self.fixtures = fixtures
        self.order = order
        self.known_failures = known_failures
        self.left_out = left_out
        self.replay = replay
        self.complete = complete
        self.offer = {"tests": []}
        self.collection_errors = {}
        self.results = {}
        self.ending = None

    @property
    def ids(self):
        return [test["id"] for test in self.offer["tests"]]

    @property
    def kinds(self):
        """The kinds of each test's errors, by the last name of the test."""
        return {name: [e["kind"] for e in each["errors"]] for name, each in self.results.items()}

    def error(self, name):
        [error] = self.results[name]["errors"]
        return error

    def answer(self, question):
        if question["type"] == "sleep":
            time.sleep(question["nanos"] / 1e9)
            return {"type": "proceed"}
        if question["type"] == "askFixture":
            return self.fixtures(question["question"])
        if question["type"] == "outputs":
            if question["message"]["type"] == "askComplete":
                return {"type": "completeness", "complete": self.complete}
            return self.replay or {"type": "proceed"}
        point, errors = question["point"], question["errors"]
        if point["type"] == "beforeCollecting":
            return {"type": "collect", "collect": point["file"]["id"] not in self.left_out}
        if point["type"] == "afterCollecting":
            if errors:
                [self.collection_errors[point["node"]["id"]]] = errors
            return {"type": "noted", "expectedToFail": point["node"]["id"] in self.known_failures}
        if point["type"] == "beforeFirstTest":
            self.offer = point
            self.order = list(range(len(self.ids)) if self.order is None else self.order)
        else:
            name = self.offer["tests"][point["position"]]["names"][-1]
            self.results[name] = {**point, "errors": errors}
        return self._next_order()

    def _next_order(self):
        if not self.order:
            return {"type": "finish"}
        position = self.order.pop(0)
        return {
            "type": "runTest",
            "position": position,
            "next": self.order[0] if self.order else None,
            "expectedToFail": self.ids[position] in self.known_failures,
        }


@pytest.fixture
def run_suite(project, host, monkeypatch):
    """A function that runs a session of a framework in the project, and returns its `Session`."""
    # A session patches the pytest and the unittest that it shares with these tests.
    for owner, name in (
        (_pytest.assertion.rewrite, "_rewrite_test"),
        (_pytest.assertion.rewrite, "_write_pyc"),
        (_pytest.fixtures, "TEST_OUTCOME"),
        (_pytest.runner, "TEST_OUTCOME"),
        (unittest.TestCase, "_callTestMethod"),
    ):
        monkeypatch.setattr(owner, name, getattr(owner, name))
    for name, module in list(sys.modules.items()):
        if name.startswith("_pytest.") and "import_path" in vars(module):
            monkeypatch.setattr(module, "import_path", pytest_imports._original_import_path)
    pytest_repairs.install.cache_clear()
    monkeypatch.setattr(pauses, "_SITE", str(project.site))
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    # This plugin collects all garbage at the end of a session, which is slow.
    monkeypatch.setenv("PYTEST_ADDOPTS", "-p no:unraisableexception")

    def run(runner, *arguments, terminal=None, of_project=0, **orders):
        if _wheels.files:
            # This check takes every file outside /lib for a copy, which here includes the wheel's.
            monkeypatch.setattr(pauses, "_refuse_shadows", lambda: None)
        session = Session(**orders)
        host.answer = session.answer
        request = {"terminal": terminal, "ofProject": of_project}
        main = import_module(f"junit_pyodide.suite.run_{runner}").main
        with loop.for_session(), in_package.session():
            session.ending = main(pauses.Pauses(7, Background(), request), list(arguments))
        return session

    return run
