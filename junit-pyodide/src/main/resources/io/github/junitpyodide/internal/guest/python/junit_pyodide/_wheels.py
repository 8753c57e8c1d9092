"""Records which modules the wheels under test ship."""

import ast
import re
import site
from importlib.machinery import all_suffixes

SITE = site.getsitepackages()[0]
# Many wheels ship these top-level names by accident, and without their data files.
_STRAY_NAMES = frozenset({"conftest", "test", "testing", "tests"})

# These are the canonical names of the projects under test.
projects: set[str] = set()
# This maps a module's name to its installed file.
files: dict[str, str] = {}
# These are the installed files that patches have changed.
patched: set[str] = set()
# These are the packages that have modules, but no `__init__.py`.
namespaces: set[str] = set()
# This maps a top-level name to its modules' paths after that name, such as `/sub/mod.py`.
layouts: dict[str, list[str]] = {}


def is_installed(path: str) -> bool:
    """Return whether a path lies in the standard library or among the installed packages."""
    return path.startswith("/lib/") and "/../" not in path


def ships(name: str) -> bool:
    """Return whether a wheel has this module or package."""
    return name in files or name in namespaces


def imports(name: str, top: str) -> bool:
    """Return whether a shipped module has an import statement for a top-level name."""
    word = top.encode()
    try:
        with open(files[name], "rb") as file:
            text = file.read()
        # The text is searched first, because parsing every file would take seconds.
        if word not in text or not re.search(rb"(?:from|import|,)\s+%b\b" % re.escape(word), text):
            return False
        nodes = list(ast.walk(ast.parse(text)))
    except (OSError, SyntaxError, ValueError):  # A patch has deleted the file, or it is binary.
        return False
    found = [alias.name for each in nodes if isinstance(each, ast.Import) for alias in each.names]
    found += [
        str(each.module) for each in nodes if isinstance(each, ast.ImportFrom) and not each.level
    ]
    return any(each.partition(".")[0] == top for each in found)


def module_path(file: str) -> str | None:
    """Return a module's path without its suffix, a package's directory, or None for other files."""
    directory, _, name = file.rpartition("/")
    stem = name.partition(".")[0]
    if not stem or name[len(stem) :] not in all_suffixes():
        return None
    return directory if stem == "__init__" else f"{directory}/{stem}"


def register(names: list[str], installed: list[str], changed: list[str]) -> None:
    """Record the projects' names, their installed files, and the files that patches changed."""
    projects.update(names)
    patched.update(changed)
    found: dict[str, str] = {}
    for file in installed:
        path = module_path(file) or ""
        relative = path.removeprefix(f"{SITE}/")
        name = relative.replace("/", ".")
        if relative != path and "." not in relative and (name not in found or file.endswith(".py")):
            found[name] = file
    has_library = any(name.partition(".")[0] not in _STRAY_NAMES for name in found)
    for name in sorted(found, key=len):
        top, *inside = name.split(".")
        if has_library and top in _STRAY_NAMES:
            continue
        files[name] = found[name]
        source = found[name][len(f"{SITE}/{top}") :].partition(".")[0] + ".py"
        layouts.setdefault(top, []).append(source)
        namespaces.update(".".join([top, *inside[:end]]) for end in range(len(inside)))
    namespaces.difference_update(files)
