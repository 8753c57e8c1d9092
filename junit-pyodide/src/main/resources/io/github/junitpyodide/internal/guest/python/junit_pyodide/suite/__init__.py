"""Runs a package's own tests. These modules reach the guest only when a suite needs them."""

import asyncio
from importlib import import_module

from .._background import Background
from .._request import Request
from .._requests import RunFramework
from . import in_package, loop
from .pauses import Pauses


async def run(request: Request, suite: RunFramework) -> None:
    """Run one session of pytest, unittest or doctest, and reply with how it ended."""
    runner = import_module(f"{__name__}.run_{suite['runner']}")
    ended = asyncio.get_event_loop().create_future()
    # As under pytest, what tests leave on the event loop fails nothing.
    background = Background(keeps_errors=False)

    def session() -> None:
        background.activate()
        try:
            with loop.for_session(), in_package.session():
                pauses = Pauses(request.reply["id"], background, suite)
                request.reply["result"] = runner.main(pauses, suite["arguments"])
        except BaseException as error:
            ended.set_result(error)
        else:
            ended.set_result(None)
        finally:
            background.close()
            request.scope.background.activate()

    # The session runs in a callback and not in this task, since no task can run inside another.
    await request.need_task()
    ended.get_loop().call_soon(session)
    if error := await ended:
        raise error
