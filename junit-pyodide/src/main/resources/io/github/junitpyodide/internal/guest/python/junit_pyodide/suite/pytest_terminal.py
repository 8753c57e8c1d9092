"""Has pytest render its text for the `test` command.

The host prints the progress and the summary, since only it sees every interpreter and every
crash. pytest renders the header, each failure and its closing notes.
"""

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

import pytest

from .._messages import Display, Rendering
from .._requests import Terminal
from .._text import cut
from . import time_limit
from .pytest_stand_ins import Wrapper

_COLOUR = re.compile("\x1b\\[[0-9;]*m")
_LONGEST_RENDERING = 200_000
_NO_TEST = "runs no test"
_NO_CACHE = "needs pytest's cache, which ends with the interpreter. --lf and --ff work"
_REFUSED = {
    "cacheshow": ("--cache-show", _NO_CACHE),
    "markers": ("--markers", _NO_TEST),
    "newfirst": ("--new-first", _NO_CACHE),
    "pastebin": ("--pastebin", "needs a socket, which Pyodide lacks"),
    "setupplan": ("--setup-plan", _NO_TEST),
    "setuponly": ("--setup-only", _NO_TEST),
    "show_fixtures_per_test": ("--fixtures-per-test", _NO_TEST),
    "showfixtures": ("--fixtures", _NO_TEST),
    "stepwise": ("--stepwise", _NO_CACHE),
    "stepwise_reset": ("--stepwise-reset", _NO_CACHE),
    "stepwise_skip": ("--stepwise-skip", _NO_CACHE),
}


class Nowhere(io.StringIO):
    """A stream that keeps nothing."""

    def write(self, text: str) -> int:
        """Drop the text."""
        return len(text)


def _title(report: Any) -> str:
    if report.when == "collect":
        return f"ERROR collecting {report.head_line or report.nodeid}".rstrip()
    if report.when in {"setup", "teardown"}:
        return f"ERROR at {report.when} of {report.head_line}"
    return str(report.head_line)


class TerminalText:
    """A plugin that decides, for each part of a session, where pytest's reporter writes."""

    def __init__(self, terminal: Terminal) -> None:
        self.terminal = terminal
        self.reporter: Any = None
        self.screen: TextIO = sys.stdout
        self.header = io.StringIO()

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> None:
        """Refuse options that cannot work, and choose the colour before the reporter does."""
        for name, (option, reason) in _REFUSED.items():
            if getattr(config.option, name, None):
                raise pytest.UsageError(f"{option} is not supported, since it {reason}.")
        if getattr(config.option, "color", None) == "auto":
            config.option.color = "yes" if self.terminal["colour"] else "no"

    @pytest.hookimpl(trylast=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        """Silence the reporter, and disable the parts of it that the host prints."""
        self.reporter = reporter = config.pluginmanager.get_plugin("terminalreporter")
        if reporter is None:
            raise pytest.UsageError("-p no:terminal is not supported. Use -qq for less output.")
        self.screen, reporter._tw._file = reporter._tw._file, Nowhere()
        reporter._tw.fullwidth = reporter._screen_width = self.terminal["width"]
        reporter.isatty = type(reporter.isatty)(False)
        reporter.showfspath = reporter._show_progress_info = False
        for part in ("summary_errors", "summary_failures", "short_test_summary"):
            setattr(reporter, part, lambda: None)

    @contextmanager
    def writing_to(self, stream: TextIO) -> Iterator[None]:
        """Send the reporter's text to a stream."""
        writer = self.reporter._tw
        before, writer._file = writer._file, stream
        self.reporter.currentfspath, writer._current_line = None, ""
        try:
            yield
        finally:
            writer._file = before

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_sessionstart(self) -> Wrapper:
        """Keep the header, without its first line."""
        text = io.StringIO()
        with self.writing_to(text):
            yield
        self.header.write(text.getvalue().partition("\n")[2])

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_collection_finish(self) -> Wrapper:
        """Keep the counts of the collection and, for --collect-only, its list."""
        with self.writing_to(self.header):
            yield

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_setup(self) -> Wrapper:
        """Show live logs, --setup-show and the debugger's text at once."""
        with self.writing_to(self.screen):
            yield

    pytest_runtest_call = pytest_runtest_teardown = pytest_runtest_setup
    pytest_exception_interact = pytest_runtest_setup

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_logreport(self) -> Wrapper:
        """Hide the progress of subtests, which are logged during the call."""
        with self.writing_to(Nowhere()):
            yield

    def pytest_enter_pdb(self) -> None:
        """Suspend the time limit while a person uses the debugger."""
        time_limit.suspend()

    def pytest_leave_pdb(self) -> None:
        """Start the default time limit again."""
        time_limit.end()

    def display(self, command: str | None) -> Display:
        """Return the settings for the part of the output that the host prints."""
        reporter = self.reporter
        option = reporter.config.option
        return {
            "header": self.header.getvalue(),
            "command": command,
            "colour": bool(reporter._tw.hasmarkup),
            "verbosity": max(-9, min(9, reporter.verbosity)),
            "summarized": "" if option.no_summary else str(reporter.reportchars),
            "showsFailures": option.tbstyle != "no" and not option.no_summary,
            "deselected": len(reporter.stats.get("deselected", ())),
            "collectsOnly": bool(option.collectonly),
            "debugs": bool(getattr(option, "usepdb", False) or getattr(option, "trace", False)),
        }

    def plain(self, text: str) -> str:
        """Return the text without the colour that pytest has added."""
        return _COLOUR.sub("", text) if self.reporter._tw.hasmarkup else text

    def render(self, report: Any) -> Rendering | None:
        """Render a failure as pytest shows it. For a skip, give only its place, as the title."""
        if not report.failed:
            if not isinstance(report.longrepr, tuple):
                return None
            file, line, _ = report.longrepr
            place = str(file).removeprefix(f"{self.reporter.config.invocation_params.dir}/")
            return {"title": f"{place}:{line}", "text": "", "plainText": ""}
        stream = io.StringIO()
        with self.writing_to(stream):
            if self.reporter.config.option.tbstyle == "line":
                self.reporter.write_line(self.reporter._getcrashline(report))
            else:
                self.reporter._outrep_summary(report)
        text = cut(stream.getvalue(), _LONGEST_RENDERING)
        return {"title": _title(report), "text": text, "plainText": self.plain(text)}
