"""Halves a cold boot: zipimport compiles a module to learn its file name, and again to run it.

The bridge puts this file where Python finds it while it starts, and then removes it.
"""

import zipimport
from typing import Any

_get_module_code = vars(zipimport)["_get_module_code"]
_last: dict[tuple[object, str], Any] = {}


def _get_module_code_once(importer: object, name: str) -> Any:
    if found := _last.pop((importer, name), None):
        return found
    _last.clear()
    found = _last[importer, name] = _get_module_code(importer, name)
    return found


def undo() -> None:
    """Leave Python as it would have been."""
    vars(zipimport)["_get_module_code"] = _get_module_code


vars(zipimport)["_get_module_code"] = _get_module_code_once
