"""Runs a package's own tests. These modules reach the guest only when a suite needs them."""

import asyncio
from importlib import import_module

from .._background import Background
from .._request import Request
from . import loop
from .dialogue import Dialogue


async def serve(request: Request) -> None:
    """Run one session of pytest, unittest or doctest, and reply with how it ended."""
    runner = import_module(f"{__name__}.run_{request.fields['runner']}")
    ended = asyncio.get_event_loop().create_future()
    # As under pytest, what tests leave on the event loop fails nothing.
    background = Background()

    def session() -> None:
        background.activate()
        try:
            with loop.taken_over():
                request.reply |= runner.main(Dialogue(background), request.fields["arguments"])
        except BaseException as error:
            ended.set_result(error)
        else:
            ended.set_result(None)
        finally:
            background.close()
            request.scope.background.activate()

    # In a callback and not in this task, since no task can run while another one does.
    await request.need_task()
    ended.get_loop().call_soon(session)
    if error := await ended:
        raise error
