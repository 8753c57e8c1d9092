"""Describes exceptions as data for Java."""

import traceback

from . import CpuLimitExceeded, _frames, _hints, _imports
from ._messages import ErrorKind, GuestError, SyntaxLocation, integer
from ._text import cut, render, type_name

EXPLANATION = "_junit_pyodide_explanation"
_LONGEST_MESSAGE = 20_000
_MOST_RELATED = 50


class RefusedError(Exception):
    """A request cannot be served. Java turns this into an exception of the given kind."""

    def __init__(self, kind: ErrorKind, message: str) -> None:
        super().__init__(message)
        self.kind = kind


def _kind(error: BaseException, types: list[str]) -> ErrorKind:
    if isinstance(error, RefusedError):
        return error.kind
    if isinstance(error, CpuLimitExceeded):
        return "limit"
    # Types are matched by name, so that neither pytest nor unittest has to be imported.
    from_pytest = "_pytest.outcomes.OutcomeException" in types
    names = {name.rpartition(".")[2] for name in types}
    if "unittest.case.SkipTest" in types or (from_pytest and names & {"Skipped", "XFailed"}):
        return "skip"
    if isinstance(error, AssertionError) or (from_pytest and "Failed" in names):
        return "assertion"
    return "error"


def _message(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.msg:
        return str(error.msg)
    message = render(error, str, _LONGEST_MESSAGE)
    if isinstance(error, NameError | AttributeError | ImportError):
        # Only the traceback module adds "Did you mean".
        summary = traceback.TracebackException.from_exception(error, limit=0, compact=True)
        line = next(iter(summary.format_exception_only()), "")
        _, found, suggestion = line.partition(f": {message}")
        if found:
            message += suggestion.rstrip()
    return message


def _syntax(error: BaseException) -> SyntaxLocation | None:
    if not isinstance(error, SyntaxError) or not isinstance(error.lineno, int):
        return None
    return {
        "location": {
            "file": str(error.filename),
            "line": integer(error.lineno),
            "module": None,
            "function": None,
            "text": cut(str(error.text or "").rstrip("\n"), 2000),
        },
        "column": integer(error.offset),
    }


def describe(error: BaseException, seen: set[int] | None = None) -> GuestError:
    """Describe an exception with its frames, notes, cause and group members."""
    seen = set() if seen is None else seen
    seen.add(id(error))

    def related(other: BaseException | None) -> GuestError | None:
        if other is None or id(other) in seen or len(seen) > _MOST_RELATED:
            return None
        return describe(other, seen)

    types = [type_name(kind) for kind in type(error).__mro__[:-1]]
    notes = getattr(error, "__notes__", None)
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    cause = error.__cause__
    if cause is None and not error.__suppress_context__:
        cause = error.__context__
    message, frames = _message(error), _frames.of_traceback(error.__traceback__)
    lines = [render(note, str, 2000) for note in notes] if isinstance(notes, list) else []
    not_shipped = _imports.explain(error, message)
    return {
        "kind": _kind(error, types),
        "types": types,
        "message": message,
        "notes": [*lines, not_shipped] if not_shipped else lines,
        "frames": frames,
        "syntax": _syntax(error),
        "hint": None if not_shipped else _hints.choose(error, message, frames),
        "explanation": vars(error).get(EXPLANATION),
        "group": [each for each in map(related, members) if each],
        "cause": related(cause),
        "explicitCause": error.__cause__ is not None,
        "outsideTest": False,
        "expectedFailure": False,
        "rendering": None,
    }


def add_refused_import(errors: list[GuestError], *, checks_modules: bool = True) -> None:
    """Put a refused import of a source file first in `errors`, unless it is reported there.

    This keeps a test from hiding the refusal by catching the ImportError.
    """
    refusal = _imports.take_refusal(checks_modules=checks_modules)
    if refusal and not any(
        each["kind"] != "skip" and str(refusal) in each["message"] for each in errors
    ):
        errors.insert(0, describe(refusal))
