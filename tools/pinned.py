"""Installs pinned tools into a folder of the build, once for each version of the pins."""

from __future__ import annotations

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path


def refresh(folder: Path, inputs: Iterable[bytes], make: Callable[[], object]) -> None:
    """Empties `folder` and calls `make`, unless the same inputs have filled it before."""
    digest = hashlib.sha256()
    for content in inputs:
        digest.update(hashlib.sha256(content).digest())
    stamp = folder.with_name(f"{folder.name}.stamp")
    if folder.is_dir() and stamp.is_file() and stamp.read_bytes() == digest.digest():
        return
    stamp.unlink(missing_ok=True)
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    make()
    stamp.write_bytes(digest.digest())


def pip_install(requirements: Path, folder: Path) -> None:
    """Installs with `--target`, since some systems ship Python without a working `venv`."""

    def install() -> None:
        print(f"Installing {requirements} with pip", flush=True)
        pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "install", "--quiet"]
        options = ["--only-binary=:all:", "--no-compile", "--no-user", "--target", str(folder)]
        if subprocess.run([*pip, *options, "-r", str(requirements)], check=False).returncode:
            sys.exit(f"{sys.executable} -m pip could not install {requirements}; see above.")

    refresh(folder, [requirements.read_bytes(), sys.version.encode()], install)


def npm_install(project: Path, folder: Path) -> None:
    """Installs what the `package-lock.json` in `project` pins into `folder`/node_modules."""
    manifests = [project / "package.json", project / "package-lock.json"]

    def install() -> None:
        print(f"Installing {manifests[0]} with npm", flush=True)
        for manifest in manifests:
            shutil.copy(manifest, folder)
        npm = [executable("npm"), "ci", "--include=dev", "--include=optional", "--ignore-scripts"]
        if subprocess.run([*npm, "--no-audit", "--no-fund"], cwd=folder, check=False).returncode:
            sys.exit(f"npm could not install {manifests[0]}; see above.")

    refresh(folder, [manifest.read_bytes() for manifest in manifests], install)


def executable(name: str) -> str:
    return shutil.which(name) or sys.exit(f"The build needs {name}, which is not on the PATH.")
