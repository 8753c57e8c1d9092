"""The value of the `selenium` fixtures."""

import json
from collections.abc import Sequence
from textwrap import dedent
from types import FunctionType
from typing import Any, NoReturn

from ._calls import Call, FindMissingImports, RunScript
from ._interpreter import Interpreter
from ._java import JavascriptException
from .config import get_global_config
from .utils import skip_unsupported

__all__ = [
    "JavascriptException",
    "NodeRunner",
    "Runner",
    "SeleniumChromeRunner",
    "SeleniumFirefoxRunner",
    "SeleniumSafariRunner",
]

_UNSUPPORTED = frozenset(
    {
        "base_url",
        "collect_garbage",
        "disable_pyproxy_tracing",
        "dist_dir",
        "driver",
        "enable_pyproxy_tracing",
        "get_num_hiwire_keys",
        "get_num_proxies",
        "goto",
        "run_webworker",
        "server_hostname",
        "server_log",
        "server_port",
        "urls",
    }
)


class Runner:
    """Runs code in its own interpreter. After a crash, the next call gets a new interpreter."""

    browser = ""
    JavascriptException = JavascriptException

    def __init__(self) -> None:
        # None stands for the run's own time limit.
        self.script_timeout: float | None = None
        self._logs: list[str] = []
        self._current: Interpreter | None = None

    def __getattr__(self, name: str) -> NoReturn:
        if name in _UNSUPPORTED:
            skip_unsupported(f"selenium.{name}")
        raise AttributeError(f"junit-pyodide's selenium fixture has no attribute {name!r}")

    def _interpreter(self) -> Interpreter:
        if self._current and not self._current.is_closed:
            return self._current
        packages = self._current.packages if self._current else []
        self._current = started = Interpreter(self._logs)
        started.load(packages)
        if script := get_global_config().get_initialize_script():
            self.run_js(script)
        return started

    def _call(self, call: Call) -> Any:
        return self._interpreter().call(call, self.script_timeout)

    def _call_function(self, function: FunctionType, arguments: object) -> Any:
        return self._call(self._interpreter().function_call(function, arguments))

    def _run_script(self, function: str, code: str) -> Any:
        outcome = json.loads(self._call(RunScript(function, code)))
        if "error" in outcome:
            raise JavascriptException(outcome["error"], outcome["stack"])
        return outcome.get("value")

    def run(self, code: str) -> Any:
        """Run Python, and return its last expression as JSON can hold it."""
        return self._run_script("run", code)

    def run_async(self, code: str) -> Any:
        """Do as `run`, with top-level `await`, after loading the packages that the code imports."""
        self._interpreter().load([], self._call(FindMissingImports(code)))
        return self._run_script("runAsync", code)

    def run_js(self, code: str, pyodide_checks: bool = True) -> Any:
        """Run the body of an async JavaScript function, and return its result."""
        return self._run_script("runJs", dedent(code) if code.startswith("\n") else code)

    def load_package(self, packages: str | Sequence[str]) -> None:
        self._interpreter().load([packages] if isinstance(packages, str) else packages)

    @property
    def logs(self) -> str:
        """The text that Python and the console have printed since `clean_logs`."""
        return "".join(self._logs).removesuffix("\n")

    def clean_logs(self) -> None:
        self._logs.clear()

    def set_script_timeout(self, timeout: float | None) -> None:
        self.script_timeout = timeout

    def save_state(self) -> None:
        self.run_js("self.savedState = pyodide._api.saveState();")

    def restore_state(self) -> None:
        self.run_js("if (self.savedState) pyodide._api.restoreState(self.savedState);")

    def quit(self) -> None:
        """End the interpreter. A further call gets a new one, with no package loaded."""
        if self._current:
            self._current.close()
        self._current = None

    refresh = quit

    def load_pyodide(self) -> None:
        self._interpreter()

    initialize_pyodide = load_pyodide


class NodeRunner(Runner):
    browser = "node"


class SeleniumChromeRunner(Runner):
    browser = "chrome"


class SeleniumFirefoxRunner(Runner):
    browser = "firefox"


class SeleniumSafariRunner(Runner):
    browser = "safari"


# Suites import this name for their type annotations.
_BrowserBaseRunner = Runner
