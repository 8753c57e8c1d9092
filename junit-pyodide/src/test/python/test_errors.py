"""Tests how exceptions, their frames and their hints are described for Java."""

import os
import unittest
from textwrap import dedent

import pytest

from junit_pyodide import CpuLimitExceeded, _source
from junit_pyodide._errors import RefusedError, describe
from junit_pyodide._messages import GuestError, integer
from junit_pyodide.suite import outcomes


def raised_by(source):
    source = dedent(source).lstrip("\n")
    _source.remember("body.py", source)
    try:
        exec(compile(source, "body.py", "exec"), {"__name__": "__main__", "os": os})
    except BaseException as error:
        return describe(error.with_traceback(error.__traceback__.tb_next))
    finally:
        _source.forget("body.py")
    pytest.fail("The source raised nothing.")


@pytest.mark.parametrize(
    ("error", "kind"),
    [
        (ValueError(), "error"),
        (AssertionError(), "assertion"),
        (pytest.fail.Exception("no"), "assertion"),
        (pytest.skip.Exception("no"), "skip"),
        (pytest.xfail.Exception("no"), "skip"),
        (unittest.SkipTest(), "skip"),
        (type("Skipped", (Exception,), {})(), "error"),
        (CpuLimitExceeded(), "limit"),
        (RefusedError("binding", "no"), "binding"),
    ],
)
def test_the_kind_follows_from_the_type(error, kind):
    assert describe(error)["kind"] == kind


@pytest.mark.parametrize("described", [describe(KeyError()), outcomes.skip("reason")])
def test_a_description_has_exactly_the_fields_of_the_protocol(described):
    assert described.keys() == GuestError.__required_keys__


def test_types_message_and_notes_are_kept():
    error = KeyError("k")
    error.add_note("a note")
    described = describe(error)
    assert described["types"] == ["KeyError", "LookupError", "Exception", "BaseException"]
    assert (described["message"], described["notes"]) == ("'k'", ["a note"])


def test_a_broken_or_huge_message_does_no_harm():
    broken = type("Broken", (Exception,), {"__str__": lambda _: 1 / 0})()
    assert describe(broken)["message"] == "<Broken whose str() raised ZeroDivisionError>"
    assert "...[5,000 characters cut]..." in describe(ValueError("x" * 25_000))["message"]


@pytest.mark.parametrize(
    ("clause", "cause", "is_explicit"),
    [("", "KeyError", False), (" from OSError()", "OSError", True), (" from None", None, False)],
)
def test_the_cause_is_the_one_that_python_would_print(clause, cause, is_explicit):
    described = raised_by(f"try: raise KeyError\nexcept KeyError: raise ValueError{clause}")
    assert (described["cause"] and described["cause"]["types"][0]) == cause
    assert described["explicitCause"] is is_explicit


def test_a_cycle_of_causes_ends():
    first, second = ValueError("first"), ValueError("second")
    first.__cause__, second.__cause__ = second, first
    cause = describe(first)["cause"]
    assert (cause["message"], cause["cause"]) == ("second", None)


def test_a_group_gives_its_first_fifty_members():
    group = ExceptionGroup("many", [ValueError(number) for number in range(80)])
    assert [each["message"] for each in describe(group)["group"]] == [str(n) for n in range(50)]


def test_a_syntax_error_has_its_place():
    described = raised_by("compile('x = 1\\ny = )', 'inner.py', 'exec')")
    place = described["syntax"]["location"]
    assert described["message"] == "unmatched ')'"
    assert (place["file"], place["line"], place["text"]) == ("inner.py", 2, "y = )")
    assert described["syntax"]["column"] == 5


def test_frames_are_innermost_first_and_leave_out_hidden_helpers():
    frames = raised_by("""
        class Shop:
            def buy(self):
                raise ValueError
        def helper():
            __tracebackhide__ = True
            Shop().buy()
        helper()
    """)["frames"]
    assert [(each["function"], each["line"], each["text"]) for each in frames] == [
        ("Shop.buy", 3, "raise ValueError"),
        ("<module>", 7, "helper()"),
    ]
    assert {(each["file"], each["module"]) for each in frames} == {("body.py", "__main__")}


@pytest.mark.parametrize(
    "source", ["import unittest; unittest.TestCase().fail()", "import pytest; pytest.fail()"]
)
def test_the_frames_of_test_frameworks_are_left_out(source):
    assert [frame["file"] for frame in raised_by(source)["frames"]] == ["body.py"]


def test_a_deep_traceback_keeps_both_ends():
    frames = raised_by("def down(n):\n  if n: down(n - 1)\n  1 / 0\ndown(300)")["frames"]
    assert [frame["line"] for frame in frames] == [3, *[2] * 198, 4]


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ("eval('\"open')", "unterminated_string"),
        ("eval('1 +')", None),
        ("raise ModuleNotFoundError('no', name='sqlite3')", "missing_standard_module"),
        ("import no_such_module", "missing_module"),
        ("from os import no_such_name", "failed_import"),
        ("open('no such file')", "missing_file"),
        ("os.environ['NO_SUCH_VARIABLE']", "missing_variable"),
        ("{}['NO_SUCH_VARIABLE']", None),
        ('raise RuntimeError("can\'t start new thread")', "no_threads"),
        ("raise OSError(138, 'emscripten does not support processes.')", "no_threads"),
        ("raise SystemExit(0)", "exit"),
        ("raise RuntimeError('WebAssembly stack switching not supported')", "cannot_block"),
    ],
)
def test_the_hint_fits_the_error(source, hint):
    assert raised_by(source)["hint"] == hint


@pytest.mark.parametrize(
    ("number", "expected"), [(-5, -5), (2**31 - 1, 2**31 - 1), (2**31, 0), ("3", 0), (None, 0)]
)
def test_only_numbers_that_fit_javas_int_are_sent(number, expected):
    assert integer(number) == expected


def test_a_failed_assert_equal_gets_both_values():
    with pytest.raises(AssertionError) as raised:
        unittest.TestCase().assertEqual([1], [2])
    assert outcomes.of(raised.value)["explanation"] == {
        "headline": "",
        "details": [],
        "compared": {"actual": "[1]", "expected": "[2]"},
    }


def test_a_failure_in_a_fixture_is_an_error_and_a_skip_stays_a_skip():
    error = outcomes.in_fixture(outcomes.failure("no"), "set-up")
    assert (error["kind"], error["outsideTest"], error["notes"]) == ("error", True, ["in set-up"])
    assert outcomes.in_fixture(outcomes.skip("no"), "set-up")["kind"] == "skip"
