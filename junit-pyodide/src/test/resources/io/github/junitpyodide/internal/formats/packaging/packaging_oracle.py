"""Answers questions with Python's packaging: one a line, with tabs between the fields."""

import sys

from packaging import tags
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name, parse_wheel_filename
from packaging.version import Version

GUEST = {
    "implementation_name": "cpython",
    "implementation_version": "3.13.2",
    "os_name": "posix",
    "platform_machine": "wasm32",
    "platform_python_implementation": "CPython",
    "platform_release": "4.0.9",
    "platform_system": "Emscripten",
    "platform_version": "#1",
    "python_full_version": "3.13.2",
    "python_version": "3.13",
    "sys_platform": "emscripten",
}
PLATFORMS = ["pyemscripten_2025_0_wasm32", "pyodide_2025_0_wasm32", "emscripten_4_0_9_wasm32"]
TAGS = [
    *tags.cpython_tags((3, 13), ["cp313"], PLATFORMS),
    *tags.compatible_tags((3, 13), "cp313", PLATFORMS),
]


def normal(text):
    return Version(text)


def order(left, right):
    return (Version(left) > Version(right)) - (Version(left) < Version(right))


def contains(specifier, version):
    return SpecifierSet(specifier).contains(version, prereleases=True)


def requirement(text, extra):
    parsed = Requirement(text)
    holds = parsed.marker is None or parsed.marker.evaluate({**GUEST, "extra": extra})
    extras = sorted({canonicalize_name(name) for name in parsed.extras})
    fits = parsed.specifier.contains("1.1", prereleases=True)
    return f"{canonicalize_name(parsed.name)} {','.join(extras)} {fits} {holds}"


def rank(file_name):
    own = parse_wheel_filename(file_name)[3]
    return next((place for place, tag in enumerate(TAGS) if tag in own), -1)


for line in sys.stdin:
    question, *fields = line.rstrip("\n").split("\t")
    try:
        print(str(globals()[question](*fields)).lower(), flush=True)
    except ValueError:
        print("invalid", flush=True)
