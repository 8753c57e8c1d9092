"""Tests the bounded text that failures show."""

import json

from junit_pyodide._text import cut, show, type_name


def test_text_within_the_limit_is_unchanged():
    assert cut("abcd", 4) == "abcd"


def test_long_text_keeps_its_head_and_tail_and_counts_the_rest():
    assert cut("abc" + "-" * 1200 + "z", 4) == "abc...[1,200 characters cut]...z"


def test_a_broken_repr_is_described():
    broken = type("Broken", (), {"__repr__": lambda _: 1 / 0})()
    assert show(broken) == "<Broken whose repr() raised ZeroDivisionError>"


def test_a_type_is_named_as_in_a_traceback():
    assert type_name(KeyError) == "KeyError"
    assert type_name(type("Own", (), {"__module__": "__main__"})) == "Own"
    assert type_name(json.JSONDecodeError) == "json.decoder.JSONDecodeError"
