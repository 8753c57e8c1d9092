"""The calls from the session to a fixture's interpreter, and their replies. Both are pickled."""

from typing import NamedTuple

from ._transfer import PackedError


class CallFunction(NamedTuple):
    """Calls a `run_in_pyodide` function, which gets nothing from its module but `imports`."""

    marshalled_code: bytes
    # This maps the global names that rewritten asserts use to the names of their modules.
    imports: dict[str, str]
    # These are the lines of the function's file, or None if the interpreter has them already.
    source: list[str] | None
    pickled_arguments: bytes


class RunScript(NamedTuple):
    """Calls a function of `script.js` with the user's code."""

    function: str
    code: str


class FindMissingImports(NamedTuple):
    """Asks which of the modules that some code imports are not installed."""

    code: str


class WriteFile(NamedTuple):
    path: str
    content: bytes


class InstallWheel(NamedTuple):
    file_name: str
    content: bytes


class PackagesLoaded(NamedTuple):
    """Answers `PackagesNeeded`, so that the call goes on."""

    error: str | None


Call = CallFunction | RunScript | FindMissingImports | WriteFile | InstallWheel | PackagesLoaded


class Returned(NamedTuple):
    pickled: bytes


class Raised(NamedTuple):
    error: PackedError


class PackagesNeeded(NamedTuple):
    """The running code waits in `loadPackage` or `loadPackagesFromImports`."""

    names: list[str]
    imports: list[str]


Reply = Returned | Raised | PackagesNeeded
