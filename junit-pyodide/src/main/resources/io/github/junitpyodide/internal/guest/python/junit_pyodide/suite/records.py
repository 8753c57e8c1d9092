"""Encodes the records that Java keeps, as text, for a later session."""

from base64 import b64decode, b64encode
from marshal import dumps, loads
from typing import Any

from .. import _host
from .._messages import SessionRecord


def _plain(value: object) -> object:
    """Reduce a value to plain data. Any other object that a plugin has added becomes its text."""
    if value is None or type(value) in {bool, int, float, str, bytes}:
        return value
    if isinstance(value, dict):
        return {_plain(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        items = [_plain(each) for each in value]
        return items if isinstance(value, list) else tuple(items)
    return "".join(str(value))


def send(value: object, test: str | None = None, *, failed: bool = False) -> None:
    """Send a record: the reports of a test or, if no test is named, coverage data."""
    data = b64encode(dumps(_plain(value))).decode()  # type: ignore[arg-type]
    record: SessionRecord = {"type": "record", "test": test, "failed": failed, "data": data}
    _host.send({"type": "outputs", "message": record})


def load(data: str) -> Any:
    """Return the value of a record."""
    return loads(b64decode(data))
