"""Lists the test wheels, and rebuilds them when a source has changed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from builder.abis import ABIS
from builder.archive import PURE_TAG, write_wheel
from builder.zig import Zig
from pinned import pip_install, refresh

MODULE = Path(__file__).resolve().parent.parent
TARGET = MODULE / "target"
REQUIREMENTS = MODULE / "requirements.txt"
GOOD = TARGET / "wheels"
BROKEN = TARGET / "wheels-broken"
# These wheels have their own directory, because only some releases can load them.
THROWING = TARGET / "wheels-throwing"


def pure(project: str, requires: Sequence[str] = ()) -> None:
    sources = MODULE / project
    files = {
        path.relative_to(sources).as_posix(): path.read_bytes() for path in sources.rglob("*.py")
    }
    write_wheel(GOOD, project, PURE_TAG, files, requires)


def extension(
    zig: Zig, directory: Path, project: str, library: str | None = None, *, cpp: bool = False
) -> None:
    module = project.replace("-", "_")
    sources = MODULE / project
    vendored = f"{module}.libs"
    suffix = ".cpp" if cpp else ".c"
    needs = [zig.side_module(sources / (library + suffix), f"lib{library}.so")] if library else []
    for abi in ABIS:
        if cpp and not abi.has_wasm_exceptions:
            continue
        runtime_path = f"$ORIGIN/{vendored}" if needs and abi.needs_runtime_path else None
        name = module + abi.extension_suffix
        binary = zig.side_module(sources / (module + suffix), name, needs, runtime_path)
        files = {f"{vendored}/{path.name}": path.read_bytes() for path in needs}
        write_wheel(directory, project, abi.tag, {name: binary.read_bytes(), **files})


def install_zig() -> Zig:
    pip_install(REQUIREMENTS, TARGET / "zig")
    return Zig(TARGET / "zig", include=MODULE / "include", work=TARGET / "objects")


def build_good() -> None:
    print(f"Building {GOOD}", flush=True)
    zig = install_zig()
    pure("tiny-pure")
    pure("tiny-dependent", requires=["tiny-pure"])
    extension(zig, GOOD, "tiny-ext")
    extension(zig, GOOD, "tiny-linked", library="tinyhelper")


def build_broken() -> None:
    print(f"Building {BROKEN}", flush=True)
    zig = install_zig()
    extension(zig, BROKEN, "tiny-unresolved")
    extension(zig, BROKEN, "tiny-lazy")


def build_throwing() -> None:
    print(f"Building {THROWING}", flush=True)
    extension(install_zig(), THROWING, "tiny-throws", library="tinythrower", cpp=True)


def inputs() -> Iterator[bytes]:
    yield REQUIREMENTS.read_bytes()
    for directory in sorted(set(MODULE.iterdir()) - {TARGET}):
        for path in sorted(directory.rglob("*")):
            if path.suffix in {".py", ".c", ".cpp", ".h"}:
                yield path.relative_to(MODULE).as_posix().encode()
                yield path.read_bytes()


if __name__ == "__main__":
    refresh(GOOD, inputs(), build_good)
    refresh(BROKEN, inputs(), build_broken)
    refresh(THROWING, inputs(), build_throwing)
