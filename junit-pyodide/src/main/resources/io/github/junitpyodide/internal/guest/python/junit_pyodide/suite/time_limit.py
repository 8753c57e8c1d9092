"""Lets a suite replace the time limit of the running test. Java keeps the time."""

from .. import _host

# This is about 31 years, which leaves room in Java's `long` of nanoseconds.
_LONGEST = 1e9


def start(seconds: float, setting: str) -> None:
    """Give the test this long from now on. A failure names the setting."""
    millis = max(1, round(min(seconds, _LONGEST) * 1000))
    _host.send({"type": "timeLimit", "millis": millis, "setting": setting})


def suspend() -> None:
    """Give the test as long as it takes, until `end`."""
    start(_LONGEST, "the debugger")


def end() -> None:
    """Give the rest of the test the library's own limit, with which every test starts."""
    _host.send({"type": "defaultTimeLimit"})
