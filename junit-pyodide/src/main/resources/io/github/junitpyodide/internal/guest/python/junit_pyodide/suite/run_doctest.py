"""Runs doctest on modules, packages, files and directories. A docstring or text file is a test."""

import doctest
import os
import pkgutil
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from .. import _source_tree
from .._errors import RefusedError
from .._limits import Watch
from .._messages import CodeLocation, GuestError, SuiteEnding, SuiteNode
from . import in_package, outcomes
from .pauses import Pauses, Step, ending, node

_TEXT_FILES = frozenset({".txt", ".rst", ".md"})

Found = tuple[SuiteNode, doctest.DocTest]


def _parse(arguments: list[str]) -> tuple[int, list[str]]:
    flags, targets = 0, []
    words = iter(arguments)
    for word in words:
        if not word.startswith("-"):
            targets.append(word)
        elif word == "-o" and (name := next(words, "")) in doctest.OPTIONFLAGS_BY_NAME:
            flags |= doctest.OPTIONFLAGS_BY_NAME[name]
        else:
            known = ", ".join(sorted(doctest.OPTIONFLAGS_BY_NAME))
            message = f"doctest takes modules, files, directories, and -o with one of {known}."
            raise RefusedError("setup", f"The option {word} is wrong. {message}")
    return flags, targets


class _Collector:
    def __init__(self, pauses: Pauses) -> None:
        self.pauses = pauses
        self.found: list[Found] = []

    def target(self, target: str) -> None:
        path = Path(target).absolute()
        if path.is_dir():
            for file in sorted(path.rglob("*")):
                is_code = file.suffix == ".py" and file.stem not in {"__main__", "setup"}
                if is_code or file.suffix in _TEXT_FILES:
                    self.target(str(file))
        elif not path.is_file():
            self.package(target)
        else:
            read = self.module_file if path.suffix == ".py" else self.text_file
            self.guarded(self.pauses.short(str(path)), str(path), partial(read, path))

    def guarded(self, name: str, file: str, collect: Callable[[], None]) -> None:
        place, error = node(name, [name], file), None
        if self.pauses.may_collect(place):
            try:
                collect()
            except BaseException as raised:
                error = outcomes.in_fixture(outcomes.of(raised), "the collection of tests")
            self.pauses.collected(place, error)

    def package(self, name: str) -> None:
        self.guarded(name, "", partial(self.module, name))
        for inside in pkgutil.iter_modules(getattr(sys.modules.get(name), "__path__", [])):
            if inside.name != "__main__":
                self.package(f"{name}.{inside.name}")

    def module_file(self, path: Path) -> None:
        root = in_package.import_root(str(path))
        if root not in sys.path:
            sys.path.insert(0, root)
        source = _source_tree.locate(str(path))
        if source and not in_package.stands_alone(source, root):
            self.module(in_package.import_source(source).__name__)
            return
        name = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        if (other := import_module(name).__file__) != str(path):
            raise ImportError(f"The module {name} is {other}, and not this file. Rename one.")
        self.module(name)

    def module(self, name: str) -> None:
        for test in doctest.DocTestFinder().find(import_module(name)):
            self.add(test, [name, test.name.removeprefix(f"{name}.")])

    def text_file(self, path: Path) -> None:
        content, name = path.read_bytes(), self.pauses.short(str(path))
        encoding = "utf-16" if content[:2] in {b"\xff\xfe", b"\xfe\xff"} else "utf-8-sig"
        text = content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        names = {"__name__": "__main__"}
        self.add(doctest.DocTestParser().get_doctest(text, names, name, str(path), 0), [name])

    def add(self, test: doctest.DocTest, names: list[str]) -> None:
        if test.examples:
            file = _source_tree.shown_path(os.path.abspath(test.filename or ""))
            self.found.append((node(test.name, names, file, (test.lineno or 0) + 1), test))


class _Runner(doctest.DocTestRunner):
    def __init__(self, flags: int, step: Step) -> None:
        super().__init__(verbose=False, optionflags=flags)
        self.step = step

    def report_failure(self, out: Any, test: Any, example: Any, got: str) -> None:
        difference = doctest.OutputChecker().output_difference(example, got, self.optionflags)
        error = outcomes.failure(f"{example.source.strip()}\n{difference.rstrip()}")
        error["explanation"] = {
            "headline": "",
            "details": [],
            "compared": {"expected": example.want, "actual": got},
        }
        self.fail(error, test, example)

    def report_unexpected_exception(self, out: Any, test: Any, example: Any, exc_info: Any) -> None:
        error = outcomes.of(exc_info[1])
        self.fail(error, test, example)

    def fail(self, error: GuestError, test: Any, example: Any) -> None:
        frames = [
            frame
            for frame in error["frames"]
            if frame["module"] != "doctest" and not frame["file"].startswith("<doctest")
        ]
        place: CodeLocation = {
            "file": _source_tree.shown_path(str(test.filename or "")),
            "module": None,
            "line": (test.lineno or 0) + example.lineno + 1,
            "function": "<doctest>",
            "text": f">>> {example.source.splitlines()[0]}",
        }
        self.step.errors.append({**error, "frames": [*frames, place]})


def main(pauses: Pauses, arguments: list[str]) -> SuiteEnding:
    """Run a session, and say how it ended."""
    flags, targets = _parse(arguments)
    collector = _Collector(pauses)
    for target in targets:
        collector.target(target)
    for step in pauses.steps([place for place, _ in collector.found]):
        with Watch():
            counts = _Runner(flags, step).run(collector.found[step.index][1], out=len)
        if counts.failed and not step.errors:
            step.errors.append(outcomes.failure("An example has failed."))
        elif counts.attempted == getattr(counts, "skipped", 0):
            step.errors.append(outcomes.skip("All examples have the option SKIP."))
    return ending(0)
