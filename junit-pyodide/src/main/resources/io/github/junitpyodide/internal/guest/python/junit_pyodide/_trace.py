"""Records the lines that a body runs, with the variables that each one changes."""

import linecache
import reprlib
import sys
from collections import deque
from types import FrameType, ModuleType
from typing import Any

from . import _source
from ._messages import TraceStep
from ._text import render

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 80
_SHORT.maxlist = _SHORT.maxtuple = _SHORT.maxset = _SHORT.maxdict = 20


def _variables(frame: FrameType) -> dict[str, str]:
    return {
        name: render(value, _SHORT.repr, 200)
        for name, value in list(frame.f_locals.items())
        if name.isidentifier() and not name.startswith("__") and not isinstance(value, ModuleType)
    }


class _FrameTrace:
    def __init__(self, steps: deque[TraceStep], frame: FrameType) -> None:
        self.steps = steps
        self.step: TraceStep | None = None
        self.known = _variables(frame)

    def __call__(self, frame: FrameType, event: str, _argument: object) -> Any:
        now = _variables(frame)
        if self.step is not None:
            changed = {name: text for name, text in now.items() if self.known.get(name) != text}
            self.step["changes"].update(changed)
        self.known = now
        if event == "line":
            file, line = frame.f_code.co_filename, frame.f_lineno or 0
            text = linecache.getline(file, line).strip()
            self.step = {
                "location": {
                    "file": file,
                    "line": line,
                    "module": None,
                    "function": None,
                    "text": text,
                },
                "changes": {},
            }
            self.steps.append(self.step)
        return self


class Trace:
    """A context that records the last lines that have run of the Python that Java sent."""

    def __init__(self, most_steps: int) -> None:
        self.steps: deque[TraceStep] = deque(maxlen=most_steps)
        self._previous = sys.gettrace()

    def __enter__(self) -> None:
        sys.settrace(self._on_call)

    def __exit__(self, *_: object) -> None:
        sys.settrace(self._previous)

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        if isinstance(frame.f_trace, _FrameTrace):  # A generator or a coroutine is resuming.
            return frame.f_trace
        if _source.is_from_java(frame.f_code.co_filename):
            return _FrameTrace(self.steps, frame)
        return None
