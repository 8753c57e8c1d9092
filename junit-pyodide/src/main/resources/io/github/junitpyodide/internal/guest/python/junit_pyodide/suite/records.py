"""Records that Java keeps for a later session, as text."""

from base64 import b64decode, b64encode
from marshal import dumps, loads
from typing import Any

from .. import _host
from .._messages import SessionRecord


def _plain(value: object) -> object:
    """Plugins put any object into a report. One that is no plain data becomes its text."""
    if value is None or type(value) in {bool, int, float, str, bytes}:
        return value
    if isinstance(value, dict):
        return {_plain(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        items = [_plain(each) for each in value]
        return items if isinstance(value, list) else tuple(items)
    return "".join(str(value))


def keep(value: object, test: str | None = None, *, failed: bool = False) -> None:
    """Send a record: the reports of a test, or else coverage."""
    data = b64encode(dumps(_plain(value))).decode()  # type: ignore[arg-type]
    record: SessionRecord = {"type": "record", "test": test, "failed": failed, "data": data}
    _host.send({"type": "outputs", "message": record})


def load(data: str) -> Any:
    """The value of a record."""
    return loads(b64decode(data))
