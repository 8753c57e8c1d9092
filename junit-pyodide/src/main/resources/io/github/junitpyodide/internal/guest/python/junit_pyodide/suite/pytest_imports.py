"""A plugin that has pytest import a package's source files as parts of the installed package."""

import os
import sys
from collections.abc import Generator
from pathlib import Path
from types import ModuleType
from typing import Any

import _pytest.pathlib
import pytest

from .. import _source_tree, _wheels
from . import in_package

_original_import_path = _pytest.pathlib.import_path


def _import_path(path: Any, **options: Any) -> ModuleType:
    source = _source_tree.locate(os.fspath(path))
    if source is None:
        return _original_import_path(path, **options)
    mode = _pytest.pathlib.ImportMode(options.get("mode", "prepend")).value
    if mode != "importlib":
        root = in_package.import_root(source.path)
        if options.get("consider_namespace_packages"):
            root = os.path.dirname(source.base)
        elif in_package.stands_alone(source, root):
            return _original_import_path(path, **options)
        # The root goes on `sys.path` as under pytest, since tests may import their neighbours from
        # it.
        if mode == "prepend" and sys.path[0] != root:
            sys.path.insert(0, root)
        elif root not in sys.path:
            sys.path.append(root)
    return in_package.import_source(source)


def _load_installed_conftests(config: pytest.Config) -> None:
    """Make `--pyargs pkg` load only the wheel's conftests.

    pytest also treats `pkg` as a directory, and would load each conftest twice.
    """
    options, manager = config.known_args_namespace, config.pluginmanager
    packages = options.file_or_dir or config.getini("testpaths")
    load = manager._importconftest

    def import_conftest(path: Path, *arguments: Any, **keywords: Any) -> ModuleType:
        source = _source_tree.locate(str(path))
        if source and source.name.partition(".")[0] in packages:
            path = Path(_wheels.files.get(source.name, path))
        return load(path, *arguments, **keywords)

    vars(manager)["_importconftest"] = import_conftest


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None, Any, None]:
    """Replace pytest's `import_path` before the first file is imported."""
    if _wheels.files:
        for name, module in list(sys.modules.items()):
            is_pytest = name.startswith(("_pytest.", "pytest_"))
            if is_pytest and getattr(module, "import_path", None) is _original_import_path:
                vars(module)["import_path"] = _import_path
        in_package.use_test_patterns(early_config.getini("python_files"))
        if early_config.known_args_namespace.pyargs:
            _load_installed_conftests(early_config)
    yield


def pytest_pycollect_makemodule(module_path: Path, parent: pytest.Collector) -> None:
    """Have pytest rewrite the asserts of the wheel's copy of a file on the command line.

    pytest recognises such a file by its path, which the wheel's copy does not share.
    """
    source = (
        _source_tree.locate(str(module_path)) if parent.session.isinitpath(module_path) else None
    )
    if source and source.name not in sys.modules and module_path.name != "__init__.py":
        pytest.register_assert_rewrite(source.name)
