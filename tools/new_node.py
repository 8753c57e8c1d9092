"""Installs a Node that has stack switching into the given directory, for the tests."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from pinned import executable, refresh

PACKAGE = "node@26.10.0"


def install(directory: Path) -> None:
    print(f"Installing {PACKAGE} with npm", flush=True)
    # The package's script installs the package that holds this platform's executable.
    npm = [executable("npm"), "install", "--prefix", str(directory), "--ignore-scripts=false"]
    if subprocess.run([*npm, "--no-audit", "--no-fund", PACKAGE], check=False).returncode:
        sys.exit(f"npm could not install {PACKAGE}; see above.")


if __name__ == "__main__":
    target = Path(sys.argv[1])
    refresh(target, [PACKAGE.encode()], lambda: install(target))
