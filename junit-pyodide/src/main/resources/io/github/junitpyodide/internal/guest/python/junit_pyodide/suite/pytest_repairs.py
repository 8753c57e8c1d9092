"""Changes to pytest's private parts, where Pyodide breaks them or makes them slow."""

import os
import tempfile
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

import pytest
from _pytest import capture, fixtures, runner
from _pytest.assertion import rewrite

from .. import CpuLimitExceeded, _bytecode


def _fix_capture() -> None:
    """Some releases cannot use a file that has been unlinked, and pytest captures into such."""
    try:
        with tempfile.TemporaryFile() as probe:
            os.fstat(probe.fileno())
            probe.truncate()
    except OSError:
        vars(capture)["TemporaryFile"] = tempfile.NamedTemporaryFile


def _fix_umask() -> None:
    """Some releases start with 0o777, with which pytest cannot use its cache directory."""
    if (mask := os.umask(0o022)) != 0o777:
        os.umask(mask)


def _take_limits_for_outcomes() -> None:
    """Else a fixture that a limit has stopped stays half set up, and fails the next test too."""
    for module in (fixtures, runner):
        vars(module)["TEST_OUTCOME"] += (CpuLimitExceeded,)


def _cache_rewritten_tests() -> None:
    """pytest's own cache would end with the interpreter."""
    rewrite_test = rewrite._rewrite_test

    def cached(file: Path, config: pytest.Config) -> tuple[Any, CodeType]:
        purpose = f"{file} {pytest.__version__} {config.getini('enable_assertion_pass_hook')}"
        # The first value serves only `_write_pyc`.
        return None, _bytecode.cached(
            file.read_bytes(), purpose, lambda: rewrite_test(file, config)[1]
        )

    vars(rewrite).update(_rewrite_test=cached, _write_pyc=lambda *_: True)


@cache
def install() -> None:
    """Make the changes, once."""
    _fix_capture()
    _fix_umask()
    _take_limits_for_outcomes()
    _cache_rewritten_tests()
