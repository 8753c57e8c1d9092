"""Messages to Java."""

from collections.abc import Callable, Sequence
from json import JSONDecoder, JSONEncoder
from typing import Any

from pyodide.ffi import JsException

from ._messages import FileCoverage, Notice, Question
from ._requests import Answer, as_answer, unexpected

# About 285 years, which Java's `long` of nanoseconds still holds.
_LONGEST_SLEEP = 9e9
# Below 2 GB by more than the size of a short text.
_HIGHEST_ADDRESS_OF_TEXT = 2**31 - 2**16

# Bound here, so that a test that mocks the json module cannot break the protocol.
encode = JSONEncoder(separators=(",", ":"), check_circular=False).encode
_decode = JSONDecoder().decode
_port: Any = None

# Gives what has been covered since the last reply. `suite.measure` replaces it.
new_coverage: Callable[[], list[FileCoverage]] = list


def connect(port: Any) -> None:
    """Take the bridge's port. A snapshot cannot hold it, so this follows the restore."""
    global _port
    _port = port


def decode(text: str) -> Any:
    """Read JSON. This module's frame on the stack keeps a limit from being raised meanwhile."""
    return _decode(text)


def _for_bridge(text: str) -> str | bytes:
    """A short `str` crosses fastest, but Pyodide turns one that lies above 2 GB into NULs."""
    return text if len(text) < 1024 and id(text) < _HIGHEST_ADDRESS_OF_TEXT else text.encode()


def send(message: Notice, blobs: Sequence[bytes] = ()) -> None:
    """Send a message that has no answer."""
    _port.send(_for_bridge(encode(message)), *blobs)


def ask(question: Question) -> Answer:
    """Send a message and block until Java answers."""
    return as_answer(decode(_port.ask(_for_bridge(encode(question)))))


def sleep(seconds: float) -> str | None:
    """Let Java wait. If it ends the wait early, return the name of the errno."""
    answer = ask({"type": "sleep", "nanos": round(min(seconds, _LONGEST_SLEEP) * 1e9)})
    if answer["type"] == "errno":
        return answer["errno"]
    if answer["type"] != "proceed":
        raise unexpected(answer)
    return None


def offer_blobs(blobs: Any) -> None:
    """Make these the blobs of the last request."""
    _port.blobs = blobs


def _to_bytes(array: Any) -> bytes:
    """The content of a JavaScript array. Pyodide's own method fails above 2 GB of memory."""
    try:
        content: bytes = array.to_bytes()
    except JsException:
        target = bytearray(len(array))
        _port.copyInto(target, array)
        return bytes(target)
    return content


def take_blob(index: int) -> bytes:
    """A blob of the last request."""
    return _to_bytes(_port.take(index))


def bytecode(key: str) -> bytes | None:
    """What Java's cache has under the key."""
    code = _port.bytecode(_for_bridge(key))
    return None if code is None else _to_bytes(code)


def repair_descriptors() -> None:
    """Connect file descriptors 0 to 2 to Java again, if a test has closed or moved one."""
    _port.repairStreams()
