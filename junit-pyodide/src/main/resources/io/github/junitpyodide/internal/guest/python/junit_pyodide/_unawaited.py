"""Finds coroutines that the Python from Java has created and never started.

Python warns of such a coroutine only when it is freed, which may be in a later test, or never.
"""

import asyncio
import gc
import sys
from inspect import CO_COROUTINE, CORO_CREATED, getcoroutinestate
from types import CodeType, CoroutineType
from typing import Any
from weakref import WeakValueDictionary

# Counting adds two references to a code object, its function a third, and a coroutine a fourth.
_REFERENCES_WITH_A_COROUTINE = 4

# The key is the id, since code objects with the same content are equal.
_codes: WeakValueDictionary[int, CodeType] = WeakValueDictionary()


def watch(code: CodeType) -> None:
    """Note each `async def` inside this code."""
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            if inner.co_flags & CO_COROUTINE:
                _codes[id(inner)] = inner
            watch(inner)


def find() -> list[Any]:
    """Return the coroutines that have not started, and that no task is about to start."""
    if not _codes:
        return []
    codes = list(_codes.values())
    # A search of the heap takes milliseconds, and is seldom needed.
    if max(map(sys.getrefcount, codes), default=0) < _REFERENCES_WITH_A_COROUTINE:
        return []
    found = [
        each
        for each in gc.get_referrers(*codes)
        if type(each) is CoroutineType and getcoroutinestate(each) == CORO_CREATED
    ]
    scheduled = (
        {id(task.get_coro()) for task in asyncio.all_tasks(asyncio.get_event_loop())}
        if found
        else ()
    )
    return [each for each in found if id(each) not in scheduled]


def error_for(coroutine: Any) -> RuntimeError:
    """Return the error for a test that has left this coroutine unstarted."""
    name = coroutine.cr_code.co_qualname
    return RuntimeError(f"coroutine {name!r} was never awaited, so its code did not run")
