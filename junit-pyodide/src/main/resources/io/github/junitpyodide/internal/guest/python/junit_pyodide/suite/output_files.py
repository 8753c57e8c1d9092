"""Sends the files that pytest's options name to the host."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

from .. import _host
from .._messages import WriteMode, WriteOutput


def _send(path: Path, mode: WriteMode, content: bytes) -> None:
    message: WriteOutput = {"type": "write", "path": str(path), "mode": mode}
    _host.send({"type": "outputs", "message": message}, [content])


def path_of_option(name: object) -> Path | None:
    """Return the absolute path that an option's value names.

    Return None if the value is not a path, or if it names one of the guest's own devices.
    """
    if not name or not isinstance(name, str | os.PathLike):
        return None
    path = Path(os.path.abspath(os.path.expanduser(os.path.expandvars(name))))
    return None if path.is_relative_to("/dev") else path


class Output:
    """A file or directory to send. Only files that change after its creation are sent."""

    def __init__(
        self, path: Path, mode: WriteMode = "replace", wanted: Callable[[Path], bool] = bool
    ) -> None:
        # Directories outside the project do not exist in the guest until they are created here.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
        self.path = path
        self.mode = mode
        self.wanted = wanted
        self.before = {} if mode == "log" else dict(self._states())

    def _states(self) -> Iterator[tuple[Path, tuple[int, int]]]:
        for file in self.path.rglob("*") if self.path.is_dir() else [self.path]:
            if file.is_file():
                state = file.stat()
                yield file, (state.st_size, state.st_mtime_ns)

    def send(self) -> None:
        """Send each file that has been written."""
        for file, state in self._states():
            before = self.before.get(file, (0, -1))
            if state != before and self.wanted(file):
                start = before[0] if self.mode == "append" else 0
                _send(file, self.mode, file.read_bytes()[start:])


class LiveLog:
    """A log's stream, which also writes to the host at once, so that a crash loses nothing."""

    def __init__(self, stream: TextIO, path: Path, *, appends: bool) -> None:
        self.stream = stream
        self.path = path
        self.mode: WriteMode = "append" if appends else "log"
        _send(path, self.mode, b"")

    def write(self, text: str) -> int:
        """Write the text to the host and to the guest's file."""
        _send(self.path, self.mode, text.encode(errors="backslashreplace"))
        return self.stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)
