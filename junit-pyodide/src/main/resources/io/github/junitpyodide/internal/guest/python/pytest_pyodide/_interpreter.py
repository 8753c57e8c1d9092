"""The session's side of a fixture's interpreter, which boots when it is first used."""

import itertools
import linecache
import marshal
import pickle
import sys
from collections.abc import Sequence
from types import FunctionType, ModuleType
from typing import Any

from . import _java, _transfer
from ._calls import Call, CallFunction, PackagesLoaded, PackagesNeeded, Raised, Reply, Returned

_numbers = itertools.count()


class _RemoteHandle(_transfer.PyodideHandle):
    def __init__(self, owner: "Interpreter", number: int) -> None:
        self.owner = owner
        self.number = number

    def __del__(self) -> None:
        self.owner.released.append(self.number)


class Interpreter:
    """A fixture's interpreter, which serves until it is closed, crashes or exceeds a limit."""

    def __init__(self, logs: list[str]) -> None:
        self.number = next(_numbers)
        self.logs = logs
        self.packages: list[str] = []
        self.released: list[int] = []
        self.is_closed = False
        self._sent_files: set[str] = set()

    def close(self) -> None:
        if not self.is_closed:
            self.is_closed = True
            _java.close(self.number)

    def load(self, names: Sequence[str], imports: Sequence[str] = ()) -> None:
        """Install the named packages, and the packages that provide the modules in `imports`."""
        missing = [name for name in names if name not in self.packages]
        if missing or imports:
            _java.load(self.number, missing, list(imports))
            self.packages += missing

    def call(self, call: Call, seconds: float | None) -> Any:
        """Make a call, and return its value or raise its exception."""
        reply = self._send(call, seconds)
        while isinstance(reply, PackagesNeeded):
            try:
                self.load(reply.names, reply.imports)
                problem = None
            except _java.LoadError as error:
                problem = str(error)
            reply = self._send(PackagesLoaded(problem), seconds)
        if isinstance(reply, Raised):
            raise reply.error.unpack(self._handle)
        return self._value(reply)

    def function_call(self, function: FunctionType, arguments: object) -> CallFunction:
        """Build the call of a function. Both interpreters can run the same bytecode."""
        file = function.__code__.co_filename
        call = CallFunction(
            marshal.dumps(function.__code__),
            {
                name: value.__name__
                for name, value in function.__globals__.items()
                if name.startswith("@") and isinstance(value, ModuleType)
            },
            None if file in self._sent_files else linecache.getlines(file),
            _transfer.dumps(arguments, self._number_of),
        )
        self._sent_files.add(file)
        return call

    def _send(self, call: Call, seconds: float | None) -> Reply:
        released, self.released = self.released, []
        result = _java.call(self.number, pickle.dumps((call, released)), seconds)
        self.logs.append(result.output)
        sys.stdout.write(result.output)
        if isinstance(result.reply, BaseException):
            self.close()
            raise result.reply
        reply: Reply = pickle.loads(result.reply)
        return reply

    def _value(self, reply: Returned) -> Any:
        try:
            return _transfer.loads(reply.pickled, self._handle)
        except Exception as error:
            error.add_note(
                "The function's result cannot be unpickled in pytest's own interpreter."
                " Return plain data or a PyodideHandle, or add the package to the run."
            )
            raise

    def _handle(self, number: int) -> _RemoteHandle:
        return _RemoteHandle(self, number)

    def _number_of(self, handle: _transfer.PyodideHandle) -> int:
        if not isinstance(handle, _RemoteHandle) or handle.owner is not self:
            raise ValueError(
                "The PyodideHandle is not from this interpreter. It is from another fixture's,"
                " or from one that has crashed."
            )
        return handle.number
