"""Runs the unit tests of the guest's Python and of the wheel's launcher on the host's CPython.

The arguments go to pytest, which runs in junit-pyodide/src/test/python.
"""

from __future__ import annotations

import os
import subprocess
import sys

from lint import PYTHON_TOOLS, ROOT, TOOLS
from pinned import pip_install

TESTS = ROOT / "junit-pyodide/src/test/python"


def main() -> int:
    pip_install(TOOLS / "requirements.txt", PYTHON_TOOLS)
    # The developer's own settings and plugins for pytest must not change the results.
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")
    }
    environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    environment["PYTHONPATH"] = str(PYTHON_TOOLS)
    # Bytecode beside the guest's source would be copied into the jar.
    environment["PYTHONPYCACHEPREFIX"] = str(ROOT / "target/tools/pycache")
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", "pytest", *sys.argv[1:]]
    return subprocess.run(command, cwd=TESTS, env=environment, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
