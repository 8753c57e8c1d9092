"""Runs pytest, with a plugin that puts Java in charge of the order of tests."""

import sys
from collections.abc import Generator
from typing import Any

import pytest

from .._errors import RefusedError
from .._limits import Watch
from .._messages import GuestError, SuiteEnding, SuiteNode, integer
from . import outcomes, pyodide_plugin, pytest_fixtures, pytest_imports, pytest_repairs
from .pauses import Pauses, Step, ending, node
from .pytest_async import AsyncTests
from .pytest_async_settings import AnyioSettings, AsyncioSettings
from .pytest_command import JoinedCommand
from .pytest_last_failed import LastFailed
from .pytest_outputs import Outputs
from .pytest_reports import Reports
from .pytest_start import Start
from .pytest_summary import Summary
from .pytest_terminal import Nowhere, TerminalText
from .pytest_timeouts import Timeouts
from .pytest_xdist import Xdist

Wrapper = Generator[None, Any, None]


class _Quiet:
    """A plugin that hides pytest's text except its closing notes, since JUnit reports the tests."""

    @pytest.hookimpl(trylast=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        if reporter := config.pluginmanager.get_plugin("terminalreporter"):
            reporter._tw._file = Nowhere()
            reporter.showfspath = reporter._show_progress_info = False
            # The default style is slow, because it parses the source of every frame.
            if config.option.tbstyle == "auto":
                config.option.tbstyle = "native"

    @pytest.hookimpl(hookwrapper=True, tryfirst=True, optionalhook=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Wrapper:
        terminalreporter.config.option.tbstyle = "no"
        terminalreporter.reportchars = "w" if terminalreporter.hasopt("w") else ""
        terminalreporter._tw._file = sys.stdout
        yield
        terminalreporter._tw._file = Nowhere()


class _Limits:
    """A plugin that lets limits interrupt only where pytest blames an exception on the test."""

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtest_setup(self) -> Wrapper:
        with Watch():
            yield

    pytest_runtest_call = pytest_runtest_teardown = pytest_runtest_setup


class _Session:
    def __init__(self, pauses: Pauses, reports: Reports, xdist: Xdist) -> None:
        self.xdist = xdist
        self.pauses = pauses
        self.reports = reports
        self.command: JoinedCommand | None = None
        self.has_skipped_ahead = False
        self.stop_reason: str | None = None
        self.cause: GuestError | None = None
        self.refusal: RefusedError | None = None

    def node(self, of: Any, line: int = 0) -> SuiteNode:
        chain = of.listchain()
        start = next((at for at, each in enumerate(chain) if isinstance(each, pytest.File)), None)
        file = str(of.path)
        names = [self.pauses.short(file)]
        if start is not None:
            names += [each.name for each in chain[start + 1 :]]
        # Outside its root directory, as with --pyargs, pytest's ids lack most of the path.
        inside = file.startswith(f"{of.config.rootpath}/") and not file.startswith("/lib/")
        name = of.nodeid if inside else "::".join(names)
        if hasattr(of, "callspec"):
            names.insert(-1, of.originalname)
        return node(name, names, file, line)

    def identify(self, item: pytest.Item) -> str:
        return self.node(item)["id"]

    @pytest.hookimpl(tryfirst=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Any:
        if isinstance(collector, pytest.File) and not self.pauses.may_collect(self.node(collector)):
            return pytest.CollectReport(collector.nodeid, "passed", None, [])
        return None

    @pytest.hookimpl(hookwrapper=True, tryfirst=True, specname="pytest_make_collect_report")
    def pytest_report_collected(self, collector: pytest.Collector) -> Wrapper:
        report = (yield).get_result()
        if isinstance(collector, pytest.File) or not report.passed:
            error = self.reports.of_collection(report)
            if self.pauses.collected(self.node(collector), error) and report.failed:
                report.outcome, report.longrepr = "skipped", (str(collector.path), 1, "known")
            self.reports.any_failed |= report.failed

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        command = str(self.command) if self.command else None
        display = self.reports.text.display(command) if self.reports.text else None
        if session.config.option.collectonly and display is None:
            return True
        items = session.items
        tests = [self.node(item, (item.location[1] or 0) + 1) for item in items]
        promised = None
        try:
            for step in self.pauses.steps(tests, self.xdist.parallelism(session), display):
                if session.shouldfail or session.shouldstop:
                    break
                self.has_skipped_ahead = promised not in {None, step.index}
                promised = step.following
                self.run(step, items)
        except RefusedError as refusal:
            self.refusal = refusal
        if session.shouldfail:
            self.stop_reason = str(session.shouldfail)
            raise session.Failed(session.shouldfail)
        if session.shouldstop:
            raise session.Interrupted(session.shouldstop)
        return True

    def run(self, step: Step, items: list[pytest.Item]) -> None:
        item = items[step.index]
        following = None if step.following is None else items[step.following]
        with self.reports.filling(step):
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        # The previous test kept its fixtures for a test that JUnit has then skipped.
        if self.has_skipped_ahead:
            item.session._setupstate.teardown_exact(item)

    def pytest_keyboard_interrupt(self, excinfo: Any) -> None:
        self.cause = outcomes.of(excinfo.value)

    pytest_internalerror = pytest_keyboard_interrupt


def main(pauses: Pauses, arguments: list[str]) -> SuiteEnding:
    """Run a session, and say how it ended."""
    pytest_repairs.install()
    text = TerminalText(pauses.terminal) if pauses.terminal else None
    reports = Reports(text)
    start, xdist, asyncio_settings = Start(), Xdist(), AsyncioSettings()
    session = _Session(pauses, reports, xdist)
    outputs = Outputs(reports, session.identify)
    summary = Summary(text)
    plugins: list[object] = [
        text or _Quiet(),
        _Limits(),
        Timeouts(),
        pytest_imports,
        xdist,
        asyncio_settings,
        AnyioSettings(),
        AsyncTests(asyncio_settings),
        pytest_fixtures,
        start,
        pyodide_plugin.load(),
        reports,
        session,
        outputs,
        summary,
    ]
    if pauses.terminal:
        plugins.append(LastFailed(pauses.terminal["lastFailed"], session.identify))
    if pauses.arguments_of_project:
        session.command = JoinedCommand(arguments, pauses.arguments_of_project)
        plugins.append(session.command)
        arguments = [*session.command.words]
    argv, sys.argv = sys.argv, ["pytest", *map(str, arguments)]
    try:
        status = pytest.main(arguments, plugins)
    except Exception:
        # If pytest did not start, `start` has described the error already.
        if not start.error:
            raise
    finally:
        sys.argv = argv
    outputs.send()
    if session.refusal:
        raise session.refusal
    if start.error:
        return ending(int(pytest.ExitCode.USAGE_ERROR), cause=start.error)
    # `pytest.exit` takes any number, and one that Java cannot hold must not read as success.
    code = int(status) if integer(status) == status else int(pytest.ExitCode.INTERNAL_ERROR)
    return ending(
        code,
        any_failed=reports.any_failed,
        stop_reason=session.stop_reason,
        cause=session.cause,
        summary=summary.result(has_replayed=outputs.replay is not None),
    )
