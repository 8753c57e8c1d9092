"""The Pyodide ABIs that each extension is built for."""

from typing import NamedTuple


class Abi(NamedTuple):
    platform: str
    python: str
    # Up to 0.27, Pyodide itself searches <project>.libs. Later releases leave the search to
    # Emscripten's loader, which follows the runtime path in the extension's dylink.0 section.
    needs_runtime_path: bool
    has_wasm_exceptions: bool

    @property
    def tag(self) -> str:
        return f"cp{self.python}-cp{self.python}-{self.platform}_wasm32"

    @property
    def extension_suffix(self) -> str:
        return f".cpython-{self.python}-wasm32-emscripten.so"


ABIS = (
    Abi("emscripten_3_1_46", "311", needs_runtime_path=False, has_wasm_exceptions=False),
    Abi("pyodide_2024_0", "312", needs_runtime_path=False, has_wasm_exceptions=False),
    Abi("pyemscripten_2025_0", "313", needs_runtime_path=True, has_wasm_exceptions=True),
    Abi("pyemscripten_2026_0", "314", needs_runtime_path=True, has_wasm_exceptions=True),
)
