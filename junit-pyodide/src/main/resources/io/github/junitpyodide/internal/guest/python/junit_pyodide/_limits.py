"""The soft step of a limit: raising CpuLimitExceeded in the user's code. Java keeps the time."""

import asyncio
import operator
import signal
import sys
from collections.abc import Coroutine, Generator
from opcode import opmap
from types import FrameType
from typing import Any

from . import CpuLimitExceeded, _frames, _host

# SIGXCPU. SIGINT is left to the code under test.
_SIGNAL = 24


class Watch:
    """While this context is open, a limit can interrupt the user's code."""

    current: "Watch | None" = None

    def __init__(self) -> None:
        self.task: asyncio.Task[Any] | None = None
        self.delivered = False
        self.pending: CpuLimitExceeded | None = None

    def __enter__(self) -> "Watch":
        Watch.current = self
        return self

    def __exit__(self, *_: object) -> None:
        Watch.current = None

    def drive(self, coroutine: Coroutine[Any, Any, Any]) -> "_Driven":
        """Await a coroutine so that a limit also ends its waiting."""
        self.task = asyncio.current_task()
        return _Driven(self, coroutine)


class _Driven:
    def __init__(self, watch: Watch, coroutine: Coroutine[Any, Any, Any]) -> None:
        self.watch = watch
        self.coroutine = coroutine

    def __await__(self) -> Generator[Any, None, Any]:
        error: BaseException | None = None
        while True:
            try:
                future = self.coroutine.throw(error) if error else self.coroutine.send(None)
            except StopIteration as stop:
                return stop.value
            try:
                error = None
                yield future
            except BaseException as thrown:
                error, self.watch.pending = self.watch.pending or thrown, None


def _ask(frame: FrameType | None) -> CpuLimitExceeded | None:
    """Java has the last word, so a signal that was meant for an earlier test does nothing."""
    answer = _host.call(
        {
            "t": "interrupted",
            "frames": _frames.of_stack(frame),
            "expected": _frames.mentions(frame, CpuLimitExceeded.__name__),
        }
    )
    return CpuLimitExceeded(answer["limit"]) if answer["limit"] else None


def _on_signal(_number: int, frame: FrameType | None) -> None:
    watch = Watch.current
    if watch and not watch.delivered and _frames.runs_user_code(frame) and (error := _ask(frame)):
        # When a background task takes the error, the body still has to be woken.
        watch.delivered = watch.task is None or asyncio.current_task() is watch.task
        if frame and _ends_a_loop(frame):
            _raise_at_next_instruction(frame, error)
        else:
            raise error


def _ends_a_loop(frame: FrameType) -> bool:
    """There, Python up to 3.13 looks for a handler before the loop, and so can miss its `try`."""
    is_old = sys.version_info < (3, 14)
    return is_old and frame.f_code.co_code[frame.f_lasti] == opmap["JUMP_BACKWARD"]


def _raise_at_next_instruction(frame: FrameType, error: CpuLimitExceeded) -> None:
    """Python removes a tracer that raises."""

    def fire(*_: object) -> None:
        raise error

    frame.f_trace, frame.f_trace_opcodes = fire, True
    sys.settrace(lambda *_: None)


def interrupt_waiting() -> None:
    """End the `await` of a body that is over its limit."""
    watch = Watch.current
    if watch and watch.task and not watch.delivered and (error := _ask(None)):
        watch.delivered = True
        watch.pending = error
        watch.task.cancel()


class Sleep:
    """Stands in for `time.sleep`. Java does the waiting, so it can end it or skip it.

    An object and not a function, because a built-in function does not bind as a method.
    """

    __name__ = __qualname__ = "sleep"

    def __call__(self, seconds: float, /) -> None:
        """Sleep."""
        if not isinstance(seconds, float):
            seconds = operator.index(seconds)
        if not seconds >= 0:
            raise ValueError("sleep length must be non-negative")
        if seconds > 2**63 / 1e9:
            raise OverflowError("timestamp out of range for platform time_t")
        answer = _host.call({"t": "sleep", "nanos": round(seconds * 1e9)})
        if answer.get("errno") == "EINTR":
            _on_signal(_SIGNAL, sys._getframe())
        elif answer.get("errno"):
            raise OSError("the sleep handler failed")


def listen() -> None:
    """Take the signal, or take it back from a test."""
    signal.signal(_SIGNAL, _on_signal)
