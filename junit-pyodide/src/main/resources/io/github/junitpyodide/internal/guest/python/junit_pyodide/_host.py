"""Sends messages to Java, and reads its answers."""

from collections.abc import Callable, Sequence
from json import JSONDecoder, JSONEncoder
from typing import Any

from pyodide.ffi import JsException

from ._messages import FileCoverage, Notice, Question
from ._requests import Answer, as_answer, unexpected

# This is about 285 years, which still fits Java's `long` of nanoseconds.
_LONGEST_SLEEP = 9e9
# A short string that starts below this address also ends below 2 GB.
_HIGHEST_ADDRESS_OF_TEXT = 2**31 - 2**16

# The coders are bound here, so that a test that mocks the json module cannot break the protocol.
encode = JSONEncoder(separators=(",", ":"), check_circular=False).encode
_decode = JSONDecoder().decode
_port: Any = None

# This function returns the coverage since the last reply. `suite.measure` replaces it.
new_coverage: Callable[[], list[FileCoverage]] = list


def connect(port: Any) -> None:
    """Set the bridge's port. A snapshot cannot hold the port, so this runs after the restore."""
    global _port
    _port = port


def decode(text: str) -> Any:
    """Parse JSON. No limit is raised meanwhile, because a frame of this module is on the stack."""
    return _decode(text)


def _for_bridge(text: str) -> str | bytes:
    """Return the text as `str` if that is safe, and as UTF-8 otherwise.

    A short `str` reaches JavaScript fastest, but Pyodide reads one that lies above 2 GB as NULs.
    """
    return text if len(text) < 1024 and id(text) < _HIGHEST_ADDRESS_OF_TEXT else text.encode()


def send(message: Notice, blobs: Sequence[bytes] = ()) -> None:
    """Send a message that has no answer."""
    _port.send(_for_bridge(encode(message)), *blobs)


def ask(question: Question) -> Answer:
    """Send a message and block until Java answers."""
    return as_answer(decode(_port.ask(_for_bridge(encode(question)))))


def sleep(seconds: float) -> str | None:
    """Have Java sleep. Return the name of the errno if Java ends the sleep early."""
    answer = ask({"type": "sleep", "nanos": round(min(seconds, _LONGEST_SLEEP) * 1e9)})
    if answer["type"] == "errno":
        return answer["errno"]
    if answer["type"] != "proceed":
        raise unexpected(answer)
    return None


def offer_blobs(blobs: Any) -> None:
    """Set the blobs that `take_blob` reads."""
    _port.blobs = blobs


def _to_bytes(array: Any) -> bytes:
    """Return the bytes of a JavaScript array. Pyodide's `to_bytes` fails above 2 GB of memory."""
    try:
        content: bytes = array.to_bytes()
    except JsException:
        target = bytearray(len(array))
        _port.copyInto(target, array)
        return bytes(target)
    return content


def take_blob(index: int) -> bytes:
    """Return a blob of the last request. Each blob can be taken once."""
    return _to_bytes(_port.take(index))


def bytecode(key: str) -> bytes | None:
    """Return the bytecode that Java's cache has under the key, if any."""
    code = _port.bytecode(_for_bridge(key))
    return None if code is None else _to_bytes(code)


def repair_descriptors() -> None:
    """Connect file descriptors 0 to 2 to Java again, if a test has closed or moved one."""
    _port.repairStreams()
