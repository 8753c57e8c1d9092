"""Tests how the wheel's modules, their source and the tests in that source are recognised."""

import pytest

from junit_pyodide import _source_tree, _wheels

WHEEL = {"pkg/__init__.py": "", "pkg/core.py": "", "pkg/sub/__init__.py": ""}


def below(directory, files):
    return {f"{directory}{name}": text for name, text in files.items()}


def located(project, path):
    source = _source_tree.locate(project.path(path))
    return source and source.name


def test_a_wheel_gives_its_modules_and_namespaces_but_no_data_or_stray_tests(project):
    names = ["pkg/__init__.py", "pkg/a.so", "pkg/a.py", "pkg/data.json", "ns/deep/b.py", "one.py"]
    project.install(dict.fromkeys([*names, "tests/test_a.py", "pkg-1.dist-info/c.py"], ""))
    assert {
        name: file.removeprefix(f"{project.site}/") for name, file in _wheels.files.items()
    } == {
        "pkg": "pkg/__init__.py",
        "pkg.a": "pkg/a.py",
        "ns.deep.b": "ns/deep/b.py",
        "one": "one.py",
    }
    assert _wheels.namespaces == {"ns", "ns.deep"}
    assert _wheels.layouts == {
        "pkg": ["/__init__.py", "/a.py"],
        "ns": ["/deep/b.py"],
        "one": [".py"],
    }


def test_a_wheel_of_nothing_but_tests_keeps_them(project):
    project.install({"tests/__init__.py": ""})
    assert list(_wheels.files) == ["tests"]


@pytest.mark.parametrize(
    ("path", "is_installed"),
    [("/lib/python3.11/a.py", True), ("/library/a.py", False), ("/lib/../home/a.py", False)],
)
def test_installed_files_are_those_below_lib(path, is_installed):
    assert _wheels.is_installed(path) is is_installed


@pytest.mark.parametrize(
    ("text", "imports"),
    [
        ("import helper", True),
        ("import os, helper.sub as h", True),
        ("def f():\n  from helper.sub import x", True),
        ("import helpers", False),
        ("from . import helper", False),
        ("from os import helper", False),
        ("from .helper import x  # import helper", False),
        ("import helper(", False),
    ],
)
def test_only_an_absolute_import_statement_counts_as_an_import(project, text, imports):
    project.install({"one.py": text})
    assert _wheels.imports("one", "helper") is imports


@pytest.mark.parametrize("root", ["", "src/", "lib/", "python/", "packages/mine/"])
def test_the_source_is_found_wherever_a_project_keeps_it(project, root):
    project.install(WHEEL)
    project.write(below(root, WHEEL))
    assert located(project, f"{root}pkg/__init__.py") == "pkg"
    assert located(project, f"{root}pkg/core.py") == "pkg.core"
    assert located(project, f"{root}pkg/sub/unshipped.py") == "pkg.sub.unshipped"
    assert located(project, f"{root}pkg/data.txt") is None
    assert located(project, f"{root}other.py") is None
    assert _source_tree.locate(str(project.site / "pkg/core.py")) is None


@pytest.mark.parametrize(
    ("copy", "others"),
    [
        ("tests/data/", {}),
        ("vendor/", {"vendor/__init__.py": ""}),
        ("examples/", below("src/", WHEEL)),
    ],
)
def test_a_namesake_elsewhere_is_not_the_source(project, copy, others):
    project.install(WHEEL)
    project.write({**below(copy, WHEEL), **others})
    assert located(project, f"{copy}pkg/core.py") is None


def test_the_source_may_have_another_name_than_the_package(project):
    project.install(WHEEL)
    project.write({"src/__init__.py": "", "src/core.py": "", "src/sub/__init__.py": ""})
    assert located(project, "src/core.py") == "pkg.core"


def test_the_source_is_found_through_a_link(project):
    project.install(WHEEL)
    project.write(WHEEL)
    (project.home / "alias").symlink_to("pkg")
    assert located(project, "alias/core.py") == "pkg.core"


@pytest.mark.parametrize(
    ("path", "neighbours", "is_test"),
    [
        ("pkg/core.py", [], False),
        ("pkg/test_core.py", [], True),
        ("pkg/sub/conftest.py", [], True),
        ("pkg/tests/helper.py", [], True),
        ("pkg/testing/helper.py", [], False),
        ("pkg/testing/helper.py", ["pkg/testing/test_a.py"], True),
        ("pkg/extra/helper.py", ["pkg/extra/test_a.py"], False),
        ("pkg/checks/__init__.py", ["pkg/checks/test_a.py"], True),
        ("pkg/sub/__init__.py", ["pkg/sub/test_a.py"], False),
    ],
)
def test_tests_are_told_from_the_library(project, path, neighbours, is_test):
    project.install(WHEEL)
    project.write({**WHEEL, **dict.fromkeys([path, *neighbours], "")})
    assert _source_tree.locate(path).is_test() is is_test


@pytest.mark.parametrize(
    ("pattern", "is_test"), [("check_*.py", True), ("pkg/check*.py", True), ("*.py", False)]
)
def test_a_suites_pattern_counts_unless_it_matches_every_module(project, pattern, is_test):
    project.install(WHEEL)
    project.write(WHEEL)
    _source_tree.test_patterns.append(pattern)
    assert _source_tree.locate("pkg/check_core.py").is_test() is is_test


@pytest.mark.parametrize(
    ("content", "matches"), [(b"\xef\xbb\xbfa = 1\r\nb = 2", True), (b"a = 1\nb = 3\n", False)]
)
def test_line_endings_and_a_byte_order_mark_are_no_difference(project, content, matches):
    project.install({"one.py": "a = 1\nb = 2\n"})
    (project.home / "one.py").write_bytes(content)
    assert _source_tree.locate("one.py").matches_wheel() is matches


@pytest.mark.parametrize(
    ("text", "has_code"),
    [
        ("# A comment", False),
        ("'A docstring'", False),
        ("'A docstring'\nx = 1", True),
        ("__path__ = __import__('pkgutil').extend_path(__path__, __name__)", False),
    ],
)
def test_a_blank_file_has_no_code(project, text, has_code):
    project.write({"a.py": text})
    assert _source_tree.has_code("a.py") is has_code
