"""Tests that imports get the wheel under test, and never its source."""

import runpy
import sys
from importlib import import_module, metadata, util
from types import ModuleType

import pytest

from junit_pyodide import _errors, _imports, _lookups

WHEEL = {"pkg/__init__.py": "", "pkg/core.py": "ORIGIN = 'wheel'"}
SOURCE = {"pkg/__init__.py": "", "pkg/core.py": "ORIGIN = 'source'"}


@pytest.fixture
def checkout(project):
    """A project whose source comes before the wheel on `sys.path`."""
    project.write(SOURCE)
    sys.path.insert(0, str(project.home))
    return project


def test_the_wheel_wins_over_the_source(checkout):
    checkout.install(WHEEL)
    assert import_module("pkg.core").ORIGIN == "wheel"
    assert _imports.take_refusal() is None


def test_a_module_that_the_wheel_lacks_is_missing_and_the_error_says_why(checkout):
    checkout.write({"pkg/forgotten.py": ""})
    checkout.install(WHEEL)
    for statement in ("import pkg.forgotten", "from pkg import forgotten"):
        with pytest.raises(ImportError) as raised:
            exec(statement, {})
        described = _errors.describe(raised.value)
        [note] = described["notes"]
        assert note.startswith("pkg/forgotten.py is in the source, but not in the wheel")
        assert described["hint"] is None


def test_unshipped_tests_are_imported_from_the_source_as_part_of_the_wheel(checkout):
    checkout.write({"pkg/tests/__init__.py": "", "pkg/tests/util.py": "from ..core import ORIGIN"})
    checkout.install(WHEEL)
    module = import_module("pkg.tests.util")
    assert (module.__file__, module.ORIGIN) == (checkout.path("pkg/tests/util.py"), "wheel")


def test_the_library_cannot_import_its_unshipped_tests(checkout):
    checkout.write({"pkg/tests/__init__.py": ""})
    checkout.install({**WHEEL, "pkg/core.py": "import pkg.tests"})
    with pytest.raises(ModuleNotFoundError, match=r"No module named 'pkg\.tests'"):
        import_module("pkg.core")


def test_a_neighbour_of_the_source_is_refused_only_if_the_wheel_needs_it(checkout):
    checkout.write({"needed.py": "", "tool.py": "NAME = 'tool'"})
    checkout.install({**WHEEL, "pkg/core.py": "import needed"})
    assert import_module("tool").NAME == "tool"
    with pytest.raises(ModuleNotFoundError, match="No module named 'needed'"):
        import_module("needed")


def load_by_path():
    util.module_from_spec(util.spec_from_file_location("alias", "pkg/core.py"))


@pytest.mark.parametrize(
    ("load", "how"), [(load_by_path, " as alias"), (lambda: runpy.run_path("pkg/core.py"), "")]
)
def test_loading_the_source_by_path_is_refused_and_reported_even_if_caught(checkout, load, how):
    checkout.install(WHEEL)
    with pytest.raises(_imports.SourceImportError):
        load()
    errors = [_errors.describe(ValueError("later"))]
    _errors.add_refused_import(errors)
    assert [error["message"].partition(" of the wheel")[0] for error in errors] == [
        f"pkg/core.py was loaded{how} in place of the module pkg.core",
        "later",
    ]
    assert _imports.take_refusal() is None


def test_a_refusal_that_has_failed_the_test_is_not_reported_twice(checkout):
    checkout.install(WHEEL)
    with pytest.raises(ImportError) as raised:
        load_by_path()
    errors = [_errors.describe(raised.value)]
    _errors.add_refused_import(errors)
    assert len(errors) == 1


def test_a_source_module_that_is_put_into_sys_modules_is_noticed(checkout):
    checkout.install(WHEEL)
    sys.modules["pkg.core"] = ModuleType("pkg.core")
    assert _imports.take_refusal() is None
    sys.modules["pkg.core"] = ModuleType("pkg.core")
    sys.modules["pkg.core"].__file__ = checkout.path("pkg/core.py")
    assert _imports.take_refusal(checks_modules=False) is None
    assert str(_imports.take_refusal()).startswith("pkg/core.py was loaded in place of")


def test_metadata_that_a_build_left_in_the_source_is_hidden(checkout):
    checkout.write({"my_pkg.egg-info/PKG-INFO": "Name: my-pkg\nVersion: 0.1"})
    checkout.install({**WHEEL, "my_pkg-2.0.dist-info/METADATA": "Name: my-pkg\nVersion: 2.0"})
    assert metadata.version("my-pkg") == "2.0"
    assert [each.version for each in metadata.distributions(path=[str(checkout.home)])] == ["0.1"]


def test_coverage_of_a_source_directory_measures_the_wheel(project):
    project.write({"src/pkg/__init__.py": "", "scripts/a.py": ""})
    project.install(WHEEL)
    assert _lookups._installed_directories("src/pkg") == [str(project.site / "pkg")]
    assert _lookups._installed_directories("src") == ["pkg"]
    assert _lookups._installed_directories("scripts") == ["scripts"]
