"""Finds out why pytest did not start."""

import re
from collections.abc import Iterator
from typing import Any

import pytest

from .._messages import GuestError, HintKind
from . import outcomes
from .pytest_stand_ins import Wrapper

# These patterns match the start of the options and configuration keys of well-known plugins.
_PLUGINS = {
    "hypothesis": r"--hypothesis-",
    "pytest-bdd": r"bdd_|--gherkin-|--cucumber-?json",
    "pytest-benchmark": r"--benchmark-",
    "pytest-codspeed": r"--codspeed",
    "pytest-cov": r"--cov$|--cov-|--no-cov",
    "pytest-django": r"--ds$|--(reuse|create)-db|--no-?migrations|DJANGO_|django_",
    "pytest-doctestplus": r"--doctest-(plus|rst)|doctest_(plus|rst|norecursedirs|subpackage)",
    "pytest-env": r"env$",
    "pytest-html": r"--html$|--self-contained-html",
    "pytest-instafail": r"--instafail",
    "pytest-mock": r"mock_(use_standalone_module|traceback_monkeypatch)",
    "pytest-mpl": r"--mpl|mpl-",
    "pytest-randomly": r"--randomly-",
    "pytest-random-order": r"--random-order",
    "pytest-remotedata": r"--remote-data|remote_data_",
    "pytest-repeat": r"--count$|--repeat-scope",
    "pytest-rerunfailures": r"--reruns|--only-rerun|reruns",
    "pytest-socket": r"--disable-socket|--allow-(hosts|unix-socket)",
    "pytest-trio": r"trio_",
    "syrupy": r"--snapshot-",
    "typeguard": r"(--)?typeguard-",
    "xdoctest": r"--xdoc|xdoctest_",
}


def _is_installed(project: str) -> bool:
    from importlib.metadata import distributions  # This import is slow, and rarely needed.

    return any(distributions(name=project))


def _notes_on_plugins(settings: list[str]) -> Iterator[str]:
    for project, pattern in _PLUGINS.items():
        own = [setting for setting in dict.fromkeys(settings) if re.match(pattern, setting)]
        if own:
            state = "is too old or is not loaded" if _is_installed(project) else "is not installed"
            yield f"{project}, which defines {', '.join(own)}, {state}."


def _underlying(error: BaseException) -> BaseException | None:
    """Return the exception behind pytest's wrapper, or None for a usage error of pytest's own."""
    is_wrapper = type(error).__name__ in {"ConftestImportFailure", "PluginImportFailure"}
    if is_wrapper:
        return error.__cause__
    if isinstance(error, pytest.UsageError | pytest.PytestWarning):
        inner = error.__cause__ or error.__context__
        return inner if isinstance(inner, ImportError) else None
    return error


def _describe(error: BaseException, config: Any) -> GuestError:
    if underlying := _underlying(error):
        return outcomes.of(underlying)
    # Only its text tells one of pytest's usage errors from another.
    text = "\n".join(map(str, error.args)).strip()
    text = re.sub(r"(?s)^usage: .*?: error: ", "", text)
    settings: list[str] = []
    hint: HintKind | None = None
    if unknown := re.match(r"unrecognized arguments: (.*)", text):
        text, hint = unknown[0], "missing_plugin"
        settings = [word.partition("=")[0] for word in unknown[1].split() if word.startswith("-")]
    elif text.startswith("Unknown config option"):
        settings, hint = sorted(config._get_unknown_ini_keys()), "missing_plugin"
        text = f"Unknown config option: {', '.join(settings)}"
    elif text.startswith("Missing required plugins"):
        hint = "missing_plugin"
    elif text.startswith("file or directory not found"):
        hint = "missing_tests"
    elif text.startswith("module or package not found"):
        hint = "missing_module"
    described = outcomes.error(text)
    return {
        **described,
        "types": ["UsageError"],
        "notes": [*_notes_on_plugins(settings)],
        "hint": hint,
    }


def _suppress_message(outcome: Any) -> None:
    """Keep pytest from printing its error, which the user would otherwise read twice."""
    if hasattr(outcome, "force_exception"):
        outcome.force_exception(RuntimeError("pytest did not start"))


class Start:
    """A plugin that keeps the error with which pytest refuses its arguments or configuration."""

    def __init__(self) -> None:
        self.error: GuestError | None = None

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_cmdline_parse(self, pluginmanager: Any) -> Wrapper:
        """Catch errors in reading the options, and in importing plugins and the first conftests."""
        outcome = yield
        if raised := outcome.excinfo:
            self.error = _describe(raised[1], pluginmanager.get_plugin("pytestconfig"))
            _suppress_message(outcome)

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> Wrapper:
        """Catch the errors with which plugins refuse options."""
        outcome = yield
        if outcome.excinfo and isinstance(outcome.excinfo[1], pytest.UsageError):
            self.error = self.error or _describe(outcome.excinfo[1], config)
            _suppress_message(outcome)

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> Wrapper:
        """Catch the errors about paths and configuration keys, which pytest checks here."""
        raised = (yield).excinfo
        if raised and isinstance(raised[1], pytest.UsageError | pytest.PytestConfigWarning):
            self.error = _describe(raised[1], session.config)
