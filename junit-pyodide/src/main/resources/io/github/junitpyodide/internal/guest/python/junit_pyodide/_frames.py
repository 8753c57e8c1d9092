"""Describes Python's frames for Java, and tells the user's frames from internal ones."""

import linecache
from collections.abc import Iterable, Iterator
from types import FrameType, TracebackType

from . import _host, _source_tree
from ._messages import CodeLocation
from ._text import cut

_INTERNAL_PACKAGES = frozenset(
    {
        "junit_pyodide",
        "_pyodide",
        "pyodide",
        "_pytest",
        "pytest_pyodide",
        "pluggy",
        "zipimport",
        "coverage",
    }
)
_EVENT_LOOP = frozenset({"junit_pyodide", "asyncio", "pyodide", "_weakrefset"})
_MOST_FRAMES = 200


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _hidden(frame: FrameType) -> bool:
    code = frame.f_code
    return (
        _package(frame) in _INTERNAL_PACKAGES
        or code.co_filename.startswith("<frozen importlib")
        or "__unittest" in frame.f_globals
        or ("__tracebackhide__" in code.co_varnames and frame.f_locals.get("__tracebackhide__"))
        is True
    )


def _outwards(frame: FrameType | None) -> Iterator[FrameType]:
    while frame is not None:
        yield frame
        frame = frame.f_back


def _describe(places: Iterable[tuple[FrameType, int | None]]) -> list[CodeLocation]:
    shown = [(frame, line or 0) for frame, line in places if not _hidden(frame)]
    if len(shown) > _MOST_FRAMES:
        del shown[_MOST_FRAMES // 2 : -_MOST_FRAMES // 2]
    return [
        {
            "file": _source_tree.shown_path(frame.f_code.co_filename),
            "line": line,
            "module": str(frame.f_globals.get("__name__")),
            "function": frame.f_code.co_qualname,
            "text": cut(
                linecache.getline(frame.f_code.co_filename, line, frame.f_globals).strip(), 400
            ),
        }
        for frame, line in shown
    ]


def of_traceback(entry: TracebackType | None) -> list[CodeLocation]:
    """Return the user's frames of a traceback, innermost first."""
    places = []
    while entry is not None:
        places.append((entry.tb_frame, entry.tb_lineno))
        entry = entry.tb_next
    return _describe(reversed(places))


def of_stack(frame: FrameType | None) -> list[CodeLocation]:
    """Return the user's frames of a live stack, innermost first."""
    frames = (each for each in _outwards(frame) if _package(each) not in _EVENT_LOOP)
    return _describe((each, each.f_lineno) for each in frames)


def runs_user_code(frame: FrameType | None) -> bool:
    """Return whether the stack has the user's code on it and is not sending a message to Java."""
    frames = list(_outwards(frame))
    return any(_package(each) not in _EVENT_LOOP for each in frames) and not any(
        each.f_globals is vars(_host) for each in frames
    )


def is_between_tasks(frame: FrameType | None) -> bool:
    """Return whether the event loop or this package is running, with no test on the stack."""
    return (
        frame is not None
        and _package(frame) in _EVENT_LOOP
        and all(_package(each) in _EVENT_LOOP or _hidden(each) for each in _outwards(frame))
    )


def mentions(frame: FrameType | None, name: str) -> bool:
    """Return whether any of the user's code on the stack uses this name."""
    return any(name in each.f_code.co_names for each in _outwards(frame) if not _hidden(each))
