"""Joins what pytest-cov measures in the sessions of one suite."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import pytest

from . import records


class _Recorder:
    """Wraps `coverage.CoverageData`, and sends each newly covered line or arc as a record."""

    def __init__(self, data: Any) -> None:
        self.data = data
        self.context: str | None = data._current_context
        self.seen: dict[str, set[Any]] = {}

    def _add(self, method: str, files: Mapping[str, Collection[Any]]) -> None:
        news = {}
        for file, reached in files.items():
            seen = self.seen.setdefault(file, set())
            if new := set(reached) - seen:
                seen |= new
                news[file] = list(new)
        if news:
            getattr(self.data, method)(news)
            records.send((self.context, method, news))

    def add_lines(self, files: Mapping[str, Collection[Any]]) -> None:
        self._add("add_lines", files)

    def add_arcs(self, files: Mapping[str, Collection[Any]]) -> None:
        self._add("add_arcs", files)

    def set_context(self, context: str | None) -> Any:
        self.context, self.seen = context, {}
        return self.data.set_context(context)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.data, name)


class CoveragePlugin:
    """The running pytest-cov plugin of a session."""

    def __init__(self, plugin: Any) -> None:
        self.options = plugin.options
        self.session = plugin.cov_controller.cov
        collector = self.session._collector
        collector.covdata = _Recorder(collector.covdata)

    @staticmethod
    def of(config: pytest.Config) -> "CoveragePlugin | None":
        """Return the session's plugin, or None unless --cov is in force."""
        plugin = config.pluginmanager.get_plugin("_cov")
        return CoveragePlugin(plugin) if getattr(plugin, "cov_controller", None) else None

    def outputs(self) -> Iterator[tuple[object, bool]]:
        """Yield the paths of the data file and the reports, each with whether it is appended to."""
        config = self.session.config
        yield config.data_file, False
        reports = self.options.cov_report
        for kind, path in reports.items() if isinstance(reports, dict) else ():
            configured = getattr(config, "html_dir" if kind == "html" else f"{kind}_output", None)
            if not kind.startswith("term"):
                yield path or configured, kind.endswith("-append")

    def record(self) -> None:
        """Record the coverage since the last call."""
        self.session._collector.flush_data()

    def leave_to_another_session(self) -> None:
        """Turn off the reports and --cov-fail-under, in a session that saw part of the suite."""
        self.options.cov_report, self.options.cov_fail_under = {}, None
        self._silence()

    def replay(self, kept: list[str]) -> None:
        """Add the coverage that other sessions have recorded."""
        data = self.session._collector.covdata.data
        for context, method, files in map(records.load, kept):
            data.set_context(context)
            getattr(data, method)(files)
        self._silence()

    def _silence(self) -> None:
        self.session._warn_no_data = self.session._warn_unimported_source = False
