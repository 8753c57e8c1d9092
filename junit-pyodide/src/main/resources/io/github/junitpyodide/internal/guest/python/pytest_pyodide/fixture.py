"""The fixtures of pytest-pyodide."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest

from . import _java
from .runner import Runner
from .utils import (
    browser_name,
    parse_driver_timeout,
    set_webdriver_script_timeout,
    skip_unsupported,
)


def _refuse_unused_distribution() -> None:
    """Fail if --dist-dir names a distribution that the run does not use.

    Otherwise the tests could pass on other builds than those that the user means.
    """
    directory = vars(pytest)["pyodide_dist_dir"]
    has_lockfile = directory and Path(str(directory), "pyodide-lock.json").is_file()
    if has_lockfile and not _java.has_own_packages():
        pytest.fail(
            f"--dist-dir names the distribution in {directory}, which this run does not use."
            " Give that directory to junit-pyodide as the Pyodide to run, or name a lockfile.",
            pytrace=False,
        )


@contextmanager
def _new_runner() -> Iterator[Runner]:
    _refuse_unused_distribution()
    runner = next(kind for kind in Runner.__subclasses__() if kind.browser == browser_name())()
    try:
        yield runner
    finally:
        runner.quit()


@contextmanager
def _for_test(runner: Runner, request: pytest.FixtureRequest) -> Iterator[Runner]:
    runner.clean_logs()
    with set_webdriver_script_timeout(runner, parse_driver_timeout(request.node)):
        yield runner


@contextmanager
def selenium_context_manager(selenium_module_scope: Runner) -> Iterator[Runner]:
    """Lend the module's interpreter to a Hypothesis test, which refuses function fixtures."""
    selenium_module_scope.clean_logs()
    yield selenium_module_scope


@pytest.fixture(scope="module", params=[browser_name()])
def runtime(request: pytest.FixtureRequest) -> str:
    """Return the engine's name. It is a parameter so that test ids match pytest-pyodide's."""
    return str(request.param)


@pytest.fixture(scope="module")
def selenium_module_scope(runtime: str) -> Iterator[Runner]:
    with _new_runner() as runner:
        yield runner


@pytest.fixture(scope="module")
def selenium_esm(runtime: str) -> Iterator[Runner]:
    with _new_runner() as runner:
        yield runner


@pytest.fixture
def selenium(request: pytest.FixtureRequest, selenium_module_scope: Runner) -> Iterator[Runner]:
    """The interpreter that the tests of a module share."""
    with _for_test(selenium_module_scope, request) as runner:
        yield runner


@pytest.fixture
def selenium_standalone(request: pytest.FixtureRequest, runtime: str) -> Iterator[Runner]:
    """An interpreter for one test."""
    with _new_runner() as runner, _for_test(runner, request):
        yield runner


@pytest.fixture
def selenium_standalone_refresh(selenium: Runner) -> Iterator[Runner]:
    """The module's interpreter, which is replaced after the test."""
    yield selenium
    selenium.refresh()


@pytest.fixture
def selenium_jspi(selenium_standalone: Runner) -> Runner:
    if not selenium_standalone.run_js("return Boolean(pyodide._module.jspiSupported);"):
        pytest.skip("selenium_jspi needs stack switching (JSPI), which is off or missing here")
    return selenium_standalone


@pytest.fixture(params=[False, True])
def selenium_also_with_jspi(request: pytest.FixtureRequest, selenium: Runner) -> Any:
    return request.getfixturevalue("selenium_jspi") if request.param else selenium


@pytest.fixture
def selenium_worker(selenium: Runner) -> Runner:
    if selenium.browser == "node" or selenium.run_js("return 'document' in self;"):
        pytest.skip("selenium_worker needs a browser that runs Pyodide in a worker")
    return selenium


@pytest.fixture(scope="module", params=["module"])
def script_type(request: pytest.FixtureRequest) -> str:
    return str(request.param)


def _unsupported(name: str) -> Callable[..., object]:
    def of_session() -> None:
        skip_unsupported(f"fixture {name}")

    def of_module(runtime: str) -> None:
        of_session()

    if name.startswith("web_server"):
        return pytest.fixture(name=name, scope="session")(of_session)
    return pytest.fixture(name=name, scope="module")(of_module)


console_html_fixture = _unsupported("console_html_fixture")
playwright_browsers = _unsupported("playwright_browsers")
selenium_jspi_worker = _unsupported("selenium_jspi_worker")
selenium_standalone_noload = _unsupported("selenium_standalone_noload")
selenium_webworker_standalone = _unsupported("selenium_webworker_standalone")
selenium_worker_module_scope = _unsupported("selenium_worker_module_scope")
web_server_main = _unsupported("web_server_main")
web_server_secondary = _unsupported("web_server_secondary")
