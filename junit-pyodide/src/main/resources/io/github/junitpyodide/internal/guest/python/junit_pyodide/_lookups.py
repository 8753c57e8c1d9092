"""Points tools that locate a package without importing it at the wheel instead of the source."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from . import _source_tree, _wheels


def _is_source_metadata(path: object) -> bool:
    """Return whether the path is metadata of a project under test outside site-packages.

    An example is the `.egg-info` that a build leaves in the source tree.
    """
    name = os.path.splitext(os.path.basename(str(path)))[0].partition("-")[0]
    project = re.sub(r"[_.]+", "-", name).lower()
    return project in _wheels.projects and not _wheels.is_installed(str(path))


def _hide_source_metadata(finder: Any) -> None:
    find = finder.find_distributions

    def find_distributions(*arguments: Any, **keywords: Any) -> Iterator[Any]:
        context = arguments[0] if arguments else keywords.get("context")
        found: Iterable[Any] = find(*arguments, **keywords)
        if getattr(context, "path", sys.path) is not sys.path:
            return iter(found)
        return (each for each in found if not _is_source_metadata(each._path))

    finder.find_distributions = staticmethod(find_distributions)


def _adapt_metadata_backport(module: ModuleType) -> None:
    for finder in sys.meta_path:
        if type(finder).__module__ == module.__name__:
            _hide_source_metadata(finder)


def _installed_directories(directory: str) -> list[str]:
    """Return what coverage.py should measure for a directory.

    A source directory is mapped to the installed packages. Any other directory is kept.
    """
    if not os.path.isdir(directory):
        return [directory]
    if source := _source_tree.locate(f"{directory}/__init__.py"):
        installed = f"{_wheels.SITE}/{source.name.replace('.', '/')}"
        return [installed if _wheels.ships(source.name) else directory]
    root = os.path.abspath(directory)
    tops = [top for top in _wheels.layouts if _source_tree.top_name_at(f"{root}/{top}")]
    return tops if tops and root == f"{_source_tree.home}/src" else [directory, *tops]


def _adapt_coverage(module: ModuleType) -> None:
    """Redirect `--cov=pkg` and `source = src`, which name directories whose files never run."""
    start = module.InOrOut.__init__

    def init(self: object, config: Any, *arguments: Any, **keywords: Any) -> None:
        if config.source:
            config.source = [new for old in config.source for new in _installed_directories(old)]
        start(self, config, *arguments, **keywords)

    module.InOrOut.__init__ = init


_ADAPTERS: dict[str, Callable[[ModuleType], None]] = {
    "importlib_metadata": _adapt_metadata_backport,
    "coverage.inorout": _adapt_coverage,
}


def watch(spec: ModuleSpec) -> ModuleSpec:
    """Return the spec. If it belongs to a tool in `_ADAPTERS`, loading it also adapts the tool."""
    loader, adapt = spec.loader, _ADAPTERS.get(spec.name)
    if adapt and isinstance(loader, SourceFileLoader):

        def exec_module(module: ModuleType) -> None:
            SourceFileLoader.exec_module(loader, module)
            adapt(module)

        vars(loader)["exec_module"] = exec_module
    return spec


def install() -> None:
    """Adapt `importlib.metadata`."""
    _hide_source_metadata(PathFinder)
