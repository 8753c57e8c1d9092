"""Copies the suite's files into a fixture's interpreter."""

import os
from collections.abc import Sequence
from pathlib import Path

from ._calls import InstallWheel, WriteFile
from .runner import Runner

FileEntry = Path | str | tuple[Path | str, Path | str]


def _split_glob(source: Path) -> tuple[Path, str]:
    """Split a path into the directory before the first wildcard, and the remaining pattern."""
    for index, part in enumerate(source.parts):
        if set(part) & set("*?[") and not source.exists():
            return Path(*source.parts[:index]), "/".join(source.parts[index:])
    return source, ""


def _files(entry: FileEntry, recurse: bool) -> list[tuple[Path, Path]]:
    source, pattern = _split_glob(Path(entry[0] if isinstance(entry, tuple) else entry))
    target = Path(entry[1] if isinstance(entry, tuple) else os.path.relpath(source))
    if source.is_file():
        return [(source, target)]
    if not source.is_dir():
        raise FileNotFoundError(f"copy_files_to_pyodide cannot find {source.absolute()}")
    found = source.glob(pattern or ("**/*" if recurse else "*"))
    return [(file, target / file.relative_to(source)) for file in sorted(found) if file.is_file()]


def copy_files_to_emscripten_fs(
    file_list: Sequence[FileEntry],
    selenium: Runner,
    install_wheels: bool = True,
    recurse_directories: bool = True,
) -> None:
    """Copy files. Each entry is a file, directory or glob, alone or paired with its destination."""
    for entry in file_list:
        for file, target in _files(entry, recurse_directories):
            if install_wheels and file.suffix == ".whl":
                selenium._call(InstallWheel(file.name, file.read_bytes()))
            else:
                selenium._call(WriteFile(str(target), file.read_bytes()))
