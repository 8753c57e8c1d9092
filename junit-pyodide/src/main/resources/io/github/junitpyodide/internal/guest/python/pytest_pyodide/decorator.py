"""Decorators for tests and their helpers."""

import inspect
from collections.abc import Callable, Collection, Sequence
from functools import partial, wraps
from typing import Any

from ._transfer import PyodideHandle
from .copy_files_to_pyodide import FileEntry, copy_files_to_emscripten_fs
from .runner import Runner
from .utils import package_is_built, skip_unsupported

__all__ = [
    "PyodideHandle",
    "copy_files_to_pyodide",
    "package_is_built",
    "run_in_pyodide",
    "run_in_pyodide_coverage",
]

Function = Callable[..., Any]


def run_in_pyodide(
    function: Function | None = None,
    /,
    *,
    packages: Collection[str] = (),
    pytest_assert_rewrites: bool = True,
    _force_assert_rewrites: bool = False,
) -> Function:
    """Make a function run in the interpreter that its first argument stands for.

    The other arguments and the result are pickled. The function sees no global and no closure, and
    decorators below this one have no effect.
    """
    if function is None:
        return partial(run_in_pyodide, packages=packages)
    body = inspect.unwrap(function)
    signature = inspect.signature(body)
    first = next(iter(signature.parameters), "")
    if not first.startswith("selenium"):
        raise ValueError(
            f"The first parameter of {body.__name__} must have a name that starts with 'selenium'."
        )

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        bound = signature.bind(*arguments, **keywords)
        bound.apply_defaults()
        selenium, *others = bound.args
        if not isinstance(selenium, Runner):
            raise TypeError(f"{body.__name__} needs a selenium fixture first, not {selenium!r}.")
        selenium.load_package(list(packages))
        return selenium._call_function(body, (others, bound.kwargs))

    # Hypothesis does not follow __wrapped__.
    vars(call)["__signature__"] = signature
    return call


def run_in_pyodide_coverage(function: Function | None = None, /, **_options: object) -> Function:
    if function is None:
        return run_in_pyodide_coverage

    @wraps(function)
    def skip(*_arguments: object, **_keywords: object) -> None:
        skip_unsupported("run_in_pyodide_coverage; use run_in_pyodide and the key coverage")

    return skip


def copy_files_to_pyodide(
    file_list: Sequence[FileEntry], install_wheels: bool = True, recurse_directories: bool = True
) -> Callable[[Function], Function]:
    """Copy files into the interpreter of the test's `selenium` argument before the test runs."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def call(*arguments: Any, **keywords: Any) -> Any:
            given = [each for each in (*arguments, *keywords.values()) if isinstance(each, Runner)]
            if not given:
                raise RuntimeError("copy_files_to_pyodide needs a test with a selenium fixture.")
            copy_files_to_emscripten_fs(file_list, given[0], install_wheels, recurse_directories)
            return function(*arguments, **keywords)

        return call

    return decorate
