"""Writes a wheel whose bytes depend on its contents alone, so that a lockfile can pin its hash."""

from __future__ import annotations

import base64
import hashlib
import stat
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

VERSION = "1.0.0"
PURE_TAG = "py3-none-any"

_UNIX = 3


def write_wheel(
    directory: Path,
    project: str,
    tag: str,
    files: Mapping[str, bytes],
    requires: Sequence[str] = (),
) -> None:
    stem = f"{project.replace('-', '_')}-{VERSION}"
    info = f"{stem}.dist-info"
    entries = dict(sorted(files.items()))
    entries[f"{info}/METADATA"] = _lines(
        "Metadata-Version: 2.1",
        f"Name: {project}",
        f"Version: {VERSION}",
        *(f"Requires-Dist: {requirement}" for requirement in requires),
    )
    entries[f"{info}/WHEEL"] = _lines(
        "Wheel-Version: 1.0",
        "Generator: junit-pyodide",
        f"Root-Is-Purelib: {'true' if tag == PURE_TAG else 'false'}",
        f"Tag: {tag}",
    )
    entries[f"{info}/RECORD"] = _lines(
        *(_record(name, content) for name, content in entries.items()), f"{info}/RECORD,,"
    )
    # Entries are not compressed, because deflate's output differs between builds of zlib.
    with zipfile.ZipFile(directory / f"{stem}-{tag}.whl", "w", zipfile.ZIP_STORED) as archive:
        for name, content in entries.items():
            entry = zipfile.ZipInfo(name, date_time=(2020, 1, 1, 0, 0, 0))
            entry.create_system = _UNIX
            entry.external_attr = (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, content)


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}"
