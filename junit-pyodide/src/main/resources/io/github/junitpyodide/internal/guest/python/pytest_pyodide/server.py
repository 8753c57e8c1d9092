"""pytest-pyodide's web server, which Pyodide cannot run."""

from typing import NoReturn

from .utils import skip_unsupported


def spawn_web_server(*_arguments: object, **_keywords: object) -> NoReturn:
    skip_unsupported("spawn_web_server")
