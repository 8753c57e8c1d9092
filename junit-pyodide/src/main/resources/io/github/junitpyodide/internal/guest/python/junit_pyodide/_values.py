"""Converts values to and from Java, and refuses any value that would not convert exactly.

None, booleans, strings and small integers are plain JSON. Any other value is a list that starts
with a tag.
"""

import re
import sys
from collections.abc import Mapping, Set
from enum import Enum
from typing import Any

from . import _host, _scopes
from ._errors import RefusedError
from ._text import show, type_name

_DEEPEST = 200
_SURROGATE_PAIR = "[\ud800-\udbff][\udc00-\udfff]"


def _refuse(message: str) -> RefusedError:
    return RefusedError("value", message)


def _is_instance(value: object, module: str, name: str) -> bool:
    """Do as `isinstance`, without importing the type's module."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _encode_time(value: Any) -> list[Any]:
    if _is_instance(value, "datetime", "timedelta"):
        return ["duration", value.days * 86400 + value.seconds, value.microseconds]
    if getattr(value, "nanosecond", 0):
        raise _refuse(f"{show(value)} has nanoseconds, which its datetime would lose")
    if _is_instance(value, "datetime", "datetime"):
        kind = "datetime" if value.utcoffset() is None else "zoned"
        return [kind, value.isoformat(), getattr(value.tzinfo, "key", None)]
    if _is_instance(value, "datetime", "date"):
        return ["date", value.isoformat()]
    return ["time" if value.utcoffset() is None else "offsettime", value.isoformat()]


def encode(value: Any, blobs: list[bytes], depth: int = 0) -> Any:
    """Return the JSON form of a value. Any bytes in the value are appended to `blobs`."""
    if depth > _DEEPEST:
        raise _refuse(f"it holds itself, or is nested more than {_DEEPEST} deep")

    def each(items: Any) -> list[Any]:
        return [encode(item, blobs, depth + 1) for item in items]

    if value is None or value is True or value is False:
        return value
    if isinstance(value, Enum):
        if value.name not in type(value).__members__:
            raise _refuse(f"{show(value)} is no single member of its enum")
        if isinstance(value, int | str):
            return ["enum", value.name, encode(value.value, blobs, depth + 1)]
        return ["enum", value.name, value.name]
    if isinstance(value, str):
        if not value.isascii() and re.search(_SURROGATE_PAIR, value):
            raise _refuse("Java would read two surrogates in a row as one character")
        return value
    if isinstance(value, int):
        return int(value) if -(2**63) <= value < 2**63 else ["int", f"{value:x}"]
    if isinstance(value, float):
        return ["float", float.__repr__(value)]
    if isinstance(value, bytes | bytearray | memoryview):
        blobs.append(value if type(value) is bytes else bytes(value))
        return ["bytes", len(blobs) - 1]
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return ["named", list(value._fields), *each(value)]
    if isinstance(value, list | tuple):
        return ["list", *each(value)]
    if isinstance(value, Mapping):
        return ["dict", *each(part for item in value.items() for part in item)]
    if isinstance(value, Set):
        return ["set", *each(value)]
    if _is_instance(value, "decimal", "Decimal"):
        if not value.is_finite() or (value.is_zero() and value.is_signed()):
            raise _refuse(f"BigDecimal has no {show(value)}")
        return ["decimal", str(value)]
    if any(_is_instance(value, "datetime", name) for name in ("date", "time", "timedelta")):
        return _encode_time(value)
    if hasattr(type(value), "__dataclass_fields__"):
        names = [field.name for field in sys.modules["dataclasses"].fields(value)]
        return ["dict", *each(part for name in names for part in (name, getattr(value, name)))]
    raise _refuse(
        f"a {type_name(type(value))} has no Java form. Convert it in Python, or take it as a"
        " PythonObject"
    )


def _decode_time(tag: str, parts: list[Any]) -> object:
    import datetime as dt

    try:
        if tag == "duration":
            return dt.timedelta(seconds=parts[0], microseconds=parts[1])
        if tag in {"date", "time"}:
            return getattr(dt, tag).fromisoformat(parts[0])
        moment = dt.datetime.fromisoformat(parts[0])
        if parts[1] is None:
            return moment
        from zoneinfo import ZoneInfo

        return moment.astimezone(ZoneInfo(parts[1]))
    except (ValueError, OverflowError) as error:
        raise _refuse(f"Python's datetime has no {parts[0]}: {error}") from None
    except (KeyError, ImportError):
        raise _refuse(
            f"the time zone {parts[1]} needs the package tzdata. Add it, or pass an OffsetDateTime"
        ) from None


def _require_size(collection: Any, size: int) -> object:
    if len(collection) != size:
        raise _refuse(f"keys that differ in Java are equal in Python: {show(collection)}")
    return collection


def decode(form: Any, *, key: bool = False) -> Any:
    """Return the value of a JSON form. With `key`, lists become tuples and sets frozensets."""
    if not isinstance(form, list):
        return form
    tag, *parts = form
    if tag == "int":
        return int(parts[0], 16)
    if tag == "float":
        return float(parts[0])
    if tag == "bytes":
        return _host.take_blob(parts[0])
    if tag == "text":
        return _host.decode(_host.take_blob(parts[0]).decode())
    if tag == "list":
        items = [decode(part, key=key) for part in parts]
        return tuple(items) if key else items
    if tag == "set":
        members = [decode(part, key=True) for part in parts]
        return _require_size(frozenset(members) if key else set(members), len(members))
    if tag == "dict":
        if key:
            raise _refuse("a map, record or bean cannot be a key or a set's member in Python")
        pairs = zip(parts[::2], parts[1::2], strict=True)
        return _require_size({decode(k, key=True): decode(v) for k, v in pairs}, len(parts) // 2)
    if tag == "handle":
        return _scopes.objects[parts[0]]
    if tag == "decimal":
        from decimal import Decimal

        return Decimal(parts[0])
    return _decode_time(tag, parts)
