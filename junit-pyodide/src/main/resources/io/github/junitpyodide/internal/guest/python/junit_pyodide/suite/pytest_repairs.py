"""Patches pytest's private parts, where Pyodide breaks them or makes them slow."""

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
    """Make pytest capture into named files, on releases that cannot use an unlinked file."""
    try:
        with tempfile.TemporaryFile() as probe:
            os.fstat(probe.fileno())
            probe.truncate()
    except OSError:
        vars(capture)["TemporaryFile"] = tempfile.NamedTemporaryFile


def _fix_umask() -> None:
    """Reset the umask 0o777 of some releases, with which pytest cannot use its cache directory."""
    if (mask := os.umask(0o022)) != 0o777:
        os.umask(mask)


def _treat_limits_as_outcomes() -> None:
    """Make pytest treat CpuLimitExceeded as a test's outcome.

    Otherwise a fixture that a limit has stopped stays half set up, and fails the next test too.
    """
    for module in (fixtures, runner):
        vars(module)["TEST_OUTCOME"] += (CpuLimitExceeded,)


def _cache_rewritten_tests() -> None:
    """Cache rewritten test modules in Java, since pytest's own cache ends with the interpreter."""
    rewrite_test = rewrite._rewrite_test

    def cached(file: Path, config: pytest.Config) -> tuple[Any, CodeType]:
        purpose = f"{file} {pytest.__version__} {config.getini('enable_assertion_pass_hook')}"
        # The first value is used only by `_write_pyc`, which is disabled below.
        return None, _bytecode.cached(
            file.read_bytes(), purpose, lambda: rewrite_test(file, config)[1]
        )

    vars(rewrite).update(_rewrite_test=cached, _write_pyc=lambda *_: True)


@cache
def install() -> None:
    """Apply the patches, once for each interpreter."""
    _fix_capture()
    _fix_umask()
    _treat_limits_as_outcomes()
    _cache_rewritten_tests()
