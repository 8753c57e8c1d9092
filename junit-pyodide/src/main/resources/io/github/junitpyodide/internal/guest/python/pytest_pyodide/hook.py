"""The options and marks of pytest-pyodide. Every session loads them, so they must disturb none."""

from collections.abc import Generator
from importlib import import_module
from pathlib import Path
from typing import Any

import pytest

from . import fixture
from .runner import Runner
from .utils import browser_name, parse_xfail_browsers

_MARKS = {
    "driver_timeout(seconds)": "the time that each call of a selenium fixture may take",
    "xfail_browsers(**reasons)": "the engines on which the test is expected to fail",
    "skip_refcount_check": "has no effect",
    "skip_pyproxy_check": "has no effect",
}


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    """Register the fixtures under the name that `pytest_plugins` and `-p no:` use."""
    pluginmanager.register(fixture, "pytest_pyodide")
    # An installed pytest-pyodide has this entry point, which would register this module again.
    pluginmanager.set_blocked("pytest_pyodide_hook")


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_load_initial_conftests(parser: pytest.Parser) -> Generator[None, Any, None]:
    """Add the options after the project's conftests have, so that their names take precedence."""
    yield
    groups = [parser._anonymous, *parser._groups]
    taken = {name for group in groups for option in group.options for name in option.names()}
    options: dict[str, dict[str, Any]] = {
        "--dist-dir": {"type": lambda name: Path(name).resolve(), "default": "pyodide"},
        "--rt": {"dest": "pyodide_runtimes"},
        "--runtime": {"dest": "pyodide_runtimes"},
        "--runner": {"dest": "pyodide_runner"},
        "--run-in-pyodide": {"action": "store_true"},
    }
    for name, settings in options.items():
        if name not in taken:
            parser.getgroup("pytest-pyodide").addoption(name, **settings)


def pytest_configure(config: pytest.Config) -> None:
    for mark, meaning in _MARKS.items():
        config.addinivalue_line("markers", f"{mark}: {meaning}")
    if config.getoption("doctestmodules", False):
        # Every doctest runs in Pyodide here, so the flag only has to be known.
        import_module("doctest").register_optionflag("RUN_IN_PYODIDE")
    runtimes = config.getoption("pyodide_runtimes", None) or browser_name()
    named = [name.strip() for name in runtimes.split(",")]
    engines = {name.removesuffix("-no-host") for name in named} - {"host"}
    if engines and browser_name() not in engines:
        raise pytest.UsageError(
            f"--runtime asks for {', '.join(sorted(engines))}, but the engine is {browser_name()}."
            " Choose the engine in junit-pyodide, and leave --runtime out."
        )
    # Suites read these attributes of the pytest module.
    vars(pytest).update(
        pyodide_runtimes=engines & {browser_name()},
        pyodide_run_host_test="host" in named or not any("-no-host" in name for name in named),
        pyodide_dist_dir=config.getoption("dist_dir", None),
    )


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    if "runtime" not in getattr(item, "fixturenames", ()):
        if not vars(pytest)["pyodide_run_host_test"]:
            pytest.skip("--runtime leaves out the tests that have no selenium fixture")
    elif not vars(pytest)["pyodide_runtimes"]:
        pytest.skip("--runtime=host leaves out the tests that have a selenium fixture")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    reason = parse_xfail_browsers(item).get(browser_name())
    if reason is not None and any(
        isinstance(value, Runner) for value in getattr(item, "funcargs", {}).values()
    ):
        pytest.xfail(reason)
