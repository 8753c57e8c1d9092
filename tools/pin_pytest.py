"""Rewrites the library's pins of pytest and its dependencies: pin_pytest.py REQUIREMENT

The requirement, such as "pytest==9.2.0", must lie within PYTEST_VERSIONS of TestFramework.
It needs pip and uv.
"""

from __future__ import annotations

import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

from add_release import RELEASES, RESOURCES, numbers, rows_of
from pinned import executable

PINS = RESOURCES / "plan/resolution/pytest-pins.csv"
HEADER = (
    "# The default pytest and what it needs. tools/pin_pytest.py rewrites this file.",
    "# The Python series,the wheel,its SHA-256",
)


def resolve(requirement: str, python: str) -> list[str]:
    """Resolves the requirement with uv, which unlike pip evaluates the markers for the guest."""
    command = [executable("uv"), "pip", "compile", "-", "--quiet", "--no-config"]
    command += ["--no-header", "--no-annotate", "--no-python-downloads", "--only-binary=:all:"]
    command += [f"--python-version={python}", "--python-platform=wasm32-pyodide2024"]
    result = subprocess.run(
        command, input=requirement, stdout=subprocess.PIPE, text=True, check=False
    )
    if result.returncode:
        sys.exit(f"uv could not resolve {requirement} for Python {python}; see above.")
    return result.stdout.split()


def download(pins: list[str], series: str) -> list[tuple[str, str]]:
    """Returns each wheel's name and hash. Only pure wheels fit every release of a series."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "pip", "download", "--quiet", f"--dest={scratch}"]
        command += ["--no-deps", "--only-binary=:all:", "--platform=any", "--abi=none"]
        command += ["--implementation=py", f"--python-version={series}", *pins]
        if subprocess.run(command, check=False).returncode:
            sys.exit(f"pip could not download pure wheels for Python {series}; see above.")
        return [
            (wheel.name, hashlib.sha256(wheel.read_bytes()).hexdigest())
            for wheel in Path(scratch).iterdir()
        ]


def main(requirement: str) -> None:
    oldest_of_series: dict[str, str] = {}
    for python in sorted((row[1] for row in rows_of(RELEASES)), key=numbers):
        oldest_of_series.setdefault(python.rsplit(".", 1)[0], python)
    users: dict[tuple[str, str], list[str]] = {}
    for series, python in oldest_of_series.items():
        for wheel in download(resolve(requirement, python), series):
            users.setdefault(wheel, []).append(series)
    rows = [",".join([" ".join(users[wheel]), *wheel]) for wheel in sorted(users)]
    PINS.write_bytes("\n".join([*HEADER, *rows, ""]).encode())


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else sys.exit(__doc__))
