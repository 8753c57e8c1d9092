"""Replaces `sys.stdin`, `sys.stdout`, `sys.stderr` and `input`."""

import builtins
import io
import sys
from contextlib import suppress
from typing import Any

from . import _host

_NAMES = ("stdin", "stdout", "stderr")
_system_input = builtins.input
_own: dict[str, Any] = {}
_stdin_source = 0


def _open(name: str) -> None:
    fd = _NAMES.index(name)
    raw = io.FileIO(fd, "w" if fd else "r", closefd=False)
    raw.name = f"<{name}>"
    # Output is unbuffered, as with `python -u`: a crash or a kill loses none of it.
    stream = io.TextIOWrapper(
        raw if fd else io.BufferedReader(raw),
        encoding="utf-8",
        errors="backslashreplace" if name == "stderr" else "surrogateescape",
        newline="\n",
        write_through=True,
    )
    stream.mode = "w" if fd else "r"  # type: ignore[misc]
    _own[name] = stream
    setattr(sys, name, stream)
    setattr(sys, f"__{name}__", stream)


def _usable(stream: Any) -> bool:
    try:
        return not getattr(stream, "closed", False)
    except ValueError:  # The stream was detached.
        return False


def save() -> list[Any]:
    """Return the three standard streams, for `restore`."""
    return [sys.stdin, sys.stdout, sys.stderr]


def restore(saved: list[Any]) -> None:
    """Put the saved streams back, and reopen any that were closed."""
    for name, stream in zip(_NAMES, saved, strict=True):
        if (replacement := getattr(sys, name, None)) is not stream:
            with suppress(Exception):
                replacement.flush()  # type: ignore[union-attr]
    # A wrapper that the test put around a buffer closes that buffer when it is dropped.
    replacement = None
    sys.stdin, sys.stdout, sys.stderr = saved
    _host.repair_descriptors()
    for name, stream in zip(_NAMES, saved, strict=True):
        if not _usable(stream):
            _open(name)


def use_stdin(source: int) -> None:
    """Reopen stdin if its source has changed, which drops input that was read ahead."""
    global _stdin_source
    if source != _stdin_source:
        _stdin_source = source
        _open("stdin")


def _input(prompt: object = "", /) -> str:
    """Read a line as the built-in does, and tell Java which text is prompt and which is answer."""
    if sys.stdin is not _own["stdin"] or sys.stdout is not _own["stdout"]:
        return _system_input(prompt)
    if text := str(prompt):
        _host.send({"type": "promptFollows"})
        sys.stdout.write(text)
    line: str = sys.stdin.readline()
    if not line:
        raise EOFError("EOF when reading a line")
    _host.send({"type": "inputEcho", "text": line.removesuffix("\n")})
    return line.removesuffix("\n")


def install() -> None:
    """Replace Python's own streams."""
    for name in _NAMES:
        _open(name)
    builtins.input = _input
