"""Chooses the remedy that Java adds to an error. A hint never changes an outcome."""

import re
import sys

from ._messages import CodeLocation, HintKind

_UNTERMINATED = ("unterminated string", "unterminated f-string", "unterminated t-string")
_MISSING_TEST_MODULE = r"(?s)Failed to import test module: (\S+)\n.*No module named '\1'"
_CANNOT_BLOCK = ("stack switching not supported", "cannot be called from a running event loop")


def choose(error: BaseException, message: str, frames: list[CodeLocation]) -> HintKind | None:
    """Choose a hint by the error's type, or by its message where the type is not enough."""
    raised_by = frames[0]["function"] if frames else None
    is_import = isinstance(error, ImportError)
    is_missing = isinstance(error, ModuleNotFoundError)
    name = getattr(error, "name", None) if is_missing else None
    rules: list[tuple[object, HintKind]] = [
        (
            isinstance(error, SyntaxError) and message.startswith(_UNTERMINATED),
            "unterminated_string",
        ),
        (isinstance(name, str) and name in sys.stdlib_module_names, "missing_standard_module"),
        (is_missing, "missing_module"),
        (isinstance(error, FileNotFoundError), "missing_file"),
        (is_import and re.match(_MISSING_TEST_MODULE, message), "missing_file"),
        (isinstance(error, KeyError) and raised_by == "_Environ.__getitem__", "missing_variable"),
        (message == "can't start new thread", "no_threads"),
        ("does not support processes" in message, "no_threads"),
        (is_import, "failed_import"),
        (isinstance(error, SystemExit), "exit"),
        (any(text in message for text in _CANNOT_BLOCK), "cannot_block"),
    ]
    return next((hint for applies, hint in rules if applies), None)
