"""Keeps pytest's closing notes and counts its warnings, so that the host can join all sessions."""

import io
import re
from contextlib import redirect_stdout
from typing import Any

import pytest

from .._messages import SessionSummary, integer
from .._text import cut
from .pytest_stand_ins import Wrapper
from .pytest_terminal import TerminalText

_LONGEST_NOTES = 4_000_000
_BEFORE_HEADING = re.compile(
    "(?m)^(?=(?:\x1b\\[[0-9;]*m)*(?:=+ .+ =+|-+ generated .+ -+)(?:\x1b|$))"
)


class Summary:
    """A plugin that keeps the summary. Without a terminal, it only counts the warnings."""

    def __init__(self, text: TerminalText | None) -> None:
        self.text = text
        self.notes = io.StringIO()
        self.warnings = io.StringIO()
        self.has_collected = False
        self.warnings_before_tests = 0
        self.warnings_of_tests = 0
        self.most_warnings: int | None = None

    def pytest_warning_recorded(self) -> None:
        """Count a warning. Those before the tests count apart, since each session repeats them."""
        if self.has_collected:
            self.warnings_of_tests += 1
        else:
            self.warnings_before_tests += 1

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Wrapper:
        """Take --max-warnings from pytest, since the host applies it to the sum of all sessions."""
        self.has_collected = True
        reporter: Any = session.config.pluginmanager.get_plugin("terminalreporter")
        if hasattr(reporter, "_get_max_warnings"):
            self.most_warnings = reporter._get_max_warnings()
            reporter._get_max_warnings = lambda: None
        yield

    @pytest.hookimpl(hookwrapper=True, tryfirst=True, optionalhook=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Wrapper:
        """Capture what pytest and its plugins print between the failures and the short summary."""
        if self.text is None:
            yield
            return
        if not terminalreporter.config.option.no_summary:
            with self.text.writing_to(self.warnings):
                terminalreporter.summary_warnings()
        terminalreporter.summary_warnings = lambda: None
        with self.text.writing_to(self.notes), redirect_stdout(self.notes):
            yield

    def result(self, *, has_replayed: bool) -> SessionSummary:
        """Return the summary. A session that only replays has no warnings of its own."""
        notes = _BEFORE_HEADING.split(cut(self.notes.getvalue(), _LONGEST_NOTES))
        # The first line is the heading, and the last paragraph is a link.
        warnings = cut(self.warnings.getvalue(), _LONGEST_NOTES).partition("\n")[2].split("\n\n")
        return {
            "notes": [note.strip("\n") for note in notes if note.strip()],
            "warnings": [] if has_replayed else warnings[:-1],
            "warningsBeforeTests": 0 if has_replayed else self.warnings_before_tests,
            "warningsOfTests": 0 if has_replayed else self.warnings_of_tests,
            "mostWarnings": None if self.most_warnings is None else integer(self.most_warnings),
        }
