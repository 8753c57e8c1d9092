"""The session's questions to Java, and the errors that they can raise."""

from binascii import a2b_base64, b2a_base64
from functools import cache
from math import ceil
from typing import NamedTuple

from junit_pyodide import _host
from junit_pyodide._messages import FixtureQuestion
from junit_pyodide._requests import FixtureAnswer, unexpected

_MOST_MILLIS = 2**31 - 1


class JavascriptException(Exception):
    """An error in `selenium.run`, `run_async` or `run_js`."""

    def __init__(self, msg: str, stack: str = "") -> None:
        super().__init__(msg, stack)
        self.msg = msg
        self.stack = stack

    def __str__(self) -> str:
        # V8 begins a stack with the message, and Firefox does not.
        return (
            self.stack if self.stack.startswith(self.msg) else f"{self.msg}\n{self.stack}".strip()
        )


class InterpreterCrashed(JavascriptException):
    """A fixture's interpreter has died."""


class LimitExceeded(BaseException):
    """A call took too long. `except Exception` does not hide this error."""


class LoadError(RuntimeError):
    """A package cannot be installed, or an interpreter cannot be set up."""


class CallResult(NamedTuple):
    """A call's pickled reply, or the error that ended the interpreter, and the call's output."""

    reply: bytes | BaseException
    output: str


def _ask(question: FixtureQuestion) -> FixtureAnswer:
    answer = _host.ask({"type": "askFixture", "question": question})
    if answer["type"] != "fixture":
        raise unexpected(answer)
    return answer


def call(interpreter: int, request: bytes, seconds: float | None) -> CallResult:
    answer = _ask(
        {
            "type": "call",
            "interpreter": interpreter,
            "request": b2a_base64(request, newline=False).decode(),
            "millis": None if seconds is None else ceil(min(seconds * 1000, _MOST_MILLIS)),
        }
    )
    if answer["status"] == "done":
        return CallResult(a2b_base64(answer["text"]), answer["output"])
    errors = {"refused": LoadError, "crashed": InterpreterCrashed, "over_limit": LimitExceeded}
    error = errors[answer["status"]](answer["text"])
    if seconds is not None and isinstance(error, LimitExceeded):
        error.add_note("The test's driver_timeout has set this limit.")
    return CallResult(error, answer["output"])


def load(interpreter: int, names: list[str], imports: list[str]) -> None:
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"Packages are named by strings, but these are {names!r}.")
    answer = _ask({"type": "load", "interpreter": interpreter, "names": names, "imports": imports})
    if answer["status"] != "done":
        raise LoadError(answer["text"])


def close(interpreter: int) -> None:
    _ask({"type": "close", "interpreter": interpreter})


def _ask_yes_or_no(question: FixtureQuestion) -> bool:
    answer = _ask(question)
    if answer["text"]:
        raise LoadError(answer["text"])
    return answer["status"] == "done"


@cache
def has_package(name: str) -> bool:
    return _ask_yes_or_no({"type": "findPackage", "name": str(name)})


def has_own_packages() -> bool:
    return _ask_yes_or_no({"type": "findOwnPackages"})
