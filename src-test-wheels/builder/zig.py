"""Turns C and C++ into Emscripten side modules, with the Clang and wasm-ld that Zig bundles."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

# Without -mcpu, Clang uses WebAssembly features that Node 20 refuses.
_COMPILE = ("cc", "--target=wasm32-emscripten", "-mcpu=mvp+mutable_globals", "-fPIC", "-O2", "-g0")
# The legacy form of WebAssembly's exception handling, which is Pyodide's from 0.28 on.
_EXCEPTIONS = (
    *("-mcpu=mvp+mutable_globals+exception_handling", "-nostdinc++", "-fwasm-exceptions"),
    *("-mllvm", "-wasm-enable-sjlj", "-mllvm", "-wasm-use-legacy-eh"),
)
_WARNINGS = ("-Wall", "-Werror")
_LINK = ("wasm-ld", "--experimental-pic", "-shared", "--unresolved-symbols=import-dynamic")


class Zig:
    def __init__(self, installation: Path, include: Path, work: Path) -> None:
        self._executable = installation / "ziglang" / ("zig.exe" if os.name == "nt" else "zig")
        self._include = include
        self._work = work

    def side_module(
        self, source: Path, name: str, needs: Sequence[Path] = (), runtime_path: str | None = None
    ) -> Path:
        """Builds the file `name`, and records `needs` and `runtime_path` in its dylink.0."""
        unit = f"{source.stem}.o"
        options = (*_COMPILE, *_WARNINGS, *(_EXCEPTIONS if source.suffix == ".cpp" else ()))
        self._run(*options, "-I", str(self._include), "-c", str(source), "-o", unit)
        search = ["--rpath", runtime_path] if runtime_path else []
        self._run(*_LINK, *search, unit, *map(str, needs), "-o", name)
        return self._work / name

    def _run(self, *arguments: str) -> None:
        self._work.mkdir(parents=True, exist_ok=True)
        cache = str(self._work / "cache")
        environment = {**os.environ, "ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}
        command = [str(self._executable), *arguments]
        subprocess.run(command, cwd=self._work, env=environment, check=True)
