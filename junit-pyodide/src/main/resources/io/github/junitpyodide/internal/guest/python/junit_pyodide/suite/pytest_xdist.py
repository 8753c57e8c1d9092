"""Turns pytest-xdist's settings into several interpreters, as Pyodide has no processes.

Interpreters share no files and have no controller, so each is a whole session: xdist's "master".
"""

import os
import re
from collections.abc import Mapping
from math import ceil
from typing import Any, ClassVar

import pytest

from .._messages import Parallelism
from .pytest_stand_ins import StandIn

_MODES = ["each", "load", "loadscope", "loadfile", "loadgroup", "worksteal", "no"]
# A file's functions are grouped in chunks of 1/16 of the suite, much as xdist sends them.
_CHUNKS = 16
_LARGEST_COUNT = 1_000_000


class _Hooks:
    """The hooks of pytest-xdist, which a conftest may implement. Only the first is called."""

    @pytest.hookspec(firstresult=True)
    def pytest_xdist_auto_num_workers(self, config: object) -> None: ...
    def pytest_xdist_setupnodes(self, config: object, specs: object) -> None: ...
    def pytest_xdist_newgateway(self, gateway: object) -> None: ...
    def pytest_xdist_getremotemodule(self) -> None: ...
    def pytest_xdist_node_collection_finished(self, node: object, ids: object) -> None: ...
    def pytest_xdist_make_scheduler(self, config: object, log: object) -> None: ...
    def pytest_configure_node(self, node: object) -> None: ...
    def pytest_testnodeready(self, node: object) -> None: ...
    def pytest_testnodedown(self, node: object, error: object) -> None: ...
    def pytest_handlecrashitem(self, crashitem: object, report: object, sched: object) -> None: ...


def _count(value: object, setting: str) -> int:
    if not re.fullmatch(r"[0-9]+", str(value)):
        raise pytest.UsageError(f"{setting} is {value!r}. Give a number of interpreters.")
    return min(int(str(value)), _LARGEST_COUNT)


def _marked_group(item: pytest.Item) -> str:
    marks = item.iter_markers("xdist_group")
    names = {
        str(mark.args[0] if mark.args else mark.kwargs.get("name", "default")) for mark in marks
    }
    return "_".join(sorted(names))


class Xdist(StandIn):
    """A plugin in place of pytest-xdist."""

    project = "pytest-xdist"
    module = "xdist"
    names = ("xdist", "xdist.plugin", "xdist.looponfail")
    replaces = True
    options: ClassVar[Mapping[tuple[str, ...], Mapping[str, Any]]] = {
        ("-n", "--numprocesses"): {"dest": "numprocesses"},
        ("--maxprocesses",): {"dest": "maxprocesses"},
        ("--dist",): {"dest": "dist", "choices": _MODES, "default": "no"},
        ("-d",): {"dest": "distload", "action": "store_true"},
        ("--tx",): {"dest": "tx", "action": "append", "default": []},
        ("--testrunuid",): {"dest": "testrunuid"},
        ("--max-worker-restart",): {"dest": "maxworkerrestart"},
        ("--maxschedchunk",): {"dest": "maxschedchunk"},
        ("--ramp",): {"dest": "ramp"},
        ("--rsyncdir",): {"dest": "rsyncdir", "action": "append"},
        ("--rsyncignore",): {"dest": "rsyncignore", "action": "append"},
        ("--loadscope-reorder", "--no-loadscope-reorder"): {
            "dest": "loadscopereorder",
            "action": "store_true",
        },
    }
    ini_keys: ClassVar[Mapping[str, Any]] = dict.fromkeys(
        ("rsyncdirs", "rsyncignore", "looponfailroots"), "paths"
    )
    marks = ("xdist_group",)
    hooks = _Hooks

    def __init__(self) -> None:
        super().__init__()
        self.mode = "no"
        # None means one interpreter for each core.
        self.count: int | None = 1
        self.most: int | None = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> None:
        """Read the settings, and hide them from plugins that would look for xdist's workers."""
        self.mode = (
            "load" if self.option(config, "distload") else self.option(config, "dist") or "no"
        )
        self.count = self._wanted(config)
        if most := self.option(config, "maxprocesses"):
            self.most = _count(most, "--maxprocesses") or None
        for dest, value in (
            ("numprocesses", None),
            ("dist", "no"),
            ("distload", False),
            ("tx", []),
        ):
            if self.option(config, dest):
                setattr(config.option, dest, value)

    def _wanted(self, config: pytest.Config) -> int | None:
        given = self.option(config, "numprocesses")
        if given not in {None, "auto", "logical"}:
            return max(1, _count(given, "-n"))
        if given is None and self.mode == "no":
            return 1
        if given is None and (places := self.option(config, "tx")):
            factors = [re.match(r"([0-9]+)\*", place) for place in places]
            return max(1, sum(_count(each[1], "--tx") if each else 1 for each in factors))
        variable = "PYTEST_XDIST_AUTO_NUM_WORKERS"
        if (chosen := config.hook.pytest_xdist_auto_num_workers(config=config)) is not None:
            return max(1, _count(chosen, "The result of pytest_xdist_auto_num_workers"))
        return max(1, _count(os.environ[variable], variable)) if os.getenv(variable) else None

    def parallelism(self, session: pytest.Session) -> Parallelism | None:
        """Return the parallelism that the settings ask for, or None if they ask for none."""
        if self.count == 1 and self.mode == "no":
            return None
        # The mode `each` runs every test on every kind of Python, and a cell has only one kind.
        count = 1 if self.mode == "each" else self.count
        size = ceil(len(session.items) / _CHUNKS)
        groups = [self._group(item, at // size) for at, item in enumerate(session.items)]
        return {"interpreters": count, "most": self.most, "groups": groups}

    def _group(self, item: pytest.Item, chunk: int) -> str:
        if self.mode == "loadfile":
            return str(item.path)
        scope = f"{item.path} {item.parent.nodeid if item.parent else ''}"
        if self.mode == "loadscope":
            return scope
        if marked := _marked_group(item):
            return f"@{marked}"
        return scope if item.getparent(pytest.Class) else f"{scope} {chunk}"
