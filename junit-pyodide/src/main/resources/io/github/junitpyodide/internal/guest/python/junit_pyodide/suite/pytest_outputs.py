"""Finds the outputs that the options of pytest and its plugins name, and gets them to the host.

A session that has seen only a part of the suite leaves the reports to a final session, which runs
no test and replays what the others have recorded.
"""

from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

import pytest

from .. import _host
from .._messages import WriteMode
from .._requests import Replay, unexpected
from . import pytest_replay, records
from .output_files import LiveLog, Output, path_of_option
from .pytest_coverage import CoveragePlugin
from .pytest_reports import Reports

Wrapper = Generator[None, Any, None]


def _outputs(*names: object, mode: WriteMode = "replace") -> list[Output]:
    return [Output(path, mode) for path in map(path_of_option, names) if path]


def _assets_of(page: Path) -> Output:
    """Return the assets that the page links to. The project may have other files beside them."""

    def is_linked(file: Path) -> bool:
        return page.is_file() and f"assets/{file.name}".encode() in page.read_bytes()

    return Output(page.with_name("assets"), wanted=is_linked)


def _report_files(option: Callable[[str], Any]) -> list[Output]:
    """Return the outputs that must cover every test of the suite."""
    files = _outputs(option("xmlpath"), mode="junit_xml")
    files += _outputs(option("htmlpath"), option("report_log"))
    if option("json_report") and str(option("json_report_file")).lower() != "none":
        files += _outputs(option("json_report_file"))
    if page := path_of_option(option("htmlpath")):
        files.append(_assets_of(page))
    return files


def _session_files(option: Callable[[str], Any]) -> list[Output]:
    """Return the outputs that each session writes for its own tests."""
    # Older releases of pytest-benchmark open the file while they parse the option.
    benchmarks = option("benchmark_json")
    files = _outputs(benchmarks.name if hasattr(benchmarks, "write") else benchmarks)
    if option("benchmark_save") or option("benchmark_autosave"):
        files += _outputs(option("benchmark_storage").removeprefix("file://"))
    return files + _outputs(option("allure_report_dir")) + _outputs(option("debug"), mode="log")


def _follow_log(config: pytest.Config) -> None:
    logging: Any = config.pluginmanager.get_plugin("logging-plugin")
    if logging and (path := path_of_option(logging.log_file_handler.baseFilename)):
        handler = logging.log_file_handler
        handler.stream = LiveLog(handler.stream, path, appends=handler.mode == "a")


class Outputs:
    """A plugin that sends the output files to the host, and records or replays the reports."""

    def __init__(self, reports: Reports, identify: Callable[[pytest.Item], str]) -> None:
        self.reports = reports
        self.identify = identify
        self.report_files: list[Output] = []
        self.session_files: list[Output] = []
        self.coverage: CoveragePlugin | None = None
        self.replay: Replay | None = None
        self.logged: list[pytest.TestReport] = []
        self.has_writers = False
        self.traceback_style = "auto"

    @pytest.hookimpl(tryfirst=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        """Note the state of the output files before any plugin writes them."""
        option = vars(config.option).get
        self.report_files = _report_files(option)
        self.session_files = _session_files(option)
        self.traceback_style = config.option.tbstyle

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_sessionstart(self, session: pytest.Session) -> Wrapper:
        """Follow the log and the coverage."""
        config = session.config
        _follow_log(config)
        yield
        self.has_writers = bool(pytest_replay.writers(config))
        if self.has_writers:
            # Report files need the user's traceback style, which `_Quiet` has replaced by a quicker
            # one.
            config.option.tbstyle = self.traceback_style
        self.coverage = CoveragePlugin.of(config)
        for name, appends in self.coverage.outputs() if self.coverage else ():
            self.report_files += _outputs(name, mode="append" if appends else "replace")

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self) -> bool | None:
        """Collect nothing in the session that replays."""
        if self.report_files:
            answer = _host.ask({"type": "outputs", "message": {"type": "askReplay"}})
            if answer["type"] == "replay":
                self.replay, self.session_files = answer, []
                return True
            if answer["type"] != "proceed":
                raise unexpected(answer)
        return None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool | None:
        """Replay the records instead of running tests, if Java has sent any."""
        if self.replay is None:
            return None
        pytest_replay.replay(session, self.replay["tests"])
        self.reports.any_failed = session.testsfailed > 0
        if self.coverage:
            self.coverage.replay(self.replay["coverage"])
        return True

    @pytest.hookimpl(hookwrapper=True, trylast=True, specname="pytest_runtestloop")
    def pytest_after_tests(self) -> Wrapper:
        """Drop the report files if this session has not seen the whole suite."""
        yield
        if self.replay is not None or not self.report_files:
            return
        if self.coverage:
            self.coverage.record()
        answer = _host.ask({"type": "outputs", "message": {"type": "askComplete"}})
        if answer["type"] != "completeness":
            raise unexpected(answer)
        if not answer["complete"]:
            self.report_files = []
            if self.coverage:
                self.coverage.leave_to_another_session()

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        """Hold a report until its test has ended."""
        if self.report_files:
            self.logged.append(report)

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Wrapper:
        """Record each test at once, since the next may crash."""
        yield
        logged, self.logged = self.logged, []
        if logged:
            config = item.config
            data = [
                config.hook.pytest_report_to_serializable(config=config, report=report)
                for report in (logged if self.has_writers else ())
            ]
            records.send(data, self.identify(item), failed=any(each.failed for each in logged))
        if self.coverage:
            self.coverage.record()

    def send(self) -> None:
        """Send the outputs. Call this after pytest has closed them."""
        for output in self.report_files + self.session_files:
            output.send()
