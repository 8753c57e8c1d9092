"""A session's side of the talk with Java, which decides what runs and keeps the time.

The session pauses before and after it collects a file, and before each test. So Java always knows
what a crash or a hang belongs to.
"""

import os
import site
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.machinery import PathFinder

from .. import _host
from .._background import Background
from .._errors import RefusedError
from .._host import Fields
from . import outcomes

_SITE = site.getsitepackages()[0]
_NOT_UNDER_TEST = frozenset({"__main__", "conftest", "test", "tests", "testing"})


def node(name: str, names: list[str], file: str, line: int = 0) -> Fields:
    """A test or a file: its id, its path in the tree, and its source."""
    return {"id": name, "names": names, "file": file, "line": line}


@dataclass
class Step:
    """Java's order to run one test, and what came of it. No error means that it has passed."""

    index: int
    following: int | None
    expected_to_fail: bool
    errors: list[Fields] = field(default_factory=list)
    captured: Fields = field(default_factory=dict)


class Dialogue:
    """One session's pauses."""

    def __init__(self, background: Background) -> None:
        self.background = background
        self.directory = os.getcwd()

    def short(self, file: str) -> str:
        """A file's path from the working directory or from the installed packages."""
        return file.removeprefix(f"{self.directory}/").removeprefix(f"{_SITE}/")

    def may_collect(self, file: Fields) -> bool:
        """Whether to import a file. One that has crashed an interpreter is left out."""
        return bool(_pause({"collecting": file}).get("go"))

    def collected(self, place: Fields, error: Fields | None) -> bool:
        """Report on a file or a part of one, and learn whether it is expected to fail."""
        return bool(_pause({"collected": place, "error": error}).get("expected"))

    def steps(self, tests: list[Fields]) -> Iterator[Step]:
        """Offer the tests, and give those that Java asks for. Each must be filled in."""
        _refuse_shadows()
        order = _pause({"tests": tests})
        while "run" in order:
            step = Step(order["run"], order.get("next"), order["expected"])
            yield step
            if any(not future.done() for future in self.background.not_waited_for):
                step.errors.append(outcomes.error(outcomes.NOT_WAITED_FOR))
            self.background.not_waited_for.clear()
            self.background.errors.clear()
            # A skip must not hide a failure.
            errors = sorted(step.errors, key=lambda error: error["kind"] == "skip")
            if errors:
                order = _pause({"error": errors[0], "others": errors[1:50], **step.captured})
            else:
                order = _pause({})


def _pause(fields: Fields) -> Fields:
    return _host.call(_host.with_extras({"t": "pause", **fields}))


def _refuse_shadows() -> None:
    """Tests that import a copied source tree would say nothing about the wheel."""
    for name, module in list(sys.modules.items()):
        if "." in name or name in _NOT_UNDER_TEST or name.startswith("test_"):
            continue
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and not file.startswith("/lib/"):
            installed = PathFinder.find_spec(name, [_SITE])
            if installed and installed.origin:
                raise RefusedError(
                    "setup",
                    f"The tests import {name} from the copied {file}, which hides the installed"
                    " package. Copy the tests without the source, or run the installed tests with"
                    " --pyargs.",
                )
