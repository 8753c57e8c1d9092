"""Accepts the configuration of pytest-asyncio and of anyio's plugin where they are not loaded."""

from collections.abc import Mapping
from inspect import iscoroutinefunction
from typing import Any, ClassVar

import pytest

from .pytest_stand_ins import StandIn

_SCOPES = ("function", "class", "module", "package", "session")


def _checked(value: Any, setting: str, choices: tuple[str, ...]) -> Any:
    if value and value not in choices:
        raise pytest.UsageError(f"{setting} is {value!r}. Give one of {', '.join(choices)}.")
    return value


class _AsyncioHooks:
    """A hook that a conftest may implement. It is never called, as Pyodide has one event loop."""

    def pytest_asyncio_loop_factories(self, config: object, item: object) -> None: ...


class AsyncioSettings(StandIn):
    """A plugin in place of pytest-asyncio's settings."""

    project = "pytest-asyncio"
    module = "pytest_asyncio"
    names = ("asyncio", "pytest_asyncio", "pytest_asyncio.plugin")
    replaces = False
    options: ClassVar[Mapping[tuple[str, ...], Mapping[str, Any]]] = {
        ("--asyncio-mode",): {"dest": "asyncio_mode"},
        ("--asyncio-debug",): {"dest": "asyncio_debug", "action": "store_true"},
    }
    ini_keys: ClassVar[Mapping[str, Any]] = {
        "asyncio_mode": "string",
        "asyncio_debug": "bool",
        "asyncio_default_fixture_loop_scope": "string",
        "asyncio_default_test_loop_scope": "string",
    }
    hooks = _AsyncioHooks

    def __init__(self) -> None:
        super().__init__()
        self.default_scope = "function"

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> None:
        """Ignore pytest-asyncio's warning about the fixtures' loop, since Pyodide has only one."""
        unset = 'The configuration option "asyncio_default_fixture_loop_scope" is unset'
        config.addinivalue_line("filterwarnings", f"ignore:{unset}")

    def pytest_configure(self, config: pytest.Config) -> None:
        """Check the settings. The mark is known even if the plugin is turned off."""
        config.addinivalue_line("markers", "asyncio: runs on Pyodide's event loop")
        mode = self.option(config, "asyncio_mode") or self.ini(config, "asyncio_mode")
        _checked(mode, "asyncio_mode", ("auto", "strict"))
        key = "asyncio_default_test_loop_scope"
        self.default_scope = _checked(self.ini(config, key), key, _SCOPES) or "function"

    def loop_owner(self, item: pytest.Item) -> Any:
        """Return the node with which a test's event loop would end."""
        mark = item.get_closest_marker("asyncio")
        given = (mark.kwargs.get("loop_scope") or mark.kwargs.get("scope")) if mark else None
        kinds: dict[str, Any] = {
            "class": pytest.Class,
            "module": pytest.Module,
            "package": pytest.Package,
            "session": pytest.Session,
        }
        kind = kinds.get(given or self.default_scope)
        return (item.getparent(kind) if kind else None) or item


class AnyioSettings(StandIn):
    """A plugin in place of the settings of anyio's plugin."""

    project = "anyio"
    module = "anyio"
    names = ("anyio", "anyio.pytest_plugin")
    replaces = False
    options: ClassVar[Mapping[tuple[str, ...], Mapping[str, Any]]] = {
        ("--anyio-mode",): {"dest": "anyio_mode"}
    }
    ini_keys: ClassVar[Mapping[str, Any]] = {"anyio_mode": "string"}
    marks = ("anyio",)

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, collector: Any, name: str, obj: Any) -> None:
        """Give anyio's tests their backend, which is part of their ids."""
        if not self.is_active or not collector.istestfunction(obj, name):
            return
        config = collector.config
        is_anyios = (
            "auto" in {self.option(config, "anyio_mode"), self.ini(config, "anyio_mode")}
            or collector.get_closest_marker("anyio")
            or any(mark.name == "anyio" for mark in getattr(obj, "pytestmark", ()))
        )
        test = obj.hypothesis.inner_test if hasattr(obj, "hypothesis") else obj
        if is_anyios and iscoroutinefunction(test):
            pytest.mark.usefixtures("anyio_backend")(obj)
