"""Tests how values and exceptions cross between a session and a `selenium` fixture."""

import linecache
import pickle
import threading
import traceback

import pytest

from pytest_pyodide import _transfer
from pytest_pyodide._transfer import PackedError, PyodideHandle


class TwoArgumentError(KeyError):
    """Pickling this error works, and unpickling it fails."""

    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def crossed(error):
    packed = pickle.dumps(PackedError.of(error, lambda handle: handle.obj))
    return pickle.loads(packed).unpack(lambda number: f"handle {number}")


def test_handles_cross_as_numbers():
    lock, objects = threading.Lock(), []

    def keep(handle):
        objects.append(handle.obj)
        return len(objects) - 1

    data = _transfer.dumps({"nested": [PyodideHandle(lock), 0]}, keep)
    assert _transfer.loads(data, objects.__getitem__) == {"nested": [lock, 0]}


def test_an_exception_keeps_its_type_arguments_and_notes():
    error = ValueError(1, PyodideHandle(3))
    error.add_note("a note")
    copy = crossed(error)
    assert (type(copy), copy.args, copy.__notes__) == (ValueError, (1, "handle 3"), ["a note"])


@pytest.mark.parametrize("kind", [pytest.skip.Exception, pytest.fail.Exception])
def test_pytests_outcomes_stay_outcomes(kind):
    copy = crossed(kind("why"))
    assert (type(copy), copy.msg) == (kind, "why")


@pytest.mark.parametrize(
    ("error", "base"),
    [
        (TwoArgumentError("a", "b"), KeyError),
        (OSError(threading.Lock()), OSError),
        (type("Local", (ValueError,), {})("text"), ValueError),
        (ExceptionGroup("many", [ValueError(threading.Lock())]), Exception),
    ],
    ids=["unpickling fails", "argument", "local class", "group"],
)
def test_an_exception_that_cannot_be_pickled_is_imitated(error, base):
    copy = crossed(error)
    assert isinstance(copy, base)
    assert (type(copy).__name__, str(copy)) == (type(error).__name__, str(error))


def test_causes_and_contexts_stay_apart():
    error, cause = ValueError(), KeyError("cause")
    error.__cause__, cause.__context__ = cause, OSError("context")
    copy = crossed(error).__cause__
    assert (copy.args, copy.__cause__, copy.__context__.args) == (("cause",), None, ("context",))


def test_a_suppressed_context_is_dropped():
    error = ValueError()
    error.__context__, error.__suppress_context__ = KeyError(), True
    assert crossed(error).__context__ is None


def test_a_cycle_of_causes_ends():
    error = ValueError()
    error.__cause__ = error
    copy, depth = crossed(error), 0
    while copy := copy.__cause__:
        depth += 1
    assert depth == 20


def test_frames_arrive_with_source_that_only_the_other_interpreter_has(monkeypatch):
    source = "def fail():\n  1 / 0\ndef hidden():\n  __tracebackhide__ = True\n  fail()\nhidden()\n"
    monkeypatch.setitem(linecache.cache, "far.py", (0, None, source.splitlines(True), "far.py"))
    with pytest.raises(ZeroDivisionError) as raised:
        exec(compile(source, "far.py", "exec"), {})
    packed = PackedError.of(raised.value, None)
    del linecache.cache["far.py"]
    frames = traceback.extract_tb(packed.unpack(None).__traceback__)[1:]
    assert [tuple(frame) for frame in frames] == [
        ("far.py", 6, "<module>", "hidden()"),
        ("far.py", 2, "fail", "1 / 0"),
    ]
