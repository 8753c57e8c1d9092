"""Stands in for the guest's files: a project's directory, and a site-packages beside it."""

import importlib
import io
import os
import sys
from importlib.machinery import PathFinder
from textwrap import dedent

import pytest
from _pytest.assertion.rewrite import AssertionRewritingHook

from junit_pyodide import _imports, _source_tree, _wheels

# These are the modules' variables that a guest fills once, and that each test needs empty.
_STATE = {
    _wheels: ("projects", "files", "patched", "namespaces", "layouts"),
    _source_tree: ("test_patterns", "collected_as", "_found_bases"),
    _imports: ("conftests", "_missing", "_refused", "_checked_modules"),
}


def _write(directory, files):
    for name, text in files.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")
    importlib.invalidate_caches()


class Project:
    def __init__(self, root):
        self.home = root / "home"
        self.site = root / "site-packages"
        self.home.mkdir()
        self.site.mkdir()

    def path(self, name):
        return str(self.home / name)

    def write(self, files):
        _write(self.home, files)

    def install(self, files, patched=()):
        """Installs the files as the wheel under test, and turns the guest's import hooks on."""
        _write(self.site, files)
        installed = [str(self.site / name) for name in files]
        _imports.install(["my-pkg"], installed, [str(self.site / name) for name in patched])


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty project as the working directory. All changes to imports end with the test."""
    if os.name != "posix":
        pytest.skip("The guest's code expects POSIX paths.")
    root = tmp_path.resolve()
    made = Project(root)

    def is_installed(path):
        # In a guest, everything installed is below /lib. Here, the host's Python counts too.
        path = os.path.abspath(path)
        return path.startswith(str(made.site)) or not path.startswith(str(root))

    monkeypatch.chdir(made.home)
    monkeypatch.setattr(sys, "path", [*sys.path, str(made.site)])
    finders = [each for each in sys.meta_path if not isinstance(each, AssertionRewritingHook)]
    monkeypatch.setattr(sys, "meta_path", finders)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(_wheels, "SITE", str(made.site))
    monkeypatch.setattr(_wheels, "is_installed", is_installed)
    monkeypatch.setattr(_source_tree, "home", str(made.home))
    for module, names in _STATE.items():
        for name in names:
            monkeypatch.setattr(module, name, type(getattr(module, name))())
    _imports._library_imports.cache_clear()
    for owner, name in (
        (io, "open_code"),
        (importlib._bootstrap, "_init_module_attrs"),
        (PathFinder, "_get_spec"),
        (PathFinder, "find_distributions"),
    ):
        monkeypatch.setattr(owner, name, vars(owner)[name])
    # A project's conftest.py has the same module name as that of these tests.
    monkeypatch.delitem(sys.modules, "conftest")
    before = set(sys.modules)
    yield made
    added = [name for name in sys.modules if name not in before]
    for name in [
        name for name in added if str(root) in repr(vars(sys.modules[name]).get("__spec__"))
    ]:
        del sys.modules[name]
    for name in _wheels.files.keys() | _wheels.namespaces:
        sys.modules.pop(name, None)
