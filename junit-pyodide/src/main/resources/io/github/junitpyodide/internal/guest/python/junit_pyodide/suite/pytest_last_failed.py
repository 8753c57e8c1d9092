"""Gives --lf and --ff the failures that the host remembers, which include crashes."""

from collections.abc import Callable
from typing import Any

import pytest


class LastFailed:
    """A plugin that replaces the failures in `.pytest_cache`, which come from runs on the host."""

    def __init__(self, ids: list[str], identify: Callable[[pytest.Item], str]) -> None:
        self.ids = dict.fromkeys(ids, True)
        self.identify = identify
        self.is_wanted = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> None:
        """Fill the cache before pytest reads it."""
        option = vars(config.option).get
        self.is_wanted = bool(option("lf") or option("failedfirst")) and not option("cacheclear")
        if self.is_wanted:
            pytest.Cache.for_config(config, _ispytest=True).set("cache/lastfailed", self.ids)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> None:
        """Translate the host's ids, which differ from pytest's outside the root directory."""
        if self.is_wanted:
            plugin: Any = config.pluginmanager.get_plugin("lfplugin")
            for item in items:
                if self.identify(item) in self.ids:
                    plugin.lastfailed[item.nodeid] = True
