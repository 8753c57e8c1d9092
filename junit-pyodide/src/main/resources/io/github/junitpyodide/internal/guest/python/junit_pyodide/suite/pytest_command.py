"""Joins a project's `test-command` with the arguments that the user has typed."""

import shlex
from itertools import takewhile

import pytest

from .pytest_stand_ins import Wrapper


class _OfProject(str):
    __slots__ = ()


class _OfUser(str):
    __slots__ = ()


class JoinedCommand:
    """A plugin that adds the user's options to the project's, and lets the user's paths win.

    Only pytest's parser can tell a path from an option's value, and only once it has loaded the
    plugins and the first conftests. So pytest starts with the words of both, and each word's type
    records its origin.
    """

    def __init__(self, arguments: list[str], of_project: int) -> None:
        typed = [_OfUser(word) for word in arguments[of_project:]]
        # The user's leading paths go first. After the project's last word, a path could become the
        # value of an option such as --cov.
        paths = list(takewhile(lambda word: not word.startswith("-"), typed))
        self.words: list[str] = [
            *paths,
            *map(_OfProject, arguments[:of_project]),
            *typed[len(paths) :],
        ]

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_load_initial_conftests(self, parser: pytest.Parser, args: list[str]) -> Wrapper:
        """Take the project's paths out, if the user has named any."""
        if (yield).excinfo:
            return
        known, others = parser.parse_known_and_unknown_args(args)
        paths = [*known.file_or_dir, *(word for word in others if not word.startswith("-"))]
        replaced = set()
        if any(isinstance(path, _OfUser) for path in paths):
            replaced = {id(path) for path in paths if isinstance(path, _OfProject)}
        args[:] = [str(word) for word in args if id(word) not in replaced]
        self.words = [word for word in self.words if id(word) not in replaced]

    def __str__(self) -> str:
        return shlex.join(["pytest", *self.words])
