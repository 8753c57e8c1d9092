"""Messages to Java."""

from collections.abc import Callable, Sequence
from json import JSONDecoder, JSONEncoder
from typing import Any

Fields = dict[str, Any]

# Bound here, so that a test that mocks the json module cannot break the protocol.
encode = JSONEncoder(separators=(",", ":"), check_circular=False).encode
_decode = JSONDecoder().decode
_port: Any = None

# Each gives more fields for the message that ends a call or a test.
extras: list[Callable[[], Fields]] = []


def connect(port: Any) -> None:
    """Take the bridge's port. A snapshot cannot hold it, so this follows the restore."""
    global _port
    _port = port


def decode(text: str) -> Fields:
    """Read a message. Its frame marks the decoder as ours, so that no limit is raised in it."""
    fields: Fields = _decode(text)
    return fields


def send(fields: Fields, blobs: Sequence[bytes] = ()) -> None:
    """Send a message that has no answer."""
    _port.send(encode(fields), *blobs)


def call(fields: Fields, blobs: Sequence[bytes] = ()) -> Fields:
    """Send a message and block until Java answers."""
    return decode(_port.call(encode(fields), *blobs))


def with_extras(fields: Fields) -> Fields:
    """The message that ends a call or a test, completed."""
    for extra in extras:
        fields |= extra()
    return fields


def offer_blobs(blobs: Any) -> None:
    """Make these the blobs of the last request."""
    _port.blobs = blobs


def take_blob(index: int) -> bytes:
    """A blob of the last request."""
    blob: bytes = _port.take(index).to_bytes()
    return blob


def bytecode(key: str) -> bytes | None:
    """What Java's cache has under the key."""
    code = _port.bytecode(key)
    return None if code is None else code.to_bytes()


def repair_descriptors() -> None:
    """Connect file descriptors 0 to 2 to Java again, if a test has closed or moved one."""
    _port.repairStreams()
