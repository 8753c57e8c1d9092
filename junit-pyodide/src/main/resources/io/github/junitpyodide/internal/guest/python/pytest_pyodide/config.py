"""Settings that a conftest.py makes for all interpreters."""

from collections import defaultdict
from collections.abc import Iterable


class Config:
    """The settings. Only the initialize script has an effect, because Java starts the engines."""

    def __init__(self) -> None:
        self.flags: dict[str, list[str]] = defaultdict(list)
        self.load_pyodide_script: dict[str, str] = defaultdict(str)
        self.initialize_script = ""
        self.node_extra_globals: list[str] = []

    def get_flags(self, runtime: str) -> list[str]:
        return self.flags[runtime]

    def set_flags(self, runtime: str, flags: list[str]) -> None:
        self.flags[runtime] = flags

    def get_load_pyodide_script(self, runtime: str) -> str:
        return self.load_pyodide_script[runtime]

    def set_load_pyodide_script(self, runtime: str, load_pyodide_script: str) -> None:
        self.load_pyodide_script[runtime] = load_pyodide_script

    def get_initialize_script(self) -> str:
        return self.initialize_script

    def set_initialize_script(self, initialize_script: str) -> None:
        self.initialize_script = initialize_script

    def get_node_extra_globals(self) -> list[str]:
        return self.node_extra_globals

    def add_node_extra_globals(self, extra_globals: Iterable[str]) -> None:
        self.node_extra_globals += extra_globals


_CONFIG = Config()


def get_global_config() -> Config:
    return _CONFIG
