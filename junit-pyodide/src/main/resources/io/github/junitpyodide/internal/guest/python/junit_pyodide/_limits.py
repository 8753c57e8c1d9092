"""Raises CpuLimitExceeded in the user's code when Java says that a limit has fired."""

import _signal  # type: ignore[import-not-found]
import asyncio
import operator
import sys
from collections.abc import Callable, Coroutine, Generator
from opcode import opmap
from types import FrameType
from typing import Any, NamedTuple

from . import CpuLimitExceeded, _frames, _host
from ._requests import unexpected

# pytest leaves this module's frames out of a traceback.
__tracebackhide__ = True

# This is SIGXCPU. SIGINT is left to the code under test.
_SIGNAL = 24


class _Blocked(NamedTuple):
    """A call that waits in `run_sync` until the future `gate` is done."""

    task: asyncio.Task[Any] | None
    gate: asyncio.Future[None]
    frame: FrameType


class Watch:
    """While this context is open, a limit can interrupt the user's code."""

    current: "Watch | None" = None

    def __init__(self) -> None:
        self.task: asyncio.Task[Any] | None = None
        self.blocked: _Blocked | None = None
        self.delivered = False
        self.in_signal = False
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


def _ask_for_limit(frame: FrameType | None) -> CpuLimitExceeded | None:
    """Ask Java whether a limit has fired, since the signal may be left from an earlier test."""
    blocked = Watch.current.blocked if Watch.current else None
    stacks = [frame, blocked.frame if blocked else None]
    answer = _host.ask(
        {
            "type": "askLimit",
            "frames": _frames.of_stack(frame),
            "expected": any(_frames.mentions(each, CpuLimitExceeded.__name__) for each in stacks),
        }
    )
    if answer["type"] != "limit":
        raise unexpected(answer)
    return CpuLimitExceeded(answer["limit"]) if answer["limit"] else None


def _on_signal(_number: int, frame: FrameType | None) -> None:
    """Handle the signal, unless it is being handled already.

    Java repeats the signal, so on a slow engine each one would interrupt the previous handler.
    """
    watch = Watch.current
    if watch and not watch.in_signal:
        watch.in_signal = True
        try:
            _interrupt(watch, frame)
        finally:
            watch.in_signal = False


def _interrupt(watch: Watch, frame: FrameType | None) -> None:
    if watch.task is None and _frames.is_between_tasks(frame):
        return  # The loop would swallow the error before the test's task starts. Java asks again.
    if not watch.delivered and _frames.runs_user_code(frame) and (error := _ask_for_limit(frame)):
        # When a background task takes the error, the body still has to be woken.
        is_body = watch.task is None or asyncio.current_task() is watch.task
        watch.delivered = is_body and not _blocked_body(watch)
        if frame and _ends_a_loop(frame):
            _raise_at_next_instruction(frame, error)
        else:
            raise error


def _ends_a_loop(frame: FrameType) -> bool:
    """Return whether the frame is at the backward jump of a loop, on Python up to 3.13.

    At that instruction, those versions look for the exception handler before the loop, and so can
    miss a `try` around it.
    """
    is_old = sys.version_info < (3, 14)
    return is_old and frame.f_code.co_code[frame.f_lasti] == opmap["JUMP_BACKWARD"]


def _raise_at_next_instruction(frame: FrameType, error: CpuLimitExceeded) -> None:
    """Raise the error from a tracer at the next instruction. Python then removes the tracer."""

    def fire(*_: object) -> None:
        raise error

    frame.f_trace, frame.f_trace_opcodes = fire, True
    sys.settrace(lambda *_: None)


def _blocked_body(watch: Watch) -> _Blocked | None:
    return watch.blocked if watch.blocked and watch.blocked.task is watch.task else None


def interrupt_waiting() -> None:
    """End the `await` or the `run_sync` of a body that is over its limit."""
    watch = Watch.current
    if not watch or watch.delivered:
        return
    if blocked := _blocked_body(watch):
        if error := _ask_for_limit(blocked.frame):
            watch.delivered, watch.pending = True, error
            _open_gate(blocked.gate)
    elif watch.task and (error := _ask_for_limit(None)):
        watch.delivered, watch.pending = True, error
        watch.task.cancel()


def _open_gate(gate: asyncio.Future[None]) -> None:
    if not gate.done():
        gate.set_result(None)


def block(future: asyncio.Future[Any], suspend: Callable[[asyncio.Future[None]], None]) -> Any:
    """Wait for a future by switching stacks, so that a limit also ends the wait."""
    gate = future.get_loop().create_future()
    future.add_done_callback(lambda _: _open_gate(gate))
    watch, task = Watch.current, asyncio.current_task()
    if not watch or task is not watch.task or _blocked_body(watch):
        suspend(gate)  # The caller is background work, which is cancelled when its test ends.
        return future.result()
    outer, watch.blocked = watch.blocked, _Blocked(task, gate, sys._getframe())
    try:
        suspend(gate)
    finally:
        watch.blocked = outer
    error, watch.pending = watch.pending, None
    if error:
        if not future.cancel() and not future.cancelled():
            # The future's own exception is dropped: it is the same limit, or it came too late.
            future.exception()
        raise error
    if not future.cancelled() and isinstance(future.exception(), CpuLimitExceeded):
        watch.delivered = True
    return future.result()


class Sleep:
    """Replaces `time.sleep`. Java does the waiting, so it can shorten or skip the sleep.

    This is an object and not a function because, like a built-in function, it must not bind as a
    method.
    """

    __name__ = __qualname__ = "sleep"

    def __call__(self, seconds: float, /) -> None:
        """Sleep for the given number of seconds."""
        if not isinstance(seconds, float):
            seconds = operator.index(seconds)
        if not seconds >= 0:
            raise ValueError("sleep length must be non-negative")
        if seconds > 2**63 / 1e9:
            raise OverflowError("timestamp out of range for platform time_t")
        errno = _host.sleep(seconds)
        if errno == "EINTR":
            _on_signal(_SIGNAL, sys._getframe())
        elif errno:
            raise OSError("the sleep handler failed")


def listen() -> None:
    """Install the signal handler, or restore it after a test. The module `signal` is far slower."""
    _signal.signal(_SIGNAL, _on_signal)
