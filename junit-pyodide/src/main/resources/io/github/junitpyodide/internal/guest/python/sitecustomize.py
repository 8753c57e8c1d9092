"""Shortens a boot with no snapshot, most of which is spent compiling the standard library.

The bridge puts this file where Python finds it while it starts, and then removes it.
"""

import marshal
import os
import sys
import zipimport

# Python cannot call JavaScript yet, so `customization.js` offers Java's cache as a device.
_CACHE = "/dev/junit-pyodide-bytecode"
_STANDARD_LIBRARY = f"/lib/python{sys.version_info.major}{sys.version_info.minor}.zip"

_get_module_code = vars(zipimport)["_get_module_code"]
_last: dict[tuple[object, str], object] = {}


def _through_cache(importer: zipimport.zipimporter, name: str) -> object:
    key = f"{name} {sys.flags.optimize}".encode().hex().encode()
    with open(_CACHE, "r+b", buffering=0) as cache:
        cache.write(key)
        if blob := cache.read():
            code = marshal.loads(blob)
            return code, importer.is_package(name), code.co_filename
        found = _get_module_code(importer, name)
        cache.write(key + b" " + marshal.dumps(found[0]))
        return found


def _get_module_code_once(importer: zipimport.zipimporter, name: str) -> object:
    """Compile a module once, although zipimport asks for its file name and then for its code."""
    if found := _last.pop((importer, name), None):
        return found
    is_cached = importer.archive == _STANDARD_LIBRARY and os.path.exists(_CACHE)
    _last.clear()
    found = _last[importer, name] = (_through_cache if is_cached else _get_module_code)(
        importer, name
    )
    return found


def _compile_for_another_guest(names: list[str]) -> None:
    for name in names:
        directory = os.path.dirname(f"{_STANDARD_LIBRARY}/{name.replace('.', '/')}")
        try:
            _through_cache(zipimport.zipimporter(directory), name)
        except zipimport.ZipImportError:
            continue  # This release lacks the module.
    os._exit(0)


def undo() -> None:
    """Restore the function of zipimport that this module has replaced."""
    vars(zipimport)["_get_module_code"] = _get_module_code


if _names := os.environ.get("JUNIT_PYODIDE_COMPILE"):
    _compile_for_another_guest(_names.split())
vars(zipimport)["_get_module_code"] = _get_module_code_once
