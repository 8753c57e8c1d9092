"""Tests the conversion of values to and from their JSON forms."""

import datetime as dt
import enum
import json
import random
import struct
from collections import namedtuple
from dataclasses import dataclass
from decimal import Decimal

import pytest

from junit_pyodide._errors import RefusedError
from junit_pyodide._values import decode, encode

Colour = enum.Enum("Colour", "RED")
Level = enum.IntEnum("Level", {"HIGH": 3})
Access = enum.Flag("Access", "READ WRITE")
PLUS_TWO = dt.timezone(dt.timedelta(hours=2))


@dataclass
class Point:
    x: int
    y: float


def refusal(function, *arguments):
    with pytest.raises(RefusedError) as raised:
        function(*arguments)
    assert raised.value.kind == "value"
    return str(raised.value)


@pytest.mark.parametrize(
    ("value", "form"),
    [
        (None, None),
        (True, True),
        ("é\ud800", "é\ud800"),
        (2**63 - 1, 2**63 - 1),
        (-(2**63), -(2**63)),
        (2**63, ["int", "8000000000000000"]),
        (-(2**63) - 1, ["int", "-8000000000000001"]),
        (-0.0, ["float", "-0.0"]),
        (float("nan"), ["float", "nan"]),
        ((1, [2]), ["list", 1, ["list", 2]]),
        ({1: "a"}, ["dict", 1, "a"]),
        (frozenset({1}), ["set", 1]),
        (namedtuple("Size", "w h")(1, 2), ["named", ["w", "h"], 1, 2]),
        (Point(1, 2.5), ["dict", "x", 1, "y", ["float", "2.5"]]),
        (Colour.RED, ["enum", "RED", "RED"]),
        (Level.HIGH, ["enum", "HIGH", 3]),
        (Decimal("1.50"), ["decimal", "1.50"]),
        (dt.date(2020, 2, 29), ["date", "2020-02-29"]),
        (dt.time(1, 2), ["time", "01:02:00"]),
        (dt.time(1, tzinfo=PLUS_TWO), ["offsettime", "01:00:00+02:00"]),
        (dt.datetime(2020, 1, 2), ["datetime", "2020-01-02T00:00:00", None]),
        (dt.datetime(2020, 1, 2, tzinfo=PLUS_TWO), ["zoned", "2020-01-02T00:00:00+02:00", None]),
        (dt.timedelta(microseconds=-1), ["duration", -1, 999_999]),
    ],
    ids=ascii,
)
def test_a_value_has_the_form_that_java_reads(value, form):
    assert json.dumps(encode(value, [])) == json.dumps(form)


def test_bytes_travel_as_blobs():
    blobs = []
    form = encode([b"a", bytearray(b"b"), memoryview(b"c")], blobs)
    assert form == ["list", ["bytes", 0], ["bytes", 1], ["bytes", 2]]
    assert [(type(blob), blob) for blob in blobs] == [(bytes, b"a"), (bytes, b"b"), (bytes, b"c")]


def generated(rng, depth):
    scalars = [
        lambda: rng.choice([None, True, False]),
        lambda: rng.randrange(-(2 ** rng.randrange(130)), 2 ** rng.randrange(130)),
        lambda: struct.unpack("d", rng.randbytes(8))[0],
        lambda: "".join(rng.choices('a"\\\0é😀', k=rng.randrange(5))),
        lambda: rng.randbytes(rng.randrange(5)),
        lambda: Decimal(rng.randrange(1, 10**30)).scaleb(rng.randrange(-40, 40)),
        lambda: dt.timedelta(microseconds=rng.randrange(-(10**18), 10**18)),
        lambda: dt.datetime.min + dt.timedelta(microseconds=rng.randrange(10**17)),
    ]
    containers = [
        lambda: [generated(rng, depth - 1) for _ in range(rng.randrange(4))],
        lambda: {generated(rng, 0): generated(rng, depth - 1) for _ in range(rng.randrange(4))},
        lambda: {(generated(rng, 0), frozenset({generated(rng, 0)}))},
    ]
    return rng.choice(containers if depth else scalars)()


def test_generated_values_come_back_exactly(host):
    rng = random.Random(4)
    for _ in range(500):
        value, host.blobs = generated(rng, rng.randrange(4)), []
        text = json.dumps(encode(value, host.blobs), allow_nan=False)
        assert repr(decode(json.loads(text))) == repr(value)


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        (1j, "a complex has no Java form"),
        ([object()], "a object has no Java form"),
        ("\ud83d\ude00", "two surrogates in a row"),
        (Decimal("NaN"), "BigDecimal has no Decimal('NaN')"),
        (Decimal("-0"), "BigDecimal has no Decimal('-0')"),
        (Access.READ | Access.WRITE, "is no single member"),
        (type("Stamp", (dt.datetime,), {"nanosecond": 1})(2020, 1, 1), "has nanoseconds"),
    ],
    ids=lambda each: type(each).__name__,
)
def test_a_value_that_java_would_change_is_refused(value, reason):
    assert reason in refusal(encode, value, [])


def test_a_list_that_holds_itself_is_refused():
    cycle = []
    cycle.append(cycle)
    assert "holds itself" in refusal(encode, cycle, [])


@pytest.mark.parametrize(
    ("form", "reason"),
    [
        (["set", 1, ["float", "1.0"]], "keys that differ in Java are equal in Python"),
        (["dict", 1, "a", True, "b"], "keys that differ in Java are equal in Python"),
        (["set", ["list", ["dict"]]], "cannot be a key"),
        (["date", "+10000-01-01"], "Python's datetime has no +10000-01-01"),
        (["duration", 2**62, 0], "Python's datetime has no"),
        (["zoned", "2020-01-01T00:00:00+00:00", "No/Where"], "No/Where needs the package tzdata"),
    ],
)
def test_a_form_that_python_would_change_is_refused(form, reason):
    assert reason in refusal(decode, form)


def test_a_long_text_arrives_as_a_blob_of_json(host):
    host.blobs = [b'"\\ud800 and \xc3\xa9"']
    assert decode(["text", 0]) == "\ud800 and é"
