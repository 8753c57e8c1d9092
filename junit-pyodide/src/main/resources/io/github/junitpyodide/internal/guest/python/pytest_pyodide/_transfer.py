"""Carries values and exceptions between the session's interpreter and a fixture's."""

import builtins
import io
import linecache
import os
import pickle
import sys
from collections.abc import Callable
from importlib import import_module
from types import FrameType, FunctionType, TracebackType
from typing import Any, NamedTuple

_OUTCOMES = "_pytest.outcomes"
_MOST_CAUSES = 20


class PyodideHandle:
    """Keeps an object in a fixture's interpreter, when a `run_in_pyodide` function returns it.

    When the handle is passed to a later call, that call receives the object itself.
    """

    def __init__(self, obj: Any) -> None:
        self.obj = obj


def dumps(value: object, number_of: Callable[[PyodideHandle], int]) -> bytes:
    """Pickle a value, with numbers in place of its handles."""
    outcomes = sys.modules.get(_OUTCOMES)

    class Pickler(pickle.Pickler):
        def persistent_id(self, each: object) -> int | str | None:
            if isinstance(each, PyodideHandle):
                return number_of(each)
            # pytest's Skipped and Failed claim to be built in, so pickle cannot find them.
            if isinstance(each, type) and id(getattr(outcomes, each.__name__, None)) == id(each):
                return each.__name__
            return None

    file = io.BytesIO()
    Pickler(file).dump(value)
    return file.getvalue()


def loads(data: bytes, for_number: Callable[[int], object]) -> Any:
    """Unpickle what `dumps` has made, with `for_number` giving the value for each handle."""

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, key: int | str) -> object:
            if isinstance(key, str):
                return getattr(import_module(_OUTCOMES), key)
            return for_number(key)

    return Unpickler(io.BytesIO(data)).load()


class _Frame(NamedTuple):
    file: str
    first_line: int
    line: int
    module: str
    function: str
    text: str

    def imitate(self) -> FrameType:
        """Return a frame of this interpreter with the same file, function and source line."""
        if self.text and not linecache.getline(self.file, self.line).strip():
            lines = linecache.getlines(self.file)
            lines = lines + ["\n"] * (self.line - len(lines))
            lines[self.line - 1] = self.text
            linecache.cache[self.file] = (0, None, lines, self.file)
        code = (lambda: sys._getframe()).__code__.replace(
            co_filename=self.file,
            co_firstlineno=self.first_line,
            co_name=self.function.rpartition(".")[2],
            co_qualname=self.function,
        )
        frame: FrameType = FunctionType(code, {"__name__": self.module, "sys": sys})()
        return frame


def _frames(entry: TracebackType | None) -> list[_Frame]:
    frames = []
    while entry is not None:
        frame, line = entry.tb_frame, entry.tb_lineno or 0
        code = frame.f_code
        file = code.co_filename
        module = str(frame.f_globals.get("__name__") or os.path.basename(file).removesuffix(".py"))
        is_hidden = "__tracebackhide__" in code.co_varnames or "__unittest" in frame.f_globals
        if not is_hidden and not module.startswith(f"{__package__}."):
            text = linecache.getline(file, line)
            frames.append(_Frame(file, code.co_firstlineno, line, module, code.co_qualname, text))
        entry = entry.tb_next
    return frames


class PackedError(NamedTuple):
    """An exception with its frames and cause, and enough to imitate it if pickling fails."""

    pickled: bytes | None
    module: str
    name: str
    builtin_base: str
    message: str
    frames: list[_Frame]
    cause: "PackedError | None"
    is_explicit_cause: bool

    @staticmethod
    def of(
        error: BaseException, number_of: Callable[[PyodideHandle], int], depth: int = 0
    ) -> "PackedError":
        kind = type(error)
        try:
            pickled = dumps(error, number_of)
        except Exception:
            pickled = None
        try:
            message = str(error)
        except Exception:
            message = "<str() failed>"
        base = next(
            each.__name__
            for each in kind.__mro__
            if getattr(builtins, each.__name__, None) is each
            and issubclass(each, BaseException)
            and not issubclass(each, BaseExceptionGroup)
        )
        cause = error.__cause__ if error.__suppress_context__ else error.__context__
        return PackedError(
            pickled,
            kind.__module__,
            kind.__name__,
            base,
            message,
            _frames(error.__traceback__),
            PackedError.of(cause, number_of, depth + 1)
            if cause is not None and depth < _MOST_CAUSES
            else None,
            error.__cause__ is not None,
        )

    def unpack(self, for_number: Callable[[int], object]) -> BaseException:
        try:
            error = loads(self.pickled, for_number) if self.pickled else None
        except Exception:
            error = None
        if not isinstance(error, BaseException):
            members = {"__module__": self.module, "__str__": lambda _: self.message}
            kind: Any = type(self.name, (getattr(builtins, self.builtin_base),), members)
            error = kind.__new__(kind)
        if self.cause and self.is_explicit_cause:
            error.__cause__ = self.cause.unpack(for_number)
        elif self.cause:
            error.__context__ = self.cause.unpack(for_number)
        entry = None
        for frame in reversed(self.frames):
            entry = TracebackType(entry, frame.imitate(), -1, frame.line)
        unpacked: BaseException = error.with_traceback(entry)
        return unpacked
