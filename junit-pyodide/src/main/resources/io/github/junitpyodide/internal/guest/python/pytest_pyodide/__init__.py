"""The interface of pytest-pyodide, for suites that are written against it.

pytest's session runs in one interpreter, and has the role of pytest-pyodide's host. Each `selenium`
fixture stands for a further interpreter, to which Java passes the calls; `_target` serves them
there. The modules with no underscore have the names under which suites import them.
"""

from .config import get_global_config
from .decorator import copy_files_to_pyodide, run_in_pyodide
from .runner import NodeRunner, SeleniumChromeRunner, SeleniumFirefoxRunner, SeleniumSafariRunner
from .server import spawn_web_server
from .utils import parse_driver_timeout, set_webdriver_script_timeout

__all__ = [
    "NodeRunner",
    "SeleniumChromeRunner",
    "SeleniumFirefoxRunner",
    "SeleniumSafariRunner",
    "copy_files_to_pyodide",
    "get_global_config",
    "parse_driver_timeout",
    "run_in_pyodide",
    "set_webdriver_script_timeout",
    "spawn_web_server",
]
