"""The base of plugins that accept another plugin's configuration, whether it is installed or not.

Options are declared after the first conftests are loaded, so a project's option of the same name
keeps its meaning.
"""

import re
from collections.abc import Generator, Mapping, Sequence
from importlib.util import find_spec
from itertools import pairwise
from typing import Any, ClassVar

import pytest

Wrapper = Generator[None, Any, None]


class StandIn:
    """A stand-in for a plugin. Subclasses describe the plugin, and interpret its settings."""

    project: ClassVar[str]
    module: ClassVar[str]
    # pytest loads the real plugin under these names. The first is the name of its entry point.
    names: ClassVar[Sequence[str]]
    # If this is true, the real plugin never loads. Otherwise it takes over where it is installed.
    replaces: ClassVar[bool]
    options: ClassVar[Mapping[tuple[str, ...], Mapping[str, Any]]] = {}
    # This maps each ini key to its type.
    ini_keys: ClassVar[Mapping[str, Any]] = {}
    marks: ClassVar[Sequence[str]] = ()
    # This class declares the plugin's hooks, which a conftest may implement.
    hooks: ClassVar[type | None] = None

    def __init__(self) -> None:
        self.is_installed = find_spec(self.module) is not None
        self.is_active = False
        self._declared: set[str] = set()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_cmdline_parse(self, pluginmanager: Any) -> Wrapper:
        """Let `-p`, `pytest_plugins` and `required_plugins` name the plugin."""
        if self.replaces or not self.is_installed:
            self._keep_from_loading(pluginmanager)
            self._count_as_present(pluginmanager.get_plugin("pytestconfig"))
        yield

    def _keep_from_loading(self, manager: Any) -> None:
        import_plugin = manager.import_plugin

        def import_other(name: str, *arguments: Any, **keywords: Any) -> None:
            if name in self.names:
                manager.set_blocked(name)  # `-p` has lifted the block.
            import_plugin(name, *arguments, **keywords)

        manager.import_plugin = import_other
        for name in self.names:
            manager.set_blocked(name)

    def _count_as_present(self, config: Any) -> None:
        validate = config._validate_plugins
        own = re.compile(self.project.replace("-", "[-_.]") + r"(?![\w.-])", re.IGNORECASE)

        def validate_others() -> None:
            required = config.getini("required_plugins")
            required[:] = [each for each in required if not own.match(each)]
            validate()

        config._validate_plugins = validate_others

    @pytest.hookimpl(hookwrapper=True)
    def pytest_load_initial_conftests(self, early_config: Any, args: list[str]) -> Wrapper:
        """Declare the options and keys that neither the real plugin nor the project declares."""
        early = early_config.known_args_namespace
        is_disabled = any(f"no:{name}" in early.plugins for name in self.names)
        self._drop_values(early.file_or_dir, args)
        yield
        is_loaded = any(early_config.pluginmanager.has_plugin(name) for name in self.names)
        self.is_active = not is_disabled and not is_loaded
        if self.is_active:
            self._declare(early_config._parser, args)
            if self.hooks:
                early_config.pluginmanager.add_hookspecs(self.hooks)

    def _drop_values(self, paths: list[str], arguments: list[str]) -> None:
        """Remove option values from pytest's early list of paths.

        pytest takes the `4` of an unknown `-n 4` for a path, and would then miss conftests.
        """
        for flags, details in self.options.items():
            if details.get("action", "store") in {"store", "append"}:
                for flag, value in pairwise(arguments):
                    if flag in flags and value in paths:
                        paths.remove(value)

    def _declare(self, parser: Any, arguments: list[str]) -> None:
        groups = [parser._anonymous, *parser._groups]
        existing = [option for group in groups for option in group.options]
        taken = {name for option in existing for name in (*option.names(), option.dest)}
        for flags, details in self.options.items():
            is_wanted = self.is_installed or any(_is_given(flag, arguments) for flag in flags)
            if is_wanted and taken.isdisjoint((*flags, details["dest"])):
                # The public method refuses a short option in lower case.
                parser.getgroup(self.project)._addoption(*flags, **details)
                self._declared.add(details["dest"])
        for key, kind in self.ini_keys.items():
            if key not in parser._inidict:
                parser.addini(key, f"as in {self.project}", type=kind)
                self._declared.add(f"ini {key}")

    @pytest.hookimpl(specname="pytest_configure", tryfirst=True)
    def pytest_configure_marks(self, config: pytest.Config) -> None:
        """Make the marks known to `--strict-markers`."""
        if self.is_active:
            for mark in self.marks:
                config.addinivalue_line("markers", f"{mark}: as in {self.project}")

    def option(self, config: pytest.Config, dest: str) -> Any:
        """Return the value of one of the plugin's options, or None."""
        return config.getoption(dest) if dest in self._declared else None

    def ini(self, config: Any, key: str) -> Any:
        """Return the value of one of the plugin's ini keys, or None."""
        if f"ini {key}" not in self._declared:
            return None
        try:
            try:
                value = config.getini(key)
                return None if value == [] else value  # pytest 7 gives [] for an unset key.
            except (TypeError, pytest.UsageError):
                if self.ini_keys[key] != "string":
                    raise
                # pytest 9 refuses a number in its own TOML table where a text is declared.
                config._parser.addini(key, f"as in {self.project}", type="float")
                return config.getini(key)
        except (TypeError, ValueError) as error:
            raise pytest.UsageError(f"{key} in pytest's configuration: {error}") from None


def _is_given(flag: str, arguments: list[str]) -> bool:
    # A short option may follow others, as in `-vn4`. An `@file` may hold any option.
    pattern = f"{flag}(=|$)" if flag.startswith("--") else f"-[a-zA-Z]*{flag[1]}"
    return any(re.match(f"@|{pattern}", argument) for argument in arguments)
