"""Builds the failures, errors and skips of tests, in the form of `_errors.describe`."""

from .. import CpuLimitExceeded, _errors, _explain, _host
from .._messages import AssertExplanation, ErrorKind, GuestError
from .._text import cut

NOT_WAITED_FOR = (
    "run_until_complete() returned before its coroutine had run: this Pyodide cannot block."
    " Make the test an async def, and use await."
)
_LONGEST_MESSAGE = 20_000


def _without_exception(kind: ErrorKind, types: list[str], message: str) -> GuestError:
    return {
        "kind": kind,
        "types": types,
        "message": cut(message, _LONGEST_MESSAGE),
        "notes": [],
        "frames": [],
        "syntax": None,
        "hint": None,
        "explanation": None,
        "group": [],
        "cause": None,
        "explicitCause": False,
        "outsideTest": False,
        "expectedFailure": False,
        "rendering": None,
    }


def skip(reason: str) -> GuestError:
    """Describe a skipped test."""
    return _without_exception("skip", ["Skipped"], reason)


def expected_failure(reason: str) -> GuestError:
    """Describe a test that failed as its author expects."""
    message = f"Expected failure: {reason}" if reason else "Expected failure"
    return {**skip(message), "expectedFailure": True}


def failure(message: str) -> GuestError:
    """Describe a failure that has no exception."""
    return _without_exception("assertion", ["Failed"], message)


def error(message: str) -> GuestError:
    """Describe an error that has no exception."""
    return _without_exception("error", ["RuntimeError", "Exception"], message)


def of(raised: BaseException) -> GuestError:
    """Describe an exception. A failed `assertEqual` also gets its two values for the IDE's diff."""
    if isinstance(raised, CpuLimitExceeded):
        _host.send({"type": "describingError"})
    described = _errors.describe(raised)
    entry = raised.__traceback__
    while entry is not None and described["kind"] == "assertion":
        frame = entry.tb_frame
        if frame.f_code.co_name == "assertEqual" and "__unittest" in frame.f_globals:
            described["explanation"] = explain_equality(
                frame.f_locals["first"], frame.f_locals["second"]
            )
        entry = entry.tb_next
    return described


def explain_equality(actual: object, expected: object) -> AssertExplanation:
    """Explain a failed `==` without details, since its message already says what differs."""
    return {**_explain.compare(actual, expected, []), "details": []}


def in_fixture(described: GuestError, phase: str) -> GuestError:
    """Mark an error as raised outside the test. There, even a failed `assert` is an error."""
    if described["kind"] == "assertion":
        described["kind"] = "error"
    return with_note({**described, "outsideTest": True}, f"in {phase}")


def with_note(described: GuestError, note: str) -> GuestError:
    """Return a copy of the error with one more note."""
    return {**described, "notes": [*described["notes"], note]}
