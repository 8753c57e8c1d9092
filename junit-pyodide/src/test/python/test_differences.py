"""Tests the lines that say where two values differ."""

import random
from collections import namedtuple
from dataclasses import dataclass, field

import pytest

from junit_pyodide._differences import common_prefix, differences, for_diff_view

Pair = namedtuple("Pair", "left right")


@dataclass
class Person:
    name: str
    tags: list
    note: str = field(default="", compare=False)


def test_the_common_prefix_agrees_with_a_plain_scan():
    rng = random.Random(2)
    for _ in range(500):
        texts = ["".join(rng.choices("ab", (9, 1), k=rng.randrange(30))) for _ in range(2)]
        equal = [a == b for a, b in zip(*texts, strict=False)]
        assert common_prefix(*texts) == [*equal, False].index(False), texts


@pytest.mark.parametrize(
    ("left", "right", "lines"),
    [
        (1, 2, []),
        ("short", "text", []),
        ([1, 2], [1, 3], ["[1]: 2 != 3"]),
        ([1], [1, "x", 3], ["length 1 != 3; first extra item: 'x'"]),
        ([1], (1,), []),
        ({"a": [{"b": 1}]}, {"a": [{"b": 2}]}, ["['a'][0]['b']: 1 != 2"]),
        ({"a": 1}, {"b": 1}, ["keys only on the left: ['a']", "keys only on the right: ['b']"]),
        ({1, 2}, frozenset({1}), ["items only on the left: [2]"]),
        (Pair(1, 2), Pair(1, 3), [".right: 2 != 3"]),
        (Person("A", [1], "x"), Person("A", [2], "y"), [".tags[0]: 1 != 2"]),
    ],
)
def test_a_difference_is_named_by_its_path(left, right, lines):
    assert differences(left, right) == lines


def test_a_change_anywhere_in_a_generated_structure_is_found():
    rng = random.Random(3)
    for _ in range(200):
        left, right, path = 1, 2, ""
        for _ in range(rng.randrange(1, 8)):
            before = [0] * rng.randrange(3)
            if rng.random() < 0.5:
                left, right = [*before, left, 0], [*before, right, 0]
                path = f"[{len(before)}]{path}"
            else:
                left, right = {"same": before, "k": left}, {"k": right, "same": before}
                path = f"['k']{path}"
        assert differences(left, right) == [f"{path}: 1 != 2"]


def test_long_texts_give_the_index_the_line_and_some_context():
    head, tail = "x" * 30 + "\n", "y" * 30
    shown = "...'" + "x" * 23 + "\\n{}" + "y" * 23 + "'..."
    assert differences(f"{head}A{tail}", f"{head}B{tail}") == [
        f"first difference at index 31 (line 2): {shown.format('A')} != {shown.format('B')}"
    ]


def test_values_that_look_alike_name_their_types():
    one = type("One", (), {"__repr__": lambda _: "1", "__module__": "m"})()
    assert differences(1, one) == ["the types differ: <class 'int'> != <class 'm.One'>"]


@pytest.mark.parametrize(("count", "tail"), [(5, []), (6, ["and more"]), (1000, ["and more"])])
def test_at_most_five_differences_are_listed(count, tail):
    assert differences([0] * count, [1] * count) == [*(f"[{i}]: 0 != 1" for i in range(5)), *tail]


def test_a_comparison_that_raises_is_reported():
    broken = type("Broken", (), {"__eq__": lambda *_: 1 / 0})()
    assert differences([broken], [1]) == ["comparing the parts raised ZeroDivisionError"]


def test_the_diff_view_has_texts_unquoted_and_long_values_on_several_lines():
    assert for_diff_view("a\nb", "a") == ("a\nb", "a")
    assert for_diff_view("a", ["x" * 50, "y" * 50]) == ("'a'", f"['{'x' * 50}',\n '{'y' * 50}']")


def test_the_diff_view_of_huge_texts_is_the_part_around_the_difference():
    left, right = for_diff_view("x" * 300_000 + "A", "x" * 300_000 + "B")
    assert (left, right) == (f"...'{'x' * 2000}A'", f"...'{'x' * 2000}B'")
