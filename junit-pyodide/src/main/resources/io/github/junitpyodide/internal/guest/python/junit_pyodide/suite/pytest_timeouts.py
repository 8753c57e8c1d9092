"""Turns pytest-timeout's settings into the library's limit, as Pyodide has no timers or threads."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from math import isnan
from typing import Any, ClassVar, NamedTuple

import pytest

from . import time_limit
from .pytest_stand_ins import StandIn, Wrapper


class _Limit(NamedTuple):
    seconds: float
    setting: str


class _Hooks:
    """The hooks of pytest-timeout, which a conftest may implement. They are never called."""

    @pytest.hookspec(firstresult=True)
    def pytest_timeout_set_timer(self, item: object, settings: object) -> None: ...

    @pytest.hookspec(firstresult=True)
    def pytest_timeout_cancel_timer(self, item: object) -> None: ...


def _first_limit(*settings: tuple[Any, str]) -> _Limit | None:
    """Return the limit of the first setting that has a value.

    A value of zero or less gives None, which leaves the library's own limit in force.
    """
    for value, setting in settings:
        if value is None or value == "":
            continue
        try:
            seconds = float(value)
        except (TypeError, ValueError):
            seconds = float("nan")
        if isnan(seconds):
            raise pytest.UsageError(f"{setting} is {value!r}. Give a number of seconds.")
        return _Limit(seconds, setting) if seconds > 0 else None
    return None


def _mark(
    timeout: object = None,
    method: object = None,
    *,
    func_only: bool | None = None,
    disable_debugger_detection: object = None,
) -> tuple[object, bool | None]:
    return timeout, func_only


class Timeouts(StandIn):
    """A plugin in place of pytest-timeout."""

    project = "pytest-timeout"
    module = "pytest_timeout"
    names = ("timeout", "pytest_timeout")
    replaces = True
    options: ClassVar[Mapping[tuple[str, ...], Mapping[str, Any]]] = {
        ("--timeout",): {"dest": "timeout", "type": float},
        ("--session-timeout",): {"dest": "session_timeout", "type": float},
        ("--timeout-method", "--timeout_method"): {
            "dest": "timeout_method",
            "choices": ["signal", "thread"],
        },
        ("--timeout-disable-debugger-detection",): {
            "dest": "timeout_disable_debugger_detection",
            "action": "store_true",
        },
    }
    ini_keys: ClassVar[Mapping[str, Any]] = {
        "timeout": "string",
        "session_timeout": "string",
        "timeout_method": "string",
        "timeout_func_only": "bool",
        "timeout_disable_debugger_detection": "bool",
    }
    marks = ("timeout",)
    hooks = _Hooks

    def __init__(self) -> None:
        super().__init__()
        self.default: _Limit | None = None
        self.default_func_only = False
        self.session_limit: _Limit | None = None
        self.started = time.monotonic()
        self.call_limit: _Limit | None = None
        self.is_running = False
        self.bad_mark: str | None = None

    def pytest_configure(self, config: pytest.Config) -> None:
        """Read the settings, in pytest-timeout's order."""
        if not self.is_active:
            return
        file = config.inipath.name if config.inipath else "pytest's configuration"
        self.default = _first_limit(
            (self.option(config, "timeout"), "pytest's --timeout"),
            (os.environ.get("PYTEST_TIMEOUT"), "PYTEST_TIMEOUT"),
            (self.ini(config, "timeout"), f"timeout in {file}"),
        )
        self.default_func_only = bool(self.ini(config, "timeout_func_only"))
        self.session_limit = _first_limit(
            (self.option(config, "session_timeout"), "pytest's --session-timeout"),
            (self.ini(config, "session_timeout"), f"session_timeout in {file}"),
        )

    def _settings(self, item: pytest.Item) -> tuple[_Limit | None, bool]:
        mark = item.get_closest_marker("timeout") if self.is_active else None
        value, func_only = _mark(*mark.args, **mark.kwargs) if mark else (None, None)
        limit = self.default if value is None else _first_limit((value, "@pytest.mark.timeout"))
        return limit, self.default_func_only if func_only is None else func_only

    @contextmanager
    def _limited(self, limit: _Limit | None) -> Iterator[None]:
        if limit:
            self.is_running = True
            time_limit.start(*limit)
        yield
        if limit:
            self._end()

    def _end(self) -> None:
        if self.is_running:
            self.is_running = False
            time_limit.end()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Wrapper:
        """Limit a test with its fixtures, and end a session whose time is over."""
        limit, func_only, self.bad_mark = None, False, None
        try:
            limit, func_only = self._settings(item)
        except pytest.UsageError as error:
            self.bad_mark = str(error)
        except TypeError:
            self.bad_mark = "@pytest.mark.timeout takes seconds, method and func_only."
        self.call_limit = limit if func_only else None
        with self._limited(None if func_only else limit):
            yield
        if self.session_limit and time.monotonic() - self.started > self.session_limit.seconds:
            seconds, setting = self.session_limit
            item.session.shouldfail = f"it ran for longer than {seconds:g} s ({setting})"

    def pytest_runtest_setup(self) -> None:
        """Fail the test if its mark is wrong. Other tests are not affected."""
        if self.bad_mark:
            pytest.fail(self.bad_mark, pytrace=False)

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_call(self) -> Wrapper:
        """Limit a test without its fixtures."""
        with self._limited(self.call_limit):
            yield

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: Any) -> None:
        """End the limit when a test fails, since describing the failure may outlast it."""
        if call.excinfo:
            self._end()
