"""Reads pytest-pyodide's marks, and answers questions about the run."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NoReturn

import js

from . import _java


def skip_unsupported(feature: str) -> NoReturn:
    """Skip the test, or the module that is being imported."""
    import pytest

    reason = f"junit-pyodide does not offer pytest-pyodide's {feature}"
    raise pytest.skip.Exception(reason, allow_module_level=True)


@cache
def browser_name() -> str:
    """Return the engine's name in pytest-pyodide. GraalWasm, which has no DOM, counts as "node"."""
    agent = str(getattr(getattr(js, "navigator", None), "userAgent", "")).lower()
    # The order matters, since Chrome's user agent also names Safari.
    return next((name for name in ("firefox", "chrome", "safari") if name in agent), "node")


def package_is_built(package_name: str, dist_dir: object = None) -> bool:
    """Return whether `load_package` can find the package in this run. `dist_dir` is ignored."""
    return _java.has_package(package_name)


def parse_driver_timeout(node: Any) -> float | None:
    mark = node.get_closest_marker("driver_timeout")
    if mark is None:
        return None
    values = [*mark.args, *mark.kwargs.values()]
    if len(values) != 1 or not isinstance(values[0], int | float) or not values[0] > 0:
        raise ValueError(f"driver_timeout takes one positive number of seconds, but has {values}.")
    return values[0]


def parse_xfail_browsers(node: Any) -> dict[str, str]:
    mark = node.get_closest_marker("xfail_browsers")
    return dict(mark.kwargs) if mark else {}


@contextmanager
def set_webdriver_script_timeout(selenium: Any, script_timeout: float | None) -> Iterator[None]:
    """Limit each call into the interpreter to so many seconds, inside this context."""
    before = selenium.script_timeout
    selenium.set_script_timeout(before if script_timeout is None else script_timeout)
    try:
        yield
    finally:
        selenium.set_script_timeout(before)
